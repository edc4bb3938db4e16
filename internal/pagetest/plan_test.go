package pagetest

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/shareddata"
)

func verify(t *testing.T, tool string, files ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "python3", append([]string{shareddata.Tool(t, tool)}, files...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, output)
	}
	return strings.TrimSpace(string(output))
}

func TestDemoOpensAndPlans(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.waitForRoutes(1)
	v.stop()
	v.expectCount("#credit", 0)
	if example := v.download("#files li:last-child [data-action=download]"); len(readFeatures(t, example, "school")) != 3 {
		t.Error("the example file lacks the demo's three schools")
	}

	v.click("#step-plan")
	v.expectCount("#verdict[data-faults='0']", 1)
	v.click("#lists [data-value=charts]")
	v.expectCount("#curve", 1)
	v.click("#lists [data-value=runs]")
	morning, allRuns := v.picture("plan"), read[string](v, `$("#runs-0").ariaSetSize`)
	v.click("#period [data-value=afternoon]")
	if v.picture("plan") == morning {
		t.Error("the afternoon looks like the morning")
	}
	v.click("#period [data-value=morning]")
	v.do(chromedp.Focus(chromedp.CSS("#school-filter")))
	v.press(kb.ArrowDown)
	if got := read[string](v, `$("#runs-0").ariaSetSize`); got == allRuns {
		t.Errorf("one school has all %s runs", got)
	}
	v.click("#lists [data-value=charts]")
	v.waitFor("#ride-histogram")
	v.waitFor("#walk-histogram")

	v.click("#improve")
	v.stop()
	v.expectCount("#verdict[data-faults='0']", 1)
}

func TestDropPlanStopSelectDownload(t *testing.T) {
	t.Parallel()
	streets := shareddata.Path(t, "streets/bangor-maine.geojson")
	places := shareddata.Path(t, "scenarios/bangor-maine.stops.geojson")
	v := visit(t)
	v.waitForRoutes(1)
	v.drop(streets)
	v.waitForState("ready")
	v.expectCount("#files li", 1)
	v.expectCount("#problems [data-code=no_school]", 1)
	v.expectText("#credit", "OpenStreetMap")

	v.drop(places)
	v.waitForRoutes(2)
	v.click("#step-plan")
	v.click("#runs-1")
	v.stop()
	v.click("#runs-1")
	v.expectCount("#runs [aria-selected=true]", 1)
	v.expectText("#calls", "Stop ", "get on", "Hill School")
	second := v.picture("plan")
	v.press(kb.ArrowDown)
	v.expectCount("#runs-2[aria-selected=true]", 1)
	if v.picture("plan") == second {
		t.Error("the map does not follow the selection")
	}

	v.click("#step-share")
	plan := v.download("#download")
	if totals := verify(t, "verify_plan.py", streets, places, plan); !strings.Contains(totals, `"unserved": 0`) {
		t.Errorf("pupils are unserved: %s", totals)
	}
}

func TestRulesPlanAfreshAndExplainTheUnserved(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(smallTown("Hill", "Ana").files(t))
	v.stop()
	v.click("#step-rules")
	for rule, value := range map[string]string{"max_walk_m": "0", "max_ride_min": "1"} {
		v.click("#rule-" + rule)
		v.press(kb.End + strings.Repeat(kb.Backspace, 3) + value + kb.Enter)
	}
	v.waitUntil(`$("[data-figure=unserved] dd")?.innerText === "4"`)
	v.click("#step-plan")
	v.click("#lists [data-value=unserved]")
	v.click("#unserved-0")
	v.expectText(".card[data-kind=pupil]", "Ana", "Not served", "min")

	v.click("#step-rules")
	v.click("#reset-rules")
	v.waitUntil(`$("[data-figure=unserved] dd")?.innerText === "0"`)

	v.click("#rules-stops summary")
	v.click("#rule-walk_zone_m")
	v.press(kb.Home + "200" + kb.Enter)
	v.click("#step-plan")
	v.click("#lists [data-value=walkers]")
	v.expectText("#walkers-3", "Ana", "m to school")
}

func TestCrashedWorkerIsReportedAndRetried(t *testing.T) {
	t.Parallel()
	v := visit(t, withScript(`
		const workers = [];
		Worker = class extends Worker { constructor(...values) { super(...values); workers.push(this); } };
		function crashWorker() {
			workers[0].terminate();
			return workers[0].dispatchEvent(new ErrorEvent("error", { message: "out of memory" }));
		}`))
	v.drop(smallTown("Hill", "Ana").files(t))
	v.waitFor("body[data-state=planning] [data-figure=buses]")
	read[bool](v, "crashWorker()")
	v.waitForState("error")
	v.expectText("#failure", "out of memory", "intact")
	v.expectCount("[data-figure=buses]", 1)

	v.click("#retry")
	v.stop()
	v.expectCount("#failure", 0)
	v.expectCount("#files li", 2)
	v.click("#step-plan")
	if served := v.figure("served"); served != "4" {
		t.Errorf("%s pupils are served after the retry, want 4", served)
	}
}

func TestTwoThousandStopsCanBePannedAndStopped(t *testing.T) {
	t.Parallel()
	const blocks, stops = 46, 2000
	town := newTown(blocks, "Hill")
	for i := range stops {
		add(town.places, corner(float64(i%blocks)+0.5, float64(i/blocks)+1), object{
			"kind": "stop", "id": fmt.Sprint("T", i), "school": "S", "pupils": 1,
		})
	}
	v := visit(t)
	v.drop(town.files(t))
	v.waitFor("body[data-state=planning] [data-figure=buses]")

	before := v.picture("ground")
	v.do(chromedp.DragAndDropXY(900, 500, 650, 350, 10))
	if v.picture("ground") == before {
		t.Error("the map did not move")
	}
	v.expectCount("body[data-state=planning]", 1)

	v.click("#stop")
	v.expectCount("#stop", 0)
	v.expectCount("[data-figure=buses]", 1)
	v.waitForState("done")
	v.click("#step-plan")
	v.expectCount("#verdict[data-faults='0']", 1)
	if served := v.figure("served"); served != "2,000" {
		t.Errorf("the plan that was kept serves %s pupils, want 2,000", served)
	}

	v.click("#runs-0")
	v.press(kb.End)
	v.waitUntil(`((row) => row?.ariaPosInSet === row?.ariaSetSize && row)($("#runs [aria-selected=true]"))`)
	v.expectCount("#runs-0", 0)
}

func TestBenchmarkFilesAreSolvedOnThePlane(t *testing.T) {
	t.Parallel()
	instances := []string{
		shareddata.Path(t, "benchmarks/cvrp-x/X-n101-k25.vrp"),
		shareddata.Path(t, "benchmarks/sbrp-schittekat/inst100-9s80-400-c50-w10.xpress"),
	}
	v := visit(t)
	v.drop(smallTown("Hill", "Ana").files(t))
	for _, instance := range instances {
		v.drop(instance)
		v.waitFor("[data-figure=routes]")
		v.stop()
		v.expectCount("#files li", 1)
		v.click("#step-plan")
		v.expectCount("#curve", 1)
		all := v.picture("plan")
		v.click("#routes-0")
		if v.picture("plan") == all {
			t.Error("the selected route does not stand out")
		}
		v.click("#step-share")
		cost := verify(t, "verify_solution.py", instance, v.download("#download"))
		if shown := strings.ReplaceAll(v.figure("cost"), ",", ""); shown != strings.TrimSuffix(cost, ".0") {
			t.Errorf("the page shows a cost of %s, but the solution costs %s", shown, cost)
		}
	}

	v.click("#step-data")
	v.click("#files [data-action=remove]")
	v.waitFor("[data-figure=buses]")
	v.expectCount("#files li", 2)
}
