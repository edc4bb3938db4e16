package blocks

import (
	"math"
	"strconv"

	"example.com/schoolrun/solver/model"
)

// layOut fills in what each bus does between its trips, and sums it up.
func (l *linker) layOut(trips []model.Trip, chains [][]int) *model.Schedule {
	schedule := &model.Schedule{Totals: model.BlockTotals{Buses: len(chains)}}
	totals := &schedule.Totals
	for number, chain := range chains {
		first := &trips[chain[0]]
		d := day{linker: l, totals: totals, at: l.Garage, now: first.Depart - model.Clock(l.pullOutS(first.From))}
		d.drive(first.From)
		for position, index := range chain {
			trip := &trips[index]
			if position > 0 {
				d.connect(&trips[chain[position-1]], trip)
			}
			d.now = trip.Depart
			d.add(model.OnTrip, trip.To, trip.Arrive, index)
			totals.Trips++
		}
		d.drive(l.Garage)
		schedule.Blocks = append(schedule.Blocks, model.Block{ID: strconv.Itoa(number + 1), Activities: d.activities})
	}
	totals.Cost = inUnits(l.costOf(*totals))
	return schedule
}

func (l *linker) costOf(totals model.BlockTotals) int64 {
	w := l.costWeights()
	return w.empty*int64(totals.EmptyS) + w.wait*int64(totals.WaitingS+totals.GarageReturns*l.stayS)
}

// inUnits gives a cost as the rules count it, to two decimals.
func inUnits(cost int64) float64 { return math.Round(float64(cost)*100/costScale) / 100 }

// day follows one bus.
type day struct {
	*linker
	totals     *model.BlockTotals
	activities []model.Activity
	at         int
	now        model.Clock
}

func (d *day) add(kind model.ActivityKind, to int, end model.Clock, trip int) {
	d.activities = append(d.activities, model.Activity{Kind: kind, Start: d.now, End: end, From: d.at, To: to, Trip: trip})
	d.at, d.now = to, end
}

func (d *day) drive(to int) {
	if to != d.at {
		seconds := d.Drive(d.at, to)
		d.totals.EmptyS += seconds
		d.add(model.DrivingEmpty, to, d.now+model.Clock(seconds), -1)
	}
}

func (d *day) connect(before, after *model.Trip) {
	if before.Next != "" && before.Next == after.ID {
		d.carryOn(before, after)
		return
	}
	if d.lateS(before, after) > 0 {
		d.totals.LateLinks++
	}
	_, longS := d.gaps(before.To, after.From)
	if int(after.Depart-before.Arrive) >= longS || d.Drive(before.To, after.From) == model.NoDrive {
		d.drive(d.Garage)
		leave := max(d.now, after.Depart-model.Clock(d.pullOutS(after.From)))
		d.totals.GarageReturns++
		d.totals.GarageS += int(leave - d.now)
		d.add(model.InGarage, d.Garage, leave, -1)
		d.drive(after.From)
		return
	}
	d.drive(after.From)
	d.await(before, after)
}

// carryOn joins two linked trips. The timetable says that the gap is enough, whatever the drive is thought to take.
func (d *day) carryOn(before, after *model.Trip) {
	if driveS := d.Drive(d.at, after.From); driveS != model.NoDrive && d.now+model.Clock(driveS) <= after.Depart {
		d.drive(after.From)
	} else {
		d.totals.EmptyS += int(after.Depart - d.now)
		d.add(model.DrivingEmpty, after.From, after.Depart, -1)
	}
	d.await(before, after)
}

func (d *day) await(before, after *model.Trip) {
	if d.bonus[d.groupOf[before.Line]][d.groupOf[after.Line]] > 0 {
		d.totals.PreferredLinks++
	}
	if d.now < after.Depart {
		d.totals.WaitingS += int(after.Depart - d.now)
		d.add(model.Waiting, after.From, after.Depart, -1)
	}
}
