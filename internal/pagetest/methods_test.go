package pagetest

import (
	"os"
	"strings"
	"testing"
)

func TestProvingASmallSchool(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(smallTown("Hill", "").files(t))
	v.stop()
	v.click("#step-plan")
	v.click("#lists [data-value=charts]")
	v.click("#prove")
	v.waitForText("#proof", "Proved optimal")
	v.expectCount("#prove", 0)

	v.click("#open-methods")
	v.click("#export-lp")
	v.waitFor("[data-lp]")
	v.expectCount("[data-lp]", 2)
	if model, _ := os.ReadFile(v.download("[data-lp$='afternoon.lp']")); !strings.Contains(string(model), "The afternoon runs") {
		t.Errorf("the model begins %.200s", model)
	}
}

func TestComparingMethodsAndTakingAResult(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.drop(writeFile(t, "cross.vrp", "NAME : cross\nTYPE : CVRP\nDIMENSION : 5\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 2\n"+
		"NODE_COORD_SECTION\n1 0 0\n2 10 0\n3 50 0\n4 -11 0\n5 -50 0\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n5 1\nDEPOT_SECTION\n1\n-1\nEOF\n"))
	v.stop()
	v.click("#step-plan")
	v.click("#open-methods")
	v.waitForText("#refused-methods [data-method=tour]", "single run")
	v.click("#scatter-sizes")
	v.fill("#scatter-best", "0")
	v.click("#run-methods")
	v.waitFor("[data-method=default] .small-map")
	v.click("#stop-methods")
	v.waitFor("#run-methods")
	v.expectText("[data-method=default][data-state=done] [data-figure=cost]", "200")

	v.click("#method-seconds")
	v.press("2\r")
	v.click("#run-methods")
	v.waitFor("[data-method=nearest][data-state=done] .small-map")
	v.waitFor("#method-curves .end")
	v.waitForText("[data-method=scatter]", "best=0")
	v.expectText("footer [data-figure=cost]", "200")
	cost := v.text("[data-method=nearest] [data-figure=cost]")
	if cost == "200" {
		t.Fatal("nearest neighbour should miss the optimum")
	}
	v.click("[data-method=nearest] [data-action=take]")
	v.waitUntil("!$('#methods')")
	v.waitForState("done")
	v.expectText("footer [data-figure=cost]", cost)
	v.click("#prove")
	v.waitForText("#proof", "It costs 200, and yours "+cost)
	v.click("#step-share")
	if solution, _ := os.ReadFile(v.download("#download")); !strings.Contains(string(solution), "Cost "+cost) {
		t.Errorf("the page shows a cost of %s, and gives %s", cost, solution)
	}
}
