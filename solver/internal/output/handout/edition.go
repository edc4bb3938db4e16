package handout

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"example.com/schoolrun/solver/internal/input/calendar"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Issue says where a plan stands among those that the office has published, and when it is handed out.
type Issue struct {
	// Published has the oldest first. Only the last two need their plans, and those need no lines.
	Published []Publication `json:"published,omitempty"`
	// UnixMs is the present time, and UTCOffsetMin the office's zone. Without them a sheet may have no date.
	UnixMs       float64 `json:"unix_ms,omitempty"`
	UTCOffsetMin int     `json:"utc_offset_min,omitempty"`
	// Week is the plan of which the office has a day or a variant, if it does. AsUsual then gives any
	// week's plan on that day with no variant, or nil.
	Week    *model.Plan                   `json:"-"`
	AsUsual func(*model.Plan) *model.Plan `json:"-"`
}

// Publication is a plan that families were told of, as the document has it.
//
//ts:name ToldPlan
type Publication struct {
	Plan     *model.Plan                 `json:"plan,omitempty"`
	Settings map[string]string           `json:"settings,omitempty"`
	DayBells map[string][]model.DayBells `json:"day_bells,omitzero"`
	UnixMs   float64                     `json:"unix_ms,omitempty"`
}

func (i Issue) dayOf(unixMs float64) time.Time {
	if unixMs == 0 {
		return time.Time{}
	}
	return time.UnixMilli(int64(unixMs)).UTC().Add(time.Duration(i.UTCOffsetMin) * time.Minute).Truncate(24 * time.Hour)
}

// edition is what tells one set of sheets from another.
type edition struct {
	version int
	// code changes with any bus, stop, pupil or printed time, so that two drafts of one version can be told apart.
	code string
	// from is zero if it is not known.
	from time.Time
	// before has the seats of the version before, or is nil. changed has the journeys that differ from it.
	before      map[totals.SeatKey]*model.Seat
	changed     map[trip]bool
	changedRuns map[string]bool
	// movedBells are by the id of the record.
	movedBells map[string][]totals.MovedBell
}

// Issued gives the office's sheets their version and date, and a version before to compare with.
func (o *Office) Issued(issue Issue) *Office {
	o.edition = o.editionOf(issue)
	return o
}

func (o *Office) editionOf(issue Issue) edition {
	e, earlier, issued := edition{version: 1, code: codeOf(cmp.Or(issue.Week, o.plan)), changed: map[trip]bool{}, changedRuns: map[string]bool{}, movedBells: map[string][]totals.MovedBell{}}, issue.Published, issue.UnixMs
	if last := len(earlier) - 1; last >= 0 && earlier[last].Plan != nil && codeOf(earlier[last].Plan) == e.code &&
		totals.MovedBells(o.district, earlier[last].DayBells, o.plan) == nil {
		earlier, issued = earlier[:last], cmp.Or(earlier[last].UnixMs, issued)
	}
	if e.version += len(earlier); issue.Week == nil && o.plan.Cover != nil {
		// A cover stands in for the latest version, and its own code tells it from that.
		e.version = max(1, len(earlier))
	}
	rules := &o.district.Rules
	// A date that is not one counts as none. Intake refuses it.
	e.from, _ = time.Parse(time.DateOnly, rules.ValidFrom)
	var known *model.Plan
	if last := len(earlier) - 1; last >= 0 {
		known = earlier[last].Plan
		for _, bell := range totals.MovedBells(o.district, earlier[last].DayBells, o.plan) {
			key := trip{bell.Pupil, bell.Journey}
			e.movedBells[bell.Pupil], e.changed[key], e.changedRuns[o.rides[key].Run] = append(e.movedBells[bell.Pupil], bell), true, true
		}
		if earlier[last].Settings["valid_from"] == rules.ValidFrom && e.from.Before(issue.dayOf(issued)) {
			// That was the date of the version before.
			e.from = time.Time{}
		}
	}
	if known = o.known(known, issue); known != nil {
		e.before = totals.Seats(known)
		e.note(totals.Changes(o.district, known, o.plan))
	}
	if e.from.IsZero() {
		e.from = issue.dayOf(issued)
		if first, _ := time.Parse(time.DateOnly, o.district.Calendar.First); first.After(e.from) {
			e.from = first
		}
	}
	return e
}

// known gives what families know for the office's days, or nil. A variant is compared with its own week.
func (o *Office) known(before *model.Plan, issue Issue) *model.Plan {
	switch {
	case issue.Week != nil && calendar.IsVariant(&o.district.Rules):
		return issue.AsUsual(issue.Week)
	case issue.Week != nil && before != nil:
		return issue.AsUsual(before)
	case o.plan.Day != "" || o.plan.Cover != nil:
		return nil
	}
	return before
}

func (e *edition) note(changes []model.JourneyChange) {
	for _, change := range changes {
		e.changed[trip{change.Pupil, change.Journey}] = true
		for _, seat := range []*model.Seat{change.Before, change.After} {
			if seat != nil {
				e.changedRuns[seat.Run] = true
			}
		}
	}
}

func codeOf(plan *model.Plan) string {
	const letters, length = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ", 4
	// A sum does not depend on the order of the runs.
	var sum uint64
	for _, run := range plan.Runs {
		hash := sha256.New()
		for _, v := range run.Visits {
			fmt.Fprintln(hash, run.Bus, v.Place, int(v.Arrive/60), int(v.Depart/60), slices.Sorted(slices.Values(v.Board)))
		}
		sum += binary.BigEndian.Uint64(hash.Sum(nil))
	}
	code := make([]byte, length)
	for i := range code {
		code[i], sum = letters[sum%uint64(len(letters))], sum/uint64(len(letters))
	}
	return string(code)
}

func (o *Office) districtLine() string {
	return paper.Dotted(o.district.Rules.DistrictName, o.district.Rules.DistrictPhone)
}

func (o *Office) versionText() string {
	return o.Text("notice_version", "version", o.edition.version, "code", o.edition.code)
}

func (o *Office) fromText() string {
	if o.edition.from.IsZero() || o.district.Rules.Date != "" || o.plan.Cover != nil {
		return ""
	}
	return o.Text("notice_from", "date", o.Date(o.edition.from))
}

// stamp stands in the heading of every sheet.
func (o *Office) stamp() paper.HTML {
	rules := &o.district.Rules
	return paper.El("div.stamp", paper.Unless("strong", rules.DistrictName), paper.Unless("p", rules.DistrictPhone),
		paper.El("p", paper.Dotted(o.versionText(), o.planDaysText())), paper.Unless("p", o.fromText()))
}

// newDocument gives staff's sheets the stamp at the foot of every page too.
func (o *Office) newDocument(titleCode string) *paper.Document {
	foot := paper.Dotted(o.districtLine(), o.versionText(), o.planDaysText(), o.fromText())
	return &paper.Document{Style: o.Style, Title: o.Text(titleCode), Foot: foot}
}
