package solver

import (
	"fmt"
	"strconv"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/santos"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// LPObjective is one of two ways to write the same cost in a mixed-integer model.
type LPObjective string

// The objectives of Santos (2023).
const (
	// LPByLegs puts all the cost of driving on the legs.
	LPByLegs LPObjective = "legs"
	// LPByStops moves the cheapest leg out of each stop onto the stop.
	LPByStops LPObjective = "stops"
)

// ExportLP writes the session's input as the mixed-integer model of Santos (2023), in the LP file
// format. A benchmark instance gives one file. School runs give one for each set of runs that is
// routed on its own, such as a school's morning.
func (s *Session) ExportLP(objective LPObjective) (files []File, err error) {
	defer guard(&err)
	form, known := map[LPObjective]santos.Objective{LPByLegs: santos.ByLegs, LPByStops: santos.ByStops}[objective]
	if !known {
		return nil, refusal("lp_unknown_objective", model.Values{"name": string(objective)})
	}
	work, err := s.forMethods().readyTask()
	if err != nil {
		return nil, err
	}
	parts := lpParts(work)
	if len(parts) == 0 {
		return nil, refusal("lp_not_for_job", nil)
	}
	for _, part := range parts {
		text, reason := santos.WriteLP(part.problem, form)
		if reason != nil {
			return nil, refusal(reason.Code, reason.Values)
		}
		heading := fmt.Sprintf("\\ %s. Divide the objective by %s for the cost.\n", part.about, strconv.FormatFloat(part.unitsPerCost, 'f', -1, 64))
		files = append(files, File{part.name + ".lp", append([]byte(heading), text...)})
	}
	return files, nil
}

type lpPart struct {
	name, about  string
	problem      *classic.Problem
	unitsPerCost float64
}

func lpParts(work task) (parts []lpPart) {
	switch t := work.(type) {
	case *instanceTask:
		if t.instance.Kind != instance.ManySchools {
			parts = append(parts, lpPart{"model", fmt.Sprintf("Instance %+q", t.instance.Name), &t.statement().Problem, t.statement().UnitsPerCost()})
		}
	case *schoolTask:
		for i, part := range t.statement().Parts() {
			about := fmt.Sprintf("The %s runs of %+q", part.Period, part.Schools)
			parts = append(parts, lpPart{fmt.Sprintf("model-%d-%s", i+1, part.Period), about, part.Problem, rules.CostUnits})
		}
	}
	return parts
}

type exportLPRequest struct {
	Objective LPObjective `json:"objective"`
}

func (s *Session) exportLP(request exportLPRequest, _ []byte) (requests.FileList, error) {
	files, err := s.ExportLP(request.Objective)
	return requests.Files(files), err
}
