package intake

import (
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/model"
)

// outskirtsM is how far beyond the streets a position is still believed.
const outskirtsM = 2000

// town is the extent of each file's drivable streets.
type town []orb.Bound

// metresTo gives the distance from the streets' extent, 0 inside it.
func (t town) metresTo(p orb.Point) float64 {
	least := math.Inf(1)
	for _, b := range t {
		nearest := orb.Point{min(max(p[0], b.Min[0]), b.Max[0]), min(max(p[1], b.Min[1]), b.Max[1])}
		if nearest == p {
			return 0
		}
		least = min(least, geo.DistanceHaversine(p, nearest))
	}
	return least
}

func (t town) holds(p orb.Point) bool { return isLonLat(p) && t.metresTo(p) <= outskirtsM }

const farAway = "position_far_away"

// doubt says why a position cannot be right, or gives nil. With no streets, little is doubted.
func (t town) doubt(p orb.Point) *model.Message {
	switch {
	case t.holds(p) || len(t) == 0 && isLonLat(p):
		return nil
	case p == orb.Point{}:
		return &model.Message{Code: "position_zero"}
	case t.holds(orb.Point{p[1], p[0]}):
		return &model.Message{Code: "position_swapped", Values: model.Values{"lon": degrees(p[1]), "lat": degrees(p[0])}}
	case !isLonLat(p):
		return &model.Message{Code: notLonLat}
	}
	return &model.Message{Code: farAway, Values: model.Values{"km": math.Round(t.metresTo(p) / 1000)}}
}

func degrees(angle float64) string { return strconv.FormatFloat(angle, 'f', -1, 64) }

// checkSameTown gives one problem in place of thousands if no place at all lies on the streets.
func (a *assembly) checkSameTown() {
	var positions []orb.Point
	var first model.School
	for _, file := range a.files {
		for _, school := range file.schools {
			if positions = append(positions, school.At); len(positions) == 1 {
				first = school
			}
		}
	}
	if len(positions) == 0 || len(a.town) == 0 {
		return
	}
	for _, file := range a.files {
		for i := range file.pupils {
			positions = append(positions, file.pupils[i].Home)
		}
		for i := range file.stops {
			positions = append(positions, file.stops[i].At)
		}
	}
	if slices.ContainsFunc(positions, a.town.holds) {
		return
	}
	doubt := a.town.doubt(positions[0])
	streets := a.files[slices.IndexFunc(a.files, func(file *Parsed) bool { return file.extent != nil })].Summary.Name
	if doubt.Code == farAway {
		doubt.Code, doubt.Values["streets"] = "streets_of_another_town", streets
	}
	a.problems.fail(first.Source, named(first.ID, doubt))
	if doubt.Code == "position_swapped" && streets != first.Source.File {
		// Either file may be the one that is wrong.
		a.problems.fail(model.Source{File: streets}, message("axes_disagree", model.Values{"key": keyAxes, "places": first.Source.File}))
	}
	a.town, a.mismatched = nil, true
}
