package pagetest

import (
	"os"
	"strings"
	"testing"
)

func TestAPlannersStopIsNamedAndKept(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(smallTown("Hill", "Ana").files(t))
	v.waitUntil(`$("[data-figure=read-pupils] dd")?.innerText === "4"`)
	v.stop()
	v.click("#step-plan")
	v.click("#runs-0")
	v.click("#calls [data-kind=stop]")
	v.waitFor(".card [data-action=keep]")
	name, riders := v.text("#card-title"), v.text(".card .riders")
	v.click(".card [data-action=keep]")
	v.click("#keep-stop input")
	v.pressWithControl("a")
	v.press("Old Pump\tWait by the wall")
	v.click("#agree")
	v.waitForText("#card-title", "Old Pump")
	v.expectText("#stop-note", "Wait by the wall")
	v.expectText(".card .riders", riders)

	v.click("#undo")
	v.waitForText("#card-title", name)
	v.click("#redo")
	v.waitForText("#card-title", "Old Pump")
	v.click("#step-share")
	plan, err := os.ReadFile(v.download("#download"))
	v.check(err)
	if !strings.Contains(string(plan), `"name":"Old Pump"`) {
		t.Error("the plan file lacks the stop's new name")
	}

	v.waitUntil("!(" + asksBeforeClosing + ")")
	v.reload()
	v.click("#step-plan")
	v.click("#runs-0")
	v.waitForText("#calls", "Old Pump")
}
