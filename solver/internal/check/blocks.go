package check

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Blocks judges a schedule by its timetable and rules. It follows each bus through its day, and
// shares no code with the chaining.
func Blocks(timetable *model.Timetable, rules model.BlockRules, schedule *model.Schedule) []model.Fault {
	a := &blockAudit{
		Timetable: timetable, rules: rules, stayS: max(rules.GarageStayS, rules.LayoverS),
		movedS: map[int]int{}, timesRun: make([]int, len(timetable.Trips)), followedBy: map[int]string{},
	}
	for _, move := range schedule.Moves {
		a.movedS[move.Trip] += move.ByS
	}
	for _, block := range schedule.Blocks {
		a.follow(block)
	}
	a.block = ""
	for index, trip := range a.Trips {
		if times := a.timesRun[index]; times != 1 {
			a.fault("block_trip_count", model.Values{"trip": trip.ID, "count": times})
		} else if trip.Next != "" && a.followedBy[index] != trip.Next {
			a.fault("block_link_broken", model.Values{"before": trip.ID, "trip": trip.Next})
		}
	}
	if rules.Buses > 0 && len(schedule.Blocks) > rules.Buses {
		a.fault("block_too_many_buses", model.Values{"buses": len(schedule.Blocks), "most": rules.Buses})
	}
	if a.faults == nil && !a.agreesWith(schedule.Totals) {
		a.fault("block_totals_wrong", model.Values{})
	}
	return a.faults
}

type blockAudit struct {
	*model.Timetable
	rules    model.BlockRules
	stayS    int
	movedS   map[int]int
	timesRun []int
	totals   model.BlockTotals
	block    string
	faults   []model.Fault
	// followedBy has the id of the trip that each one's bus runs next.
	followedBy map[int]string
}

func (a *blockAudit) fault(code string, values model.Values) {
	values["block"] = a.block
	a.faults = append(a.faults, model.Fault{Message: model.Message{Code: code, Values: values}, Bus: a.block})
}

func (a *blockAudit) follow(block model.Block) {
	a.block = block.ID
	a.totals.Buses++
	at, previous := a.Garage, -1
	for k, activity := range block.Activities {
		// A trip that starts before its bus is there is a fault of its own.
		onTime := k == 0 || activity.Start == block.Activities[k-1].End || previous >= 0 && activity.Kind == model.OnTrip
		if activity.From != at || !onTime || !a.possible(activity) && !a.joinsLinkedTrips(block.Activities, k) {
			a.fault("block_broken", model.Values{"step": k + 1})
			return
		}
		at = activity.To
		a.count(activity)
		if activity.Kind == model.OnTrip {
			if previous >= 0 {
				a.judgeLink(block.Activities[previous : k+1])
			}
			previous = k
		}
	}
	if at != a.Garage || previous < 0 {
		a.fault("block_broken", model.Values{"step": len(block.Activities)})
	}
}

// possible holds an activity against the timetable.
func (a *blockAudit) possible(activity model.Activity) bool {
	seconds := int(activity.End - activity.Start)
	if seconds < 0 || activity.To < 0 || activity.To >= len(a.Terminals) {
		return false
	}
	switch activity.Kind {
	case model.OnTrip:
		if activity.Trip < 0 || activity.Trip >= len(a.Trips) {
			return false
		}
		trip, by := a.Trips[activity.Trip], model.Clock(a.movedS[activity.Trip])
		return activity.From == trip.From && activity.To == trip.To && activity.Start >= 0 &&
			activity.Start == trip.Depart+by && activity.End == trip.Arrive+by
	case model.DrivingEmpty:
		return seconds == a.Drive(activity.From, activity.To)
	case model.Waiting:
		return activity.To == activity.From
	case model.InGarage:
		return activity.To == activity.From && activity.To == a.Garage
	}
	return false
}

// joinsLinkedTrips reports whether an activity is a drive that fills the gap between two linked trips.
// The timetable vouches for it, if the driving times allow no such drive.
func (a *blockAudit) joinsLinkedTrips(day []model.Activity, k int) bool {
	isTrip := func(k int) bool { return k >= 0 && k < len(day) && day[k].Kind == model.OnTrip && a.possible(day[k]) }
	drive := day[k]
	if drive.Kind != model.DrivingEmpty || !isTrip(k-1) || !isTrip(k+1) || drive.To != day[k+1].From {
		return false
	}
	next, usualS := a.Trips[day[k-1].Trip].Next, a.Drive(drive.From, drive.To)
	return next != "" && next == a.Trips[day[k+1].Trip].ID && drive.End >= drive.Start &&
		(usualS == model.NoDrive || usualS > int(drive.End-drive.Start))
}

func (a *blockAudit) count(activity model.Activity) {
	seconds := int(activity.End - activity.Start)
	switch activity.Kind {
	case model.OnTrip:
		a.totals.Trips++
		a.timesRun[activity.Trip]++
	case model.DrivingEmpty:
		a.totals.EmptyS += seconds
	case model.Waiting:
		a.totals.WaitingS += seconds
	case model.InGarage:
		a.totals.GarageReturns++
		a.totals.GarageS += seconds
	}
}

// judgeLink takes two trips with all that lies between them.
func (a *blockAudit) judgeLink(link []model.Activity) {
	first, last, between := link[0], link[len(link)-1], link[1:len(link)-1]
	before, after := a.Trips[first.Trip], a.Trips[last.Trip]
	values := func() model.Values { return model.Values{"before": before.ID, "trip": after.ID} }
	gapS, drivingS, standingS, viaGarage := int(last.Start-first.End), 0, a.rules.LayoverS, false
	for _, activity := range between {
		switch activity.Kind {
		case model.DrivingEmpty:
			drivingS += int(activity.End - activity.Start)
		case model.InGarage:
			standingS, viaGarage = a.stayS, true
		}
	}
	a.followedBy[first.Trip] = after.ID
	linked := before.Next != "" && before.Next == after.ID
	if linked {
		standingS = 0
	}
	switch {
	case before.Vehicle != after.Vehicle:
		a.fault("block_mixed_vehicles", values())
	case linked && (viaGarage || a.movedS[first.Trip] != a.movedS[last.Trip]):
		a.fault("block_link_broken", values())
	case gapS < drivingS+standingS:
		late := values()
		late["minutes"] = float64(drivingS+standingS-gapS) / 60
		a.fault("block_late", late)
	case link[len(link)-2].End != last.Start:
		a.fault("block_gap_unexplained", values())
	case !linked && !viaGarage && gapS >= a.Drive(before.To, a.Garage)+a.stayS+a.Drive(a.Garage, after.From):
		a.fault("block_garage_skipped", values())
	}
	if !viaGarage && slices.ContainsFunc(a.rules.Preferred, func(p model.Preference) bool {
		return slices.Contains(p.From, before.Line) && slices.Contains(p.To, after.Line)
	}) {
		a.totals.PreferredLinks++
	}
}

func (a *blockAudit) agreesWith(claimed model.BlockTotals) bool {
	paidWaitS := a.totals.WaitingS + a.totals.GarageReturns*a.stayS
	cost := (a.rules.EmptyCostPerMin*float64(a.totals.EmptyS) + a.rules.WaitCostPerMin*float64(paidWaitS)) / 60
	a.totals.Cost = claimed.Cost
	return a.totals == claimed && math.Abs(cost-claimed.Cost) < 0.01
}
