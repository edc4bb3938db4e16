package handout

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

func (o *Office) runMap(run *model.Run, title string, widthMM, heightMM float64) atlas.Map {
	before, loaded, after := split(run)
	m := o.newMap(o.Text("sheet_map_of", "name", title), widthMM, heightMM, loadedPoints([]*model.Run{run}))
	m.Routes = []atlas.Route{{Line: before, Kind: atlas.Empty}, {Line: after, Kind: atlas.Empty}, {Line: loaded}}
	for i, visit := range run.Visits {
		mark := atlas.Mark{At: visit.At, Text: strconv.Itoa(o.stopNumber(run, i))}
		if o.schools[visit.Place] != nil {
			mark.Text, mark.Solid = o.schoolName(visit.Place), true
		}
		m.Marks = append(m.Marks, mark)
	}
	return m
}

// runMaps draws the run, and once more the stretches where its stops are too close to follow.
func (o *Office) runMaps(d *paper.Document, run *model.Run, title string) paper.HTML {
	if len(loadedPoints([]*model.Run{run})) == 0 {
		return ""
	}
	widthMM, heightMM := d.Room()
	overview := o.runMap(run, title, widthMM, 0.46*heightMM)
	var closeUps []paper.HTML
	crowds := o.crowds(overview)
	for _, crowd := range crowds {
		m := overview
		m.Title, m.Frame = o.Text("sheet_stops_close_up", "first", o.stopNumber(run, crowd.first-1)+1, "last", o.stopNumber(run, crowd.last)), crowd.bound
		if m.HeightMM = 0.34 * heightMM; len(crowds) > 1 {
			m.WidthMM = (widthMM - 6) / 2
		}
		closeUps = append(closeUps, paper.El("div", paper.El("h3", m.Title), o.atlas.Draw(o.Style, m)))
	}
	legend := paper.El("p.note", atlas.Route{}.Sample(false), o.Text("sheet_with_pupils"), " ", overview.Routes[0].Sample(false), o.Text("sheet_empty"))
	return o.atlas.Draw(o.Style, overview) + legend + paper.El("div.pair", closeUps)
}

// crowd is visits that follow one another within a small part of a map.
type crowd struct {
	first, last int
	bound       orb.Bound
}

// crowds gives the two largest crowds of a map's marks, in the order of driving.
func (o *Office) crowds(m atlas.Map) (found []crowd) {
	const acrossMM, leastMarks, leastMetresPerMM = 30, 6, 8
	metresPerMM := o.atlas.Scale(m)
	if metresPerMM < leastMetresPerMM {
		return nil
	}
	var all []crowd
	for first := range m.Marks {
		c := crowd{first, first, m.Marks[first].At.Bound()}
		for _, mark := range m.Marks[first+1:] {
			wider := c.bound.Extend(mark.At)
			if max(geo.BoundWidth(wider), geo.BoundHeight(wider)) > acrossMM*metresPerMM {
				break
			}
			c.last, c.bound = c.last+1, wider
		}
		all = append(all, c)
	}
	slices.SortStableFunc(all, func(a, b crowd) int { return cmp.Compare(b.last-b.first, a.last-a.first) })
	for _, c := range all {
		overlaps := func(other crowd) bool { return c.first <= other.last && other.first <= c.last }
		if len(found) < 2 && c.last-c.first+1 >= leastMarks && !slices.ContainsFunc(found, overlaps) {
			found = append(found, c)
		}
	}
	slices.SortFunc(found, func(a, b crowd) int { return cmp.Compare(a.first, b.first) })
	return found
}
