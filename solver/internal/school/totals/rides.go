package totals

import "example.com/schoolrun/solver/model"

// Ride is one journey of one pupil.
type Ride struct {
	Pupil string `json:"pupil"`
	// Journey is Morning (to school) or Afternoon (home), also on a midday run.
	Journey model.Period `json:"journey"`
	Run     string       `json:"run"`
	// From and To are the places where the pupil boards and alights.
	From string `json:"from"`
	To   string `json:"to"`
	// Depart is when the bus leaves From, and Arrive when it reaches To.
	Depart  model.Clock `json:"depart_s"`
	Arrive  model.Clock `json:"arrive_s"`
	Seconds int         `json:"seconds"`
}

// Rides lists every ride of the plan, by run and then in order of alighting. A pupil who only
// boards, or only alights, has no ride.
func Rides(plan *model.Plan) []Ride {
	count := 0
	for i := range plan.Runs {
		for k := range plan.Runs[i].Visits {
			count += len(plan.Runs[i].Visits[k].Alight)
		}
	}
	rides := make([]Ride, 0, count)
	schools := schoolsOf(plan)
	aboard := map[string]*model.Visit{}
	for _, run := range plan.Runs {
		clear(aboard)
		for i := range run.Visits {
			off := &run.Visits[i]
			for _, pupil := range off.Alight {
				on := aboard[pupil]
				if on == nil {
					continue
				}
				delete(aboard, pupil)
				journey := run.Period
				if journey == model.Midday {
					journey = model.Morning
					if schools[on.Place] {
						journey = model.Afternoon
					}
				}
				rides = append(rides, Ride{
					Pupil: pupil, Journey: journey, Run: run.ID, From: on.Place, To: off.Place,
					Depart: on.Depart, Arrive: off.Arrive, Seconds: int(off.Arrive - on.Depart),
				})
			}
			for _, pupil := range off.Board {
				aboard[pupil] = off
			}
		}
	}
	return rides
}

// schoolsOf finds the schools, which a plan does not mark, by what happens at them: pupils leave
// a morning run or join an afternoon one, and a midday run begins at one.
func schoolsOf(plan *model.Plan) map[string]bool {
	schools := map[string]bool{}
	for _, run := range plan.Runs {
		for i, visit := range run.Visits {
			if run.Period == model.Morning && len(visit.Alight) > 0 ||
				run.Period == model.Afternoon && len(visit.Board) > 0 ||
				run.Period == model.Midday && i == 0 {
				schools[visit.Place] = true
			}
		}
	}
	return schools
}

// RideMinutes gives the length of each ride.
func RideMinutes(rides []Ride) []float64 {
	minutes := make([]float64, len(rides))
	for i, ride := range rides {
		minutes[i] = float64(ride.Seconds) / 60
	}
	return minutes
}

// WalkMetres gives the length of each walk.
func WalkMetres(plan *model.Plan) []float64 {
	metres := make([]float64, len(plan.Walks))
	for i, walk := range plan.Walks {
		metres[i] = walk.Metres
	}
	return metres
}
