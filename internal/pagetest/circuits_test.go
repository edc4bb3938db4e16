package pagetest

import (
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"
)

func TestPolygonsBecomeCircuitsAndAMessageReachesTheSheet(t *testing.T) {
	t.Parallel()
	w := newTown(6, "")
	w.places.Features = nil
	box := func(west, east float64) orb.Polygon {
		return orb.Polygon{{corner(west, -1), corner(east, -1), corner(east, 7), corner(west, 7), corner(west, -1)}}
	}
	add(w.places, box(-1, 3.2), object{"id": "W", "name": "West"})
	add(w.places, box(3.2, 7), object{"id": "E", "name": "East", "days": "Mon"})
	add(w.places, corner(0, 0), object{"kind": "truck", "id": "T", "count": 2})
	v := visit(t)
	v.drop(w.files(t))
	v.click("#take-outlines")
	v.stopRounds()
	v.expectText("[data-figure=trucks]", "2")

	v.click("#step-data")
	v.click("#collection-places [data-id=W] [data-action=edit]")
	v.click("[name=days][data-value=thu]")
	v.click("[name=trucks][data-value='T#1']")
	v.fill("[data-field=population]", "1000"+kb.Enter)
	v.waitForText("#collection-places [data-id=W]", "Thu · T#1")
	v.stopRounds()
	v.expectText("[data-figure=trucks]", "1")
	v.click("#step-plan")
	v.expectText("#trips", "West · T#1", "East · T#1", "2\u00a0t /")

	v.clickAt(v.onMap()(1.5, 2))
	v.click(".card[data-kind=task] [data-action=edit]")
	v.fill("[data-field=load_kg]", "750"+kb.Enter)
	v.waitForText(".card header", "750")
	v.settle()
	v.click(".card[data-kind=task] [data-action=edit]")
	v.fill("[data-field=message]", "Mind the <dog>")
	v.click("#save-place")
	v.waitForText("#crew-message", "Mind the <dog>")
	v.expectText(".card header", "750")
	v.waitFor("#verdict[data-faults='0']")

	v.click("#step-share")
	v.click("#print-drivers")
	v.waitFor("#preview[data-state=ready]")
	sheets, err := os.ReadFile(v.download("#preview-download"))
	v.check(err)
	for _, text := range []string{"Mind the &lt;dog&gt;", "West · Thu · Truck T#1"} {
		if !strings.Contains(string(sheets), text) {
			t.Errorf("the sheets lack %q", text)
		}
	}
}
