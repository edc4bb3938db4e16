package handout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Between these heights a map shows a walk, and its streets by name.
const leastMapMM, mostMapMM = 55, 125

// Families writes a notice for each family, in the order of the register. Nothing in a notice
// tells of a child of another family: it shows no route, and no text that was written for staff.
func (o *Office) Families(only Only) *paper.Document {
	d := &paper.Document{Style: o.Style, Title: o.Text("sheet_families")}
	for _, family := range o.families(only) {
		o.forFamily(family).addNotice(d, family)
	}
	return d
}

// siblings are children of a family who are told the same.
type siblings struct {
	pupils []*model.Pupil
	told   []told
}

func (o *Office) alike(family []*model.Pupil) (groups []siblings) {
	for _, p := range family {
		all := o.toldOf(p)
		at := slices.IndexFunc(groups, func(g siblings) bool { return g.pupils[0].School == p.School && slices.Equal(g.told, all) })
		if at < 0 {
			at, groups = len(groups), append(groups, siblings{told: all})
		}
		groups[at].pupils = append(groups[at].pupils, p)
	}
	return groups
}

// remarks are the sentences that follow the journeys.
func (o *Office) remarks(groups []siblings) (warnings, lines []string) {
	some := func(holds func(told) bool) bool {
		return slices.ContainsFunc(groups, func(g siblings) bool { return slices.ContainsFunc(g.told, holds) })
	}
	if some(told.isChanged) {
		warnings = append(warnings, o.Text("notice_changed"))
	}
	if some(func(t told) bool { return t.mayChange }) {
		warnings = append(warnings, o.Text("notice_fault"))
	}
	if some(func(t told) bool { return t.isApproximate }) {
		warnings = append(warnings, o.Text("notice_approximate"))
	}
	if some(func(t told) bool { return t.instead == "" }) {
		lines = append(lines, o.Text("notice_be_early"))
	}
	if text := o.weekAText(some(func(t told) bool { return alternates(t.on) })); text != "" {
		lines = append(lines, text)
	}
	return warnings, append(lines, o.ownText()...)
}

func (o *Office) addNotice(d *paper.Document, family []*model.Pupil) {
	// What the text takes of the page is guessed on the high side, and the map gets the rest.
	const headingMM, groupMM, warningMM, lineMM, lettersOnLine = 36, 20, 15, 6, 85
	widthMM, heightMM := d.Room()
	groups := o.alike(family)
	warnings, lines := o.remarks(groups)
	parts := []paper.HTML{paper.Heading(o.Text("notice_title"), namesOf(family), paper.Dotted(family[0].Guardian, family[0].Address), o.stamp())}
	heightMM -= headingMM
	for _, warning := range warnings {
		parts, heightMM = append(parts, paper.Warning(warning)), heightMM-warningMM
	}
	for _, g := range groups {
		title := o.schoolName(g.pupils[0].School)
		if len(groups) > 1 {
			title = paper.Dotted(namesOf(g.pupils), title)
		}
		parts, heightMM = append(parts, paper.El("div.together.journeys", paper.El("h2", title), o.journeysTable(g.told))), heightMM-groupMM-rowsMM(g.told)
	}
	for _, line := range lines {
		parts, heightMM = append(parts, paper.El("p.lead", line)), heightMM-lineMM*(0.5+math.Ceil(float64(len(line))/lettersOnLine))
	}
	if heightMM < leastMapMM {
		heightMM = mostMapMM
	}
	// A notice for several children may run to a second page, which must go in the same envelope.
	runningHead := ""
	if len(groups) > 1 {
		runningHead = namesOf(family)
	}
	d.Add(runningHead, paper.Attr{Name: "lang", Value: o.Tag()}, parts, o.walkMaps(family, widthMM, min(heightMM, mostMapMM)))
}

func rowsMM(all []told) (heightMM float64) {
	const rowMM, lineMM = 12.5, 4.5
	for _, t := range all {
		heightMM += rowMM
		for _, takesLine := range [...]bool{t.place != "", t.stopNotes != "", t.wasStop != "", t.newBell != "", t.crosses} {
			if takesLine {
				heightMM += lineMM
			}
		}
	}
	return heightMM
}

func (o *Office) journeysTable(all []told) paper.HTML {
	beside := func(now, was string) paper.HTML {
		if was == "" {
			return paper.Join(now)
		}
		return paper.Unless("strong.changed", now) + paper.El("p.was", o.Text("notice_was", "value", was))
	}
	if !slices.ContainsFunc(all, func(t told) bool { return t.instead == "" || t.instead != all[0].instead || t.isChanged() }) {
		return paper.El("p.lead", paper.El("strong", all[0].instead))
	}
	var rows [][]any
	for _, t := range all {
		journey := paper.El("strong", o.Text("notice_"+string(t.journey))) + paper.Unless("p.days", t.days)
		if t.isNew {
			journey += tagged("span.tag", o.Text("notice_new"))
		}
		stop := paper.Unless("p.days", t.place) + paper.Unless("strong", t.instead) + beside(t.stop, t.wasStop) + paper.Unless("p.note", t.stopNotes) + paper.Unless("p.days", t.newBell)
		if t.crosses {
			stop += paper.El("p.note", o.Text("notice_crosses"))
		}
		var atSchool paper.HTML
		if t.instead == "" {
			atSchool = paper.Join(t.atSchool, paper.El("p.note", o.Text("notice_school_"+string(t.journey))))
		}
		rows = append(rows, []any{journey, beside(t.bus, t.wasBus), beside(t.atStop, t.wasAtStop), stop, atSchool, paper.El("span.note", t.ride), paper.El("span.note", t.walk)})
	}
	var columns []paper.Column
	for _, name := range []string{"journey.fifth", "bus_head.narrow", "at_stop.time", "stop", "at_school.time", "ride", "walk"} {
		code, class, _ := strings.Cut(name, ".")
		columns = append(columns, paper.Column{Head: o.Text("notice_" + code), Class: class})
	}
	return paper.Table(columns, rows)
}

// walkMaps draws a map for each home of the family, with its stops and the walks to them.
func (o *Office) walkMaps(family []*model.Pupil, widthMM, heightMM float64) paper.HTML {
	var homes []orb.Point
	ridesFrom := map[orb.Point][]ride{}
	for _, p := range family {
		for _, key := range o.tripsOf(p) {
			if r, rides := o.rides[key]; rides {
				home := o.pupil(key.pupil).HomeIn(key.journey)
				if ridesFrom[home] == nil {
					homes = append(homes, home)
				}
				ridesFrom[home] = append(ridesFrom[home], r)
			}
		}
	}
	if len(homes) > 1 {
		// Two stand side by side.
		widthMM, heightMM = (widthMM-6)/2, max(leastMapMM, heightMM/float64((len(homes)+1)/2))
	}
	var maps []paper.HTML
	for _, home := range homes {
		maps = append(maps, o.walkMap(widthMM, heightMM, home, ridesFrom[home]))
	}
	return paper.El("div.pair", maps)
}

func (o *Office) walkMap(widthMM, heightMM float64, home orb.Point, rides []ride) paper.HTML {
	const sameStopM = 15
	var inView orb.MultiPoint
	var routes []atlas.Route
	var marks []atlas.Mark
	for _, r := range rides {
		inView = append(inView, r.stop.At)
		if slices.ContainsFunc(marks, func(m atlas.Mark) bool { return geo.Distance(m.At, r.stop.At) < sameStopM }) {
			continue
		}
		label := o.Text("notice_stop")
		if slices.ContainsFunc(rides, func(other ride) bool { return geo.Distance(other.stop.At, r.stop.At) >= sameStopM }) {
			var times []string
			for _, other := range rides {
				if time := o.Time(other.stop.Arrive); geo.Distance(other.stop.At, r.stop.At) < sameStopM && !slices.Contains(times, time) {
					times = append(times, time)
				}
			}
			label += " " + listed(times)
		}
		marks = append(marks, atlas.Mark{At: r.stop.At, Text: label, Solid: true})
		if walk := o.walks[trip{r.Pupil, r.Journey}]; walk != nil {
			routes, inView = append(routes, atlas.Route{Line: walk.Line, Kind: atlas.OnFoot}), append(inView, walk.Line...)
		}
	}
	if p := o.pupil(rides[0].Pupil); o.hasHome(p) {
		place := cmp.Or(p.PlaceIn(rides[0].Journey), &model.Place{})
		street, _, _ := strings.Cut(place.Address, ",")
		marks, inView = append(marks, atlas.Mark{At: home, Text: cmp.Or(place.Name, street, o.Text("notice_home"))}), append(inView, home)
	}
	// A map fills the width of the page, so one that is drawn smaller has larger letters.
	const enlarged = 1.35
	m := o.newMap(o.Text("notice_walk_map"), widthMM/enlarged, heightMM/enlarged, inView)
	m.Routes, m.Marks = routes, marks
	return o.atlas.Draw(o.Style, m)
}
