package handout

import (
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/model"
)

// Judge says which rules a plan breaks, and what else to tell of the pupils' ways to the bus.
type Judge interface {
	Plan(plan *model.Plan) []model.Fault
	Approaches(plan *model.Plan) []model.Approach
}

func byTrip(approaches []model.Approach) map[trip]model.Approach {
	found := make(map[trip]model.Approach, len(approaches))
	for _, a := range approaches {
		found[trip{a.Pupil, a.Journey}] = a
	}
	return found
}

// approachTags tell the driver to watch a pupil across the street, or not to look for the house.
func (o *Office) approachTags(t trip) (tags paper.HTML) {
	a := o.approaches[t]
	if a.Crosses {
		tags += " " + paper.El("span.tag", o.Text("sheet_crosses"))
	}
	if a.FromHomeM > 0 {
		tags += " " + paper.El("span.note", o.Text("sheet_from_home", "distance", o.Distance(a.FromHomeM)))
	}
	return tags
}
