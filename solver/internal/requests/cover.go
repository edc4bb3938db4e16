//go:build !core

package requests

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/internal/streets/mend"
	"example.com/schoolrun/solver/model"
)

// TodayRequest asks for the plan that families know as it is driven on one day. It changes nothing in the session.
type TodayRequest struct {
	Plan *model.Plan `json:"plan"` // ts: Plan
	// Settings, if given, are those of the plan, and hold in place of the session's.
	Settings map[string]string `json:"settings,omitempty"`
	OnDay
}

// CoverRequest asks for that day without some buses or roads. If the plan is a cover itself, its buses and roads stay out.
type CoverRequest struct {
	TodayRequest
	Buses []string `json:"buses,omitempty"`
	// Closed has a point on each closed block, and Roads the names of streets that are closed from end to end.
	Closed []orb.Point `json:"closed,omitempty"`
	Roads  []string    `json:"roads,omitempty"`
	paper.Style
}

// CoverReply is the day's plan, whose problems are its lateness.
type CoverReply struct {
	Result   SchoolResult     `json:"result"`
	Briefing handout.Briefing `json:"briefing"`
	// WholeWeek says that no day was chosen though days differ, so that the cover has the stops of all.
	WholeWeek bool `json:"whole_week,omitempty"`
}

// Trouble finds the buses and roads that the request names.
func (r CoverRequest) Trouble(d *locality.District) (*model.Cover, error) {
	cover := &model.Cover{}
	if earlier := r.Plan.Cover; earlier != nil {
		cover = &model.Cover{Buses: slices.Clone(earlier.Buses), Closed: slices.Clone(earlier.Closed), Roads: slices.Clone(earlier.Roads)}
	}
	if len(r.Buses)+len(r.Closed)+len(r.Roads) == 0 {
		return nil, refusal("cover_nothing", nil)
	}
	for _, name := range r.Buses {
		id, err := busCalled(name, d, r.Plan)
		if err != nil {
			return nil, err
		}
		cover.Buses = withName(cover.Buses, id)
	}
	for _, point := range r.Closed {
		block := StreetAtRequest{At: point, Driven: true}.In(d).Block
		if block == nil {
			return nil, refusal("cover_no_road_at", model.Values{"at": locality.PositionText(point), "metres": mend.ReachM})
		}
		cover.Closed, cover.Roads = append(cover.Closed, block.At), withName(cover.Roads, block.Name)
	}
	for _, name := range r.Roads {
		points, spelt := roadCalled(name, d)
		if points == nil {
			return nil, refusal("cover_no_such_road", model.Values{"name": name})
		}
		cover.Closed, cover.Roads = append(cover.Closed, points...), withName(cover.Roads, spelt)
	}
	return cover, nil
}

func withName(list []string, item string) []string {
	if item == "" {
		return list
	}
	return lists.With(list, item)
}

// busCalled takes a bus's id, or else its name as people say it: "bus 7" for "7", and "7" for "Bus 7" or "bus#7".
func busCalled(name string, d *locality.District, plan *model.Plan) (string, error) {
	var working []string
	for _, run := range plan.Runs {
		working = withName(working, run.Bus)
	}
	all := slices.Clone(working)
	for i := range d.Buses {
		all = withName(all, d.Buses[i].ID)
	}
	if slices.Contains(all, name) {
		return name, nil
	}
	spoken := func(id string) string {
		word, rest, _ := strings.Cut(sheet.Fold(id), " ")
		if rest != "" && slices.Contains([]string{"bus", "onibus", "autobus"}, word) {
			return rest
		}
		return sheet.Fold(id)
	}
	if alike := slices.DeleteFunc(all, func(id string) bool { return spoken(id) != spoken(name) }); len(alike) == 1 {
		return alike[0], nil
	}
	return "", refusal("cover_no_such_bus", model.Values{"id": name, "buses": strings.Join(working, ", ")})
}

// roadCalled gives a point on every stretch of the streets with a name, and that name as the map spells it.
func roadCalled(name string, d *locality.District) (points []orb.Point, spelt string) {
	folded := sheet.Fold(name)
	for i := range d.Streets {
		if s := &d.Streets[i]; (s.Forward || s.Backward) && s.Name != "" && sheet.Fold(s.Name) == folded {
			for k := 1; k < len(s.Line); k++ {
				points, spelt = append(points, s.Line[k-1].Bound().Extend(s.Line[k]).Center()), s.Name
			}
		}
	}
	return points, spelt
}
