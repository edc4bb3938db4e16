package handout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/model"
)

// Families writes a notice for each family, in the order of the register. Nothing in a notice
// tells of a child of another family: it shows no route, and no text that was written for staff.
func (o *Office) Families(only Only) *paper.Document {
	d := &paper.Document{Style: o.Style, Title: o.Text("sheet_families")}
	flagged := map[[2]string]bool{}
	for _, fault := range o.faults {
		flagged[[2]string{fault.Run, fault.Pupil}] = true
	}
	for _, family := range o.families() {
		if slices.ContainsFunc(family, func(p *model.Pupil) bool { return o.keepsPupil(only, p) }) {
			o.addNotice(d, family, flagged)
		}
	}
	return d
}

// families groups the pupils whom the plan concerns.
func (o *Office) families() [][]*model.Pupil {
	var concerned []*model.Pupil
	for i := range o.district.Pupils {
		p := &o.district.Pupils[i]
		if slices.ContainsFunc(journeys(), func(journey model.Period) bool { return o.concerns(p, journey) }) {
			concerned = append(concerned, p)
		}
	}
	return households(concerned)
}

// households groups pupils by family. A block of flats is one point on the map, so pupils are of
// one family only if they also share an address, a guardian and a phone number.
func households(pupils []*model.Pupil) (families [][]*model.Pupil) {
	type household struct {
		home                     orb.Point
		address, guardian, phone string
	}
	indexOf := map[household]int{}
	for _, p := range pupils {
		digits := strings.Join(strings.FieldsFunc(p.Phone, func(r rune) bool { return !unicode.IsDigit(r) }), "")
		key := household{p.Home, phrase(p.Address), phrase(p.Guardian), digits}
		if index, known := indexOf[key]; known {
			families[index] = append(families[index], p)
			continue
		}
		// Registers are full of "not given" and 0000-0000, which are nobody's.
		isPhone := len(digits) >= 7 && len(slices.Compact([]byte(digits))) > 3
		isParent := len(strings.Fields(key.guardian)) > 1 && sharesWord(key.guardian, phrase(p.Name))
		if p.Home != (orb.Point{}) && (isPhone || isParent) {
			indexOf[key] = len(families)
		}
		families = append(families, []*model.Pupil{p})
	}
	return families
}

func (o *Office) concerns(p *model.Pupil, journey model.Period) bool {
	_, rides := o.rides[trip{p.ID, journey}]
	return rides || o.district.Rules.Wants(p, journey)
}

func (o *Office) addNotice(d *paper.Document, family []*model.Pupil, flagged map[[2]string]bool) {
	var names []string
	var parts []paper.HTML
	rides := false
	for _, p := range family {
		names = append(names, nameOf(p))
		var halves []paper.HTML
		for _, journey := range journeys() {
			if o.concerns(p, journey) && (!o.walkers[p.ID] || halves == nil) {
				halves = append(halves, o.journeyPart(p, journey, flagged))
				rides = rides || o.rides[trip{p.ID, journey}].run != nil
			}
		}
		title := paper.Dotted(o.schoolName(p.School), o.onDays(p))
		if len(family) > 1 {
			title = paper.Dotted(nameOf(p), title)
		}
		parts = append(parts, paper.El("h2", title), paper.El("div.pair", halves))
	}
	if rides {
		parts = append(parts, paper.El("p.lead", o.Text("sheet_be_early")), o.walkMaps(d, family))
	}
	// A notice for several children may run to a second page, which must go in the same envelope.
	runningHead := ""
	if len(family) > 1 {
		runningHead = listed(names)
	}
	d.Add(runningHead, paper.Heading(o.Text("sheet_family"), listed(names), paper.Dotted(family[0].Guardian, family[0].Address)), parts)
}

func (o *Office) journeyPart(p *model.Pupil, journey model.Period, flagged map[[2]string]bool) paper.HTML {
	head := paper.El("h3", o.Text("sheet_journey_"+string(journey)))
	r, rides := o.rides[trip{p.ID, journey}]
	switch {
	case !rides && o.walkers[p.ID]:
		return paper.El("p.lead", o.Text("sheet_family_walks"))
	case !rides:
		return paper.El("div", head, paper.Warning(o.Text("sheet_family_unserved")))
	}
	fact := func(code string, parts ...any) paper.HTML {
		return paper.El("div", paper.El("dt", o.Text(code)), paper.El("dd", parts...))
	}
	name, where := o.publicName(r.stop.Place), o.location(r.stop.At)
	if strings.HasPrefix(where, name) {
		name, where = where, ""
	}
	facts := []paper.HTML{fact("column_bus", busName(r.run.Bus)), fact("column_stop", name, paper.Unless("p.note", where), paper.Unless("p.note", o.stopNote(r.stop.Place)))}
	if journey == model.Morning {
		facts = append(facts, fact("sheet_at_stop", o.Time(r.stop.Arrive)), fact("sheet_at_school", o.Time(r.Arrive)))
	} else {
		facts = append(facts, fact("sheet_leaves_school", o.Time(r.Depart)), fact("sheet_at_stop", o.Time(r.Arrive)))
	}
	facts = append(facts, fact("column_ride", o.Minutes(r.Seconds)))
	if walk := o.walkText(p, r); walk != "" {
		var crossing paper.HTML
		if o.approaches[trip{p.ID, journey}].Crosses {
			crossing = paper.El("p.note", o.Text("sheet_family_crosses"))
		}
		facts = append(facts, fact("column_walk", walk, crossing))
	}
	var warning paper.HTML
	if flagged[[2]string{r.Run, p.ID}] || flagged[[2]string{r.Run, ""}] || flagged[[2]string{"", p.ID}] {
		warning = paper.Warning(o.Text("sheet_family_fault"))
	}
	return paper.El("div", head, paper.El("dl", facts), warning)
}

// walkText is empty for a pupil whose home is not known.
func (o *Office) walkText(p *model.Pupil, r ride) string {
	const doorM = 60
	home := p.HomeIn(r.Journey)
	switch walk := o.walks[trip{p.ID, r.Journey}]; {
	case walk != nil:
		return o.Distance(walk.Metres)
	case !o.hasHome(p):
		return ""
	case geo.Distance(home, r.stop.At) <= doorM:
		return o.Text("sheet_at_door")
	}
	return o.Text("sheet_straight_line", "distance", o.Distance(geo.Distance(home, r.stop.At)))
}

func (o *Office) hasHome(p *model.Pupil) bool { return p.Home != orb.Point{} && !o.isCounted(p) }

// walkMaps draws a map for each home of the family, with its stops and the walks to them.
func (o *Office) walkMaps(d *paper.Document, family []*model.Pupil) paper.HTML {
	var homes []orb.Point
	ridesFrom := map[orb.Point][]ride{}
	for _, p := range family {
		for _, journey := range journeys() {
			if r, rides := o.rides[trip{p.ID, journey}]; rides {
				home := p.HomeIn(journey)
				if ridesFrom[home] == nil {
					homes = append(homes, home)
				}
				ridesFrom[home] = append(ridesFrom[home], r)
			}
		}
	}
	widthMM, heightMM := d.Room()
	// The facts of each child take about a quarter of a page.
	heightMM *= [...]float64{0.38, 0.22, 0.4}[min(len(family), 3)-1] / min(float64(len(homes)), 1.6)
	var maps paper.HTML
	for _, home := range homes {
		maps += o.walkMap(widthMM, heightMM, home, ridesFrom[home])
	}
	return maps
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
		label := o.Text("column_stop")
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
	if o.hasHome(o.pupil(rides[0].Pupil)) {
		marks, inView = append(marks, atlas.Mark{At: home, Text: o.Text("sheet_home")}), append(inView, home)
	}
	// A map fills the width of the page, so one that is drawn smaller has larger letters.
	const enlarged = 1.35
	m := o.newMap(o.Text("sheet_walk_map"), widthMM/enlarged, heightMM/enlarged, inView)
	m.Routes, m.Marks = routes, marks
	return o.atlas.Draw(o.Style, m)
}
