//go:build !core

package solver

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"sort"

	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/output/accounts"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func (s *Session) report(request requests.ReportRequest, _ []byte) (requests.ReportReply, error) {
	town, plan, err := s.givenPlan(request.Plan)
	if err != nil {
		return requests.ReportReply{}, err
	}
	if (plan.Day != "" || plan.Cover != nil) && town.district.Day == nil && town.district.Rules.Day == "" {
		return requests.ReportReply{}, refusal("report_plan_of_one_day", nil)
	}
	shown, err := town.dayOf(plan)
	if err != nil {
		return requests.ReportReply{}, err
	}
	office := func(style paper.Style) accounts.Office {
		return handout.New(style, town.district, shown, town.checker(), town.openStreetMap).Issued(request.Issue).ForReports()
	}
	return request.Write(accounts.Source{
		Plan: shown, District: town.district, Office: office, DayOf: newYear(town, plan).dayOf, WalksTo: town.network().WalksTo,
	})
}

// year gives the plain days of a plan. A day is slow to work out, so those that must be alike share one.
type year struct {
	town                     *schoolTask
	plan                     *model.Plan
	changes, changesOfStreet []string
	// bySpell is by the place of a day in its fortnight and among the changes, and byWork by what it asks of the buses.
	bySpell, byWork map[string]*accounts.Day
}

func newYear(town *schoolTask, plan *model.Plan) *year {
	y := &year{town: town, plan: plan, bySpell: map[string]*accounts.Day{}, byWork: map[string]*accounts.Day{}}
	y.changes, y.changesOfStreet = calendar.Changes(town.district, town.edits)
	return y
}

// dayOf takes a date, or else a weekday and its week.
func (y *year) dayOf(date, weekday, week string) (_ *accounts.Day, err error) {
	passed := func(changes []string) int {
		return sort.Search(len(changes), func(i int) bool { return changes[i] > date })
	}
	d, town := y.town.district, y.town
	if date != "" {
		weekday, week = calendar.WeekdayOf(date), calendar.WeekOf(date, d.Rules.WeekA)
	}
	isPlain := !d.Week.Differs && !slices.ContainsFunc(d.Pupils, func(p model.Pupil) bool { return p.Riding != nil }) && len(y.changes)+len(y.changesOfStreet) == 0
	spell := fmt.Sprint(weekday, week, passed(y.changes), passed(y.changesOfStreet))
	if day := y.bySpell[spell]; day != nil {
		return day, nil
	}
	if !isPlain {
		if town, err = town.on(map[string]string{"date": date, "day": weekday, "week": week}); err != nil {
			return nil, err
		}
	}
	work := fmt.Sprintf("%d %x", passed(y.changesOfStreet), workOf(town.district))
	if y.byWork[work] == nil {
		plan, err := town.dayOf(y.plan)
		if err != nil {
			return nil, err
		}
		y.byWork[work] = &accounts.Day{District: town.district, Plan: plan}
	}
	y.bySpell[spell] = y.byWork[work]
	return y.byWork[work], nil
}

// workOf sums up all that a day's district has by its date.
func workOf(d *locality.District) []byte {
	hash := sha256.New()
	for i := range d.Pupils {
		if p := &d.Pupils[i]; p.Riding != nil {
			fmt.Fprintln(hash, p.ID, p.Riding.Morning.Days != 0, p.Riding.Morning.Record, p.Riding.Afternoon.Days != 0, p.Riding.Afternoon.Record)
		}
	}
	for _, school := range d.Schools {
		fmt.Fprintln(hash, school.Start, school.End)
	}
	for _, bus := range d.Buses {
		fmt.Fprintln(hash, bus.Status)
	}
	return hash.Sum(nil)
}
