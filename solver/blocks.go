package solver

import (
	"example.com/schoolrun/solver/internal/blocks"
	"example.com/schoolrun/solver/internal/blocks/timetable"
	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// JobTimetable chains the trips of a timetable into bus days. Its settings are in docs/reference/settings.md.
const JobTimetable Job = "timetable"

// Blocks is the checked schedule for a timetable.
type Blocks struct {
	Timetable *model.Timetable
	Schedule  *model.Schedule
	// FewestBuses is what the timetable needs with no trip moved.
	FewestBuses int
	// Own is the operator's own blocks under the same rules, or nil if the timetable names none.
	Own *model.Schedule
	// Notes say what was assumed: the date, the garage and the source of the driving times.
	Notes    []model.Message
	Warnings []model.Problem
	// Proof sets the schedule of a published method against the optimum. It is nil for the default one.
	Proof *model.Proof

	day *timetable.Day
}

// Blocks chains the trips of the session's timetable: the fewest buses, then the least cost. It is
// exact, so it takes no budget.
func (s *Session) Blocks() (*Blocks, error) { return s.BlocksBy("") }

// BlocksBy is [Session.Blocks] by one of [Session.Methods], or by the default one for the empty name.
func (s *Session) BlocksBy(method string) (result *Blocks, err error) {
	defer guard(&err)
	work, isTimetable := s.task().(*timetableTask)
	if !isTimetable {
		return nil, refusal("timetable_no_trips_file", nil)
	}
	if err := errorIfFatal(work.found); err != nil {
		return nil, err
	}
	if err := vetMethod(work, method); err != nil {
		return nil, err
	}
	return work.blocks(method)
}

func (t *timetableTask) blocks(method string) (*Blocks, error) {
	if result := t.results[method]; result != nil {
		return result, nil
	}
	day := t.day
	result := &Blocks{Timetable: day.Timetable, Notes: day.Notes, Warnings: t.found, day: day}
	if method == "" {
		result.Schedule, result.FewestBuses = blocks.Plan(day.Timetable, day.Rules)
	} else {
		result.Schedule, result.FewestBuses, result.Proof = blocks.PlanBy(method, day.Timetable, day.Rules)
	}
	schedule := result.Schedule
	if most := day.Rules.Buses; most > 0 && schedule.Totals.Buses > most {
		return nil, refusal("blocks_too_few_buses", model.Values{"buses": most, "least": schedule.Totals.Buses})
	}
	if faults := check.Blocks(day.Timetable, day.Rules, schedule); len(faults) > 0 {
		return nil, &Error{[]model.Problem{fatal("", "blocks_failed_check", nil), {Message: faults[0].Message, Fatal: true}}}
	}
	var own []string
	for _, trip := range day.Trips {
		own = append(own, trip.OwnBlock)
	}
	result.Own, t.results[method] = blocks.Given(day.Timetable, day.Rules, own), result
	return result, nil
}

// CSV gives the blocks as a table, with a row for each trip in working order.
func (b *Blocks) CSV() File { return File{"blocks.csv", b.day.CSV(b.Schedule)} }

// Feed gives the GTFS feed with block_id filled in. It fails if the timetable was not a feed.
func (b *Blocks) Feed() (file File, err error) {
	defer guard(&err)
	data, found := b.day.Feed(b.Schedule)
	if err := errorIfFatal(found); err != nil {
		return File{}, err
	}
	return File{"blocks-" + b.day.Date + ".zip", data}, nil
}

// view is the reply to the request "blocks".
func (b *Blocks) view() requests.BlocksResult {
	drawn := []*model.Schedule{b.Schedule}
	if b.Own != nil {
		drawn = append(drawn, b.Own)
	}
	return requests.BlocksResult{
		Job: string(JobTimetable), TimetableView: requests.ViewOfDay(b.day), Trips: b.day.Trips, Schedule: *b.Schedule,
		FewestBuses: b.FewestBuses, Own: b.Own, Paths: b.day.Paths(drawn...), Proof: b.Proof,
	}
}

func (s *Session) blocks(requests.None, []byte) (requests.BlocksResult, error) {
	result, err := s.Blocks()
	if err != nil {
		return requests.BlocksResult{}, err
	}
	return result.view(), nil
}
