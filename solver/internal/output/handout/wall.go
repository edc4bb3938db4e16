package handout

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

const (
	// mostRunsToRead is how many runs can be followed on one map.
	mostRunsToRead = 12
	runsOnPart     = 7
)

// Wall writes a map of all runs for each part of the day. Where that is crowded, a map for each
// school follows. Anybody may see a wall, so these pages name no pupil.
func (o *Office) Wall(only Only) *paper.Document {
	d := &paper.Document{Style: o.Style, Title: o.Text("sheet_wall")}
	runs := o.keptRuns(only)
	bound := loadedPoints(runs).Bound()
	d.Landscape = geo.BoundWidth(bound) > 1.3*geo.BoundHeight(bound)
	title := o.Text("sheet_all_runs")
	if only.School == "" && len(o.district.Schools) == 1 {
		only.School = o.district.Schools[0].ID
	}
	if only.School != "" {
		title = o.schoolName(only.School)
	}
	crowded := o.addWalls(d, title, only.School, runs) > mostRunsToRead
	if crowded && only.School == "" {
		for _, school := range o.district.Schools {
			only.School = school.ID
			o.addWalls(d, o.schoolName(school.ID), school.ID, o.keptRuns(only))
		}
	}
	return d
}

func loadedPoints(runs []*model.Run) (points orb.MultiPoint) {
	for _, run := range runs {
		_, loaded, _ := split(run)
		points = append(points, loaded...)
		for _, visit := range run.Visits {
			points = append(points, visit.At)
		}
	}
	return points
}

// addWalls adds a page for each period that has runs, and gives the most runs on one. A school's
// crowded page is followed by parts of it, each with the runs that lie one way from the centre.
func (o *Office) addWalls(d *paper.Document, title, school string, all []*model.Run) (most int) {
	for _, period := range []model.Period{model.Morning, model.Midday, model.Afternoon} {
		runs := slices.DeleteFunc(slices.Clone(all), func(run *model.Run) bool { return run.Period != period || len(run.Visits) == 0 })
		if len(runs) == 0 {
			continue
		}
		most = max(most, len(runs))
		title := paper.Dotted(title, o.periodName(period))
		o.addWall(d, title, school, runs)
		if school == "" || len(runs) <= mostRunsToRead {
			continue
		}
		centre, bearings := loadedPoints(runs).Bound().Center(), map[*model.Run]float64{}
		for _, run := range runs {
			bearings[run] = geo.Bearing(centre, run.Visits[len(run.Visits)/2].At)
		}
		slices.SortStableFunc(runs, func(a, b *model.Run) int { return cmp.Compare(bearings[a], bearings[b]) })
		parts := (len(runs) + runsOnPart - 1) / runsOnPart
		for i := range parts {
			o.addWall(d, paper.Dotted(title, o.Text("sheet_part_of", "part", i+1, "parts", parts)), school, runs[i*len(runs)/parts:(i+1)*len(runs)/parts])
		}
	}
	return most
}

func (o *Office) addWall(d *paper.Document, title, school string, runs []*model.Run) {
	var routes []atlas.Route
	var dots, schools []atlas.Mark
	var buses []string
	var legend []paper.HTML
	pupils, fine := 0, len(runs) > mostRunsToRead
	slices.SortStableFunc(runs, func(a, b *model.Run) int { return o.compareBuses(a.Bus, b.Bus) })
	for _, run := range runs {
		if !slices.Contains(buses, run.Bus) {
			buses = append(buses, run.Bus)
		}
		_, loaded, _ := split(run)
		route := atlas.Route{Line: loaded, Pen: atlas.Pen(len(buses) - 1), Label: o.badges[run.Bus]}
		if len(legend) < len(buses) {
			legend = append(legend, paper.El("li", paper.El("span.badge", route.Label), route.Sample(fine), o.busTitle(run.Bus)))
		}
		routes, pupils = append(routes, route), pupils+pupilsOf(run)
		for _, visit := range run.Visits {
			mark := atlas.Mark{At: visit.At, Text: o.schoolName(visit.Place), Solid: true}
			if o.schools[visit.Place] == nil {
				dots = append(dots, atlas.Mark{At: visit.At, Pen: route.Pen})
			} else if !slices.ContainsFunc(schools, func(other atlas.Mark) bool { return other.Text == mark.Text }) {
				schools = append(schools, mark)
			}
		}
	}
	trouble := o.troubleLine(school, runs)
	widthMM, heightMM := d.Room()
	m := o.newMap(o.Text("sheet_map_of", "name", title), widthMM, wallHeightMM(widthMM, heightMM, len(legend), trouble != ""), loadedPoints(runs))
	m.Routes, m.Marks, m.Fine = routes, append(dots, schools...), fine
	facts := paper.Dotted(o.Text("sheet_buses", "count", len(buses)), o.Text("sheet_runs", "count", len(runs)), o.Text("sheet_pupils", "count", pupils))
	d.Add("", paper.Heading(d.Title, title, facts, o.stamp()), trouble, o.atlas.Draw(o.Style, m), paper.El("ul.columns", legend))
}

// wallHeightMM gives the map what the rest of the page leaves. A long legend goes overleaf.
func wallHeightMM(widthMM, heightMM float64, legendEntries int, hasWarning bool) float64 {
	const headingMM, warningMM, entryWideMM, entryHighMM = 38, 14, 50, 5.4
	heightMM -= headingMM
	if hasWarning {
		heightMM -= warningMM
	}
	legendMM := entryHighMM * math.Ceil(float64(legendEntries)/math.Floor((widthMM+5)/entryWideMM))
	if legendMM > heightMM/3 {
		return heightMM
	}
	return heightMM - legendMM
}

// troubleLine counts what a map does not show.
func (o *Office) troubleLine(school string, runs []*model.Run) paper.HTML {
	var unserved, broken string
	if count := len(o.unserved(school)); count > 0 {
		unserved = o.Text("sheet_unserved", "count", count)
	}
	if faults := o.faultsOf(func(f model.Fault) bool { return f.Run == "" || slices.Contains(runs, o.runs[f.Run]) }); len(faults) > 0 {
		broken = o.Text("sheet_faults", "count", len(faults))
	}
	if unserved+broken == "" {
		return ""
	}
	return paper.Warning(paper.Dotted(unserved, broken))
}
