package pagetest

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/cli"
)

func (v *visitor) openFleet() {
	v.t.Helper()
	v.click("#step-share")
	v.click("#open-fleet")
	v.waitFor("#fleet[aria-busy=false] #fleet-jobs")
}

func (v *visitor) showFleetPart(part string) {
	v.t.Helper()
	v.click("#fleet-parts [data-value=" + part + "]")
}

func (v *visitor) waitForHours(vehicle, hours string) {
	v.t.Helper()
	v.showFleetPart("vehicles")
	v.waitUntil(`$('#fleet[aria-busy=false] [data-vehicle="` + vehicle + `"] [name=hours]')?.value === "` + hours + `"`)
}

func TestTheDaysFleetIsPlannedClosedUndoneAndKept(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.keepSmallTown()
	v.openFleet()
	v.expectText("#fleet-jobs", "Day of ")

	v.showFleetPart("tables")
	v.choose("#fleet-input", writeFile(t, "bad.csv", "vehicle,capacity,cost\nA,big,1\n"))
	v.waitForText("#fleet-notices", "bad.csv, row 2: capacity must be a number")
	v.choose("#fleet-input", writeFile(t, "fleet.csv", "vehicle,capacity,cost,hours,driver\n001,8,100,310,=Ana\n002,8,300,10,Bia\n<b>3,4,200,20,Caio\n"))
	v.waitForText("#fleet", "Vehicles: fleet.csv")
	v.choose("#fleet-input", writeFile(t, "areas.csv", "area,load,spread,hours\nNorth,16,1,7\nSouth,4,1,5\n"))
	v.waitForText("#fleet", "Areas: areas.csv")
	v.showFleetPart("today")
	v.expectText("#fleet-reserve", "001", "overdue for service")
	v.expectText("#fleet-jobs", "<b>3", "800")
	v.click("#fleet-load [data-value=high]")
	v.expectText("#fleet-jobs .total", "1,300")

	v.click("#fleet-close-day")
	v.waitFor("#fleet-closed")
	v.waitForHours("002", "17")
	v.click("#fleet-undo")
	v.waitForHours("002", "10")
	v.click("#fleet-redo")
	v.waitForHours("002", "17")
	// Each of several quick clicks counts.
	closedOn, err := time.Parse(time.DateOnly, read[string](v, `$("#fleet-day").value`))
	v.check(err)
	v.click("#fleet-later")
	v.click("#fleet-later")
	v.click("#fleet-earlier")
	v.waitForValue("#fleet-day", closedOn.AddDate(0, 0, 1).Format(time.DateOnly))
	v.fill(`[data-vehicle="001"] [name=hours]`, "0"+kb.Tab)
	v.waitForText(`[data-vehicle="002"]`, "Reserve")

	v.showFleetPart("limits")
	v.fill("#fleet-min_reserve", "many"+kb.Enter)
	v.waitForText("#fleet-notices", "Smallest reserve must be a number of vehicles")
	v.fill("#fleet-min_reserve", "2"+kb.Enter)
	v.showFleetPart("today")
	v.waitForText("#fleet-notices", "Lower the smallest reserve to 1")
	v.showFleetPart("tables")
	if saved, _ := os.ReadFile(v.download("#fleet-save-csv")); !strings.Contains(string(saved), `"001",8,100,0,"'=Ana"`) {
		t.Errorf("the fleet is saved as\n%s", saved)
	}
	v.press(kb.Escape)
	v.waitUntil(`!$("#fleet") && document.activeElement.id === "open-fleet"`)

	var said strings.Builder
	program := cli.Program{Stdout: &said, Stderr: &said, Getenv: func(string) string { return "" }}
	program.Run(t.Context(), []string{"roster", v.download("#save-project"), "--date", "2099-01-05"})
	if !strings.Contains(said.String(), "Reserve: 002") || !strings.Contains(said.String(), "The smallest reserve is 2") {
		t.Errorf("from the project, the command line says\n%s", said.String())
	}
	v.waitFor("#autosave[data-state=saved]")
	v.reload()
	v.click("#step-share")
	v.click("#open-fleet")
	v.waitFor("#fleet-close-day:disabled")
	v.fill(`#fleet-closed [data-vehicle="002"] [name=fuel_l]`, "41"+kb.Tab)
	v.showFleetPart("log")
	v.waitForText(`#fleet-log [data-vehicle="002"]`, "41")
	v.waitForHours("002", "17")
	v.showFleetPart("today")
	v.click("#fleet-reopen")
	v.waitForHours("002", "10")
}

func TestAStandInAndACrewReachTheSheets(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.keepSmallTown()
	v.openFleet()
	v.showFleetPart("tables")
	v.choose("#fleet-input", writeFile(t, "fleet.csv", "vehicle,seats,cost per day\nSmall,1,10\nFirst,60,300\nSecond,60,400\nThird,60,500\nFourth,60,600\n"))
	v.waitForText("#fleet", "Vehicles: fleet.csv")
	v.showFleetPart("vehicles")
	v.click(`[data-vehicle=First] [name=available]`)
	v.showFleetPart("crews")
	v.click("#fleet-add-crew")
	v.fill("#fleet-crew [name=id]", "Ana <b>")
	v.click("#agree")
	v.waitFor(`[data-crew="Ana <b>"]`)
	v.showFleetPart("today")
	v.expectText("#fleet-away", "First")
	v.expectText("#fleet-jobs", "Ana <b>")

	sheetsFrom := func(button string) {
		v.click(button)
		v.waitFor("#preview[data-state=ready]")
		if sheets, _ := os.ReadFile(v.download("#preview-download")); !strings.Contains(string(sheets), ", in place of Bus") || !strings.Contains(string(sheets), "Ana &lt;b&gt;") {
			t.Errorf("the sheets of %s lack the day's bus or crew", button)
		}
		v.click("#preview-close")
	}
	sheetsFrom("#fleet-sheets")
	v.click("#fleet-back")
	sheetsFrom("#print-drivers")
}
