// Package handout turns a school plan or collection rounds into what an office hands out: sheets
// for drivers, notices for families, arrival lists for schools and wall maps, and the same facts as
// tables and tracks. It takes any plan, and shows what that leaves out and the rules that it breaks.
package handout

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets/landmark"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Only narrows a hand-out or an export. An empty id leaves nothing out.
type Only struct {
	Bus    string `json:"bus,omitempty"`
	Pupil  string `json:"pupil,omitempty"`
	School string `json:"school,omitempty"`
	// Buses and Pupils are for more than one.
	Buses  []string `json:"buses,omitempty"`
	Pupils []string `json:"pupils,omitempty"`
	// Changed keeps the runs and the pupils that one day's cover has changed, or else that differ from the version before.
	Changed bool `json:"changed,omitempty"`
}

// IsWhole reports whether nothing is left out.
func (only Only) IsWhole() bool {
	return only.School == "" && only.BusIDs() == nil && only.PupilIDs() == nil && !only.Changed
}

// BusIDs gives Bus and Buses as one list, or nil.
func (only Only) BusIDs() []string { return together(only.Bus, only.Buses) }

// PupilIDs gives Pupil and Pupils as one list, or nil.
func (only Only) PupilIDs() []string { return together(only.Pupil, only.Pupils) }

func together(id string, ids []string) []string {
	if id == "" && len(ids) == 0 {
		return nil
	} else if id == "" {
		return ids
	}
	return append([]string{id}, ids...)
}

func isAmong(wanted []string, id string) bool { return wanted == nil || slices.Contains(wanted, id) }

// Office has a plan with all that is needed to write about it.
type Office struct {
	writer
	plan      *model.Plan
	faults    []model.Fault
	landmarks *landmark.Index

	pupils     map[string]*model.Pupil
	schools    map[string]*model.School
	stops      map[string]*model.Stop
	buses      map[string]*model.Bus
	badges     map[string]string
	runs       map[string]*model.Run
	days       []busDay
	rides      map[trip]ride
	walks      map[trip]*model.Walk
	walkers    map[string]bool
	approaches map[trip]model.Approach
	reasons    map[string]model.Message
	// guessed has the children's ids, each with the key of a place whose position is a guess, or with none for the home.
	guessed map[[2]string]bool
	edition edition
	duties  *Duties
	// records has, for each child, their own record and then those of their other places.
	records   map[string][]*model.Pupil
	otherDays []otherDay
	// keepsToOwnBus leaves out whom a pupil is kept apart from, who rides another bus.
	keepsToOwnBus bool
	// These are filled as they are asked for.
	isPublic   map[string]bool
	identities [][]string
}

type busDay struct {
	bus  string
	runs []*model.Run
}

type trip struct {
	pupil   string
	journey model.Period
}

type ride struct {
	totals.Ride
	run *model.Run
	// stop and school are the visits at the ride's two ends.
	stop, school *model.Visit
}

func journeys() []model.Period { return []model.Period{model.Morning, model.Afternoon} }

// New makes an office. openStreetMap says whether the streets must be credited.
func New(style paper.Style, district *locality.District, plan *model.Plan, judge Judge, openStreetMap bool) *Office {
	return newOffice(newWriter(style, district, openStreetMap), landmark.New(district), plan, judge)
}

func newOffice(w writer, landmarks *landmark.Index, plan *model.Plan, judge Judge) *Office {
	district, plan := w.district, asFiled(plan)
	o := &Office{
		writer: w, plan: plan, faults: judge.Plan(plan), approaches: byTrip(judge.Approaches(plan)),
		pupils:  byID(district.Pupils, func(p *model.Pupil) string { return p.ID }),
		schools: byID(district.Schools, func(s *model.School) string { return s.ID }),
		stops:   byID(district.Stops, func(s *model.Stop) string { return s.ID }),
		buses:   byID(district.Buses, func(b *model.Bus) string { return b.ID }),
		runs:    byID(plan.Runs, func(r *model.Run) string { return r.ID }),
		rides:   map[trip]ride{}, walks: map[trip]*model.Walk{}, walkers: map[string]bool{}, reasons: map[string]model.Message{},
		landmarks: landmarks, records: map[string][]*model.Pupil{}, isPublic: map[string]bool{}, guessed: map[[2]string]bool{},
	}
	for _, match := range district.AddressMatches {
		if match.Kind == "pupil" && match.Guess != nil {
			o.guessed[[2]string{match.ID, match.Place}] = true
		}
	}
	for i := range district.Pupils {
		p := &district.Pupils[i]
		o.records[p.Person()] = append(o.records[p.Person()], p)
	}
	o.findDays()
	o.findRides()
	o.edition = o.editionOf(Issue{})
	for i, walk := range plan.Walks {
		for _, journey := range journeys() {
			if walk.Journey == "" || walk.Journey == journey {
				o.walks[trip{walk.Pupil, journey}] = &plan.Walks[i]
			}
		}
	}
	for _, walker := range plan.Walkers {
		o.walkers[walker.Pupil] = true
	}
	for _, unserved := range plan.Unserved {
		o.reasons[unserved.Pupil] = unserved.Reason
	}
	return o
}

func byID[T any](list []T, id func(*T) string) map[string]*T {
	found := make(map[string]*T, len(list))
	for i := range slices.Backward(list) {
		found[id(&list[i])] = &list[i]
	}
	return found
}

// asFiled copies a plan with no more decimals than its file has, so that a plan in the page and
// the file that was downloaded from it give the same bytes.
func asFiled(given *model.Plan) *model.Plan {
	plan := *given
	plan.Runs, plan.Walks = slices.Clone(plan.Runs), slices.Clone(plan.Walks)
	for i := range plan.Runs {
		run := &plan.Runs[i]
		run.Km, run.Line, run.Visits = units.Round(run.Km, 3), filedLine(run.Line), slices.Clone(run.Visits)
		for k := range run.Visits {
			run.Visits[k].At = filedPoint(run.Visits[k].At)
		}
	}
	for i := range plan.Walks {
		plan.Walks[i].Metres, plan.Walks[i].Line = units.Round(plan.Walks[i].Metres, 1), filedLine(plan.Walks[i].Line)
	}
	return &plan
}

func filedPoint(p orb.Point) orb.Point {
	return orb.Point{units.Round(p[0], 7), units.Round(p[1], 7)}
}

func filedLine(given orb.LineString) (filed orb.LineString) {
	for _, p := range given {
		filed = append(filed, filedPoint(p))
	}
	return filed
}

func (o *Office) findDays() {
	dayOf := map[string]int{}
	for i := range o.plan.Runs {
		run := &o.plan.Runs[i]
		if _, known := dayOf[run.Bus]; !known {
			dayOf[run.Bus], o.days = len(o.days), append(o.days, busDay{bus: run.Bus})
		}
		day := &o.days[dayOf[run.Bus]]
		day.runs = append(day.runs, run)
	}
	for _, day := range o.days {
		slices.SortStableFunc(day.runs, func(a, b *model.Run) int { return cmp.Compare(a.Start, b.Start) })
	}
	o.badges = o.busBadges()
}

func (o *Office) findRides() {
	for _, found := range totals.Rides(o.plan) {
		r := ride{Ride: found, run: o.runs[found.Run]}
		for i := range r.run.Visits {
			visit := &r.run.Visits[i]
			if visit.Depart == r.Depart && slices.Contains(visit.Board, r.Pupil) {
				r.stop = visit
			}
			if visit.Arrive == r.Arrive && slices.Contains(visit.Alight, r.Pupil) {
				r.school = visit
			}
		}
		if r.Journey == model.Afternoon {
			r.stop, r.school = r.school, r.stop
		}
		if r.stop != nil && r.school != nil {
			o.rides[trip{r.Pupil, r.Journey}] = r
		}
	}
}

// pupil stands in for a pupil whom the plan names and the register lacks.
func (o *Office) pupil(id string) *model.Pupil {
	if known := o.pupils[id]; known != nil {
		return known
	}
	return &model.Pupil{ID: id}
}

func nameOf(p *model.Pupil) string { return cmp.Or(p.Name, p.Person()) }

func (o *Office) schoolName(id string) string {
	if school := o.schools[id]; school != nil {
		return cmp.Or(school.Name, id)
	}
	return id
}

func (o *Office) periodName(period model.Period) string { return o.Text("sheet_" + string(period)) }

// misses reports whether the pupil needs a journey and has no bus for it.
func (o *Office) misses(p *model.Pupil, journey model.Period) bool {
	_, rides := o.rides[trip{p.ID, journey}]
	return !rides && !o.walkers[p.ID] && o.district.Rules.Wants(p, journey)
}

// reasonFor says why a pupil misses a journey.
func (o *Office) reasonFor(p *model.Pupil) string {
	if reason, given := o.reasons[p.ID]; given {
		return o.Say(reason)
	}
	return o.Text("sheet_not_in_plan")
}

// unserved lists the pupils who miss a journey, of one school or of all.
func (o *Office) unserved(school string) (pupils []*model.Pupil) {
	for i := range o.district.Pupils {
		p := &o.district.Pupils[i]
		if matches(school, p.School) && (o.misses(p, model.Morning) || o.misses(p, model.Afternoon)) {
			pupils = append(pupils, p)
		}
	}
	return pupils
}

func matches(wanted, id string) bool { return wanted == "" || wanted == id }

func (o *Office) keepsRun(only Only, run *model.Run) bool {
	pupils := only.PupilIDs()
	carries := func(v model.Visit) bool {
		return slices.ContainsFunc(v.Board, func(id string) bool { return slices.Contains(pupils, o.pupil(id).Person()) })
	}
	return isAmong(only.BusIDs(), run.Bus) && (!only.Changed || o.isChanged(run)) &&
		(only.School == "" || slices.ContainsFunc(run.Visits, func(v model.Visit) bool { return v.Place == only.School })) &&
		(pupils == nil || slices.ContainsFunc(run.Visits, carries))
}

func (o *Office) keepsPupil(only Only, p *model.Pupil) bool {
	buses := only.BusIDs()
	return isAmong(only.PupilIDs(), p.Person()) && matches(only.School, p.School) && (!only.Changed || o.hasNews(p)) &&
		(buses == nil || slices.ContainsFunc(journeys(), func(journey model.Period) bool {
			r, rides := o.rides[trip{p.ID, journey}]
			return rides && slices.Contains(buses, r.run.Bus)
		}))
}

// keptRuns lists runs by bus and then by time.
func (o *Office) keptRuns(only Only) (runs []*model.Run) {
	for _, day := range o.days {
		for _, run := range day.runs {
			if o.keepsRun(only, run) {
				runs = append(runs, run)
			}
		}
	}
	return runs
}
