package pagetest

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestRulesShowOnlyWhatIsInForce(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.openPlanned(namedTown())
	v.click("#step-rules")
	for _, key := range []string{kb.Enter, kb.Tab} {
		v.fill("#rule-max_ride_min", "0"+key)
		if shown := read[string](v, `$("#rule-max_ride_min").value`); shown != "60" {
			t.Errorf("the longest ride shows as %s", shown)
		}
		v.expectText("#rule-max_ride_min[data-refused] ~ .refusal", "from 1 to 600")
	}

	v.click("#rule-periods [data-value=morning]")
	v.waitFor("#rule-periods [data-value=afternoon]:checked:disabled")
	v.expectCount("[data-refused], #problems", 0)
}
