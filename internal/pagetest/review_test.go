package pagetest

import "testing"

func TestTheReviewLeadsToTheMapAndToADependablePlan(t *testing.T) {
	t.Parallel()
	v := visit(t)
	streets, places := bellTown().files(t)
	v.drop(streets, places, writeFile(t, "rules.geojson", `{"type": "FeatureCollection", "features": [],
		"schoolrun": {"settings": {"aim": "cheapest", "arrive_before_min": 1, "must_be_met": true}}}`))
	v.stop()
	v.click("#step-plan")
	v.expectText("#review summary", "weak point", "Late on a slow day")
	v.click("#review summary")
	v.expectText("#review [data-kind=late]", "100%", "2 of 2", "after the bell")
	v.click("#review .worst button")
	v.expectText(".card[data-kind=run]", "1 of 1 seats")
	v.click("#calls [data-kind=pupil]")
	v.expectText(".card[data-kind=pupil]", "Must be met")

	v.click("#toggle-timeline")
	v.expectCount("#bus-days .slow-run", 0)
	v.click("#slow-day")
	v.expectCount("#bus-days .slow-run[data-late]", 2)
	v.expectCount("#bus-days .bell-mark", 4)

	v.click("#plan-dependably")
	v.stop()
	v.expectText("#review summary", "nothing to worry about")
	v.expectCount("#plan-dependably, #bus-days .slow-run[data-late]", 0)
}
