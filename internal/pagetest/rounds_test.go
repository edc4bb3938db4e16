package pagetest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/cli"
)

func TestTodaysRoundsAreComparedLockedAndFitted(t *testing.T) {
	t.Parallel()
	w := newTown(4, "")
	w.places.Features = nil
	add(w.places, orb.Polygon{{corner(-1, -1), corner(9, -1), corner(9, 9), corner(-1, 9), corner(-1, -1)}}, object{"kind": "zone", "id": "Z"})
	for _, id := range []string{"A", "B", "C"} {
		add(w.places, corner(0, 0), object{"kind": "truck", "id": id})
	}
	table := "Truck,Street\nA,Nowhere Lane\n"
	for i := range 5 {
		table += fmt.Sprintf("A,Street %d\nB,Avenue %d\n", i, i)
	}
	v := visit(t)
	v.drop(w.files(t))
	v.stopRounds()
	v.click("#step-plan")
	v.click("#open-compare")
	v.fill("#scenario-name", "Planned"+kb.Enter)
	v.waitForText("#comparison [data-line=km]", "=")
	v.choose("#routes-input", writeFile(t, "today.csv", table))
	v.expectText("#routes-preview", "on 2 trucks", "Nowhere Lane")
	v.click("#use-routes")
	v.waitForText("#comparison [data-line=trucks]", "2\t1\t−1")
	v.click("#scenarios li:last-child [data-action=open]")
	v.waitForFigure("trucks", "2")
	v.click("#leaf-back")

	v.click("#trips-0")
	v.click(".card [data-action=lock]")
	v.waitFor("#replan")
	v.expectText("#locks", "1 lock")
	locked := v.text("#trips-0")
	v.press(kb.Escape)

	v.click("#step-data")
	v.click("#collection-places [data-kind=truck][data-id=B] [data-action=edit]")
	v.click("#remove-place")
	v.click("#fit-changes")
	v.expectText("#fitted", "Truck B → Truck C")
	v.waitFor("#verdict[data-faults='0']")

	v.click("#replan")
	v.stopRounds()
	v.expectText("#trips-0", locked)
	v.expectText("[data-figure=served-share]", "100%")

	v.click("#step-share")
	var said strings.Builder
	program := cli.Program{Stdout: &said, Stderr: &said, Getenv: func(string) string { return "" }}
	if program.Run(t.Context(), []string{"check", v.download("#save-project") + "#Planned"}) != 0 || !strings.Contains(said.String(), "Trucks: 1") {
		t.Error(said.String())
	}
}
