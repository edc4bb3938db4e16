package collect

import (
	"slices"
	"strconv"

	"example.com/schoolrun/solver/model"
)

// bookings say which circuits have each truck, by its name. Circuits may share one if their shifts never meet.
type bookings struct {
	work    *Work
	holders map[string][]*Work
}

func (w *Work) newBookings() *bookings { return &bookings{w, map[string][]*Work{}} }

// truckName counts a kind's trucks from 1.
func (w *Work) truckName(kind int32, number int) string {
	if number == 1 && w.Trucks[kind].Count == 1 && !w.Rules.ChooseFleet {
		return w.Trucks[kind].ID
	}
	return w.Trucks[kind].ID + "#" + strconv.Itoa(number)
}

const (
	dayS       = 24 * 3600
	fortnightS = 14 * dayS
)

// meets reports whether two circuits' shifts are ever under way at once. One may run into the next day.
func (w *Work) meets(other *Work) bool {
	for _, start := range w.shiftStarts() {
		for _, otherStart := range other.shiftStarts() {
			if laterS := (otherStart - start + fortnightS) % fortnightS; laterS < w.shiftS || fortnightS-laterS < other.shiftS {
				return true
			}
		}
	}
	return false
}

func (w *Work) shiftStarts() (seconds []int32) {
	for day := range int32(fortnightS / dayS) {
		if w.zone.Days == 0 || w.zone.Days>>day&1 == 1 {
			seconds = append(seconds, day*dayS+int32(w.Rules.Start))
		}
	}
	return seconds
}

func (b *bookings) isFree(truck string, c *Work) bool {
	return !slices.ContainsFunc(b.holders[truck], func(holder *Work) bool { return holder != c && holder.meets(c) })
}

func (b *bookings) hold(truck string, c *Work) {
	if b.isFree(truck, c) && !slices.Contains(b.holders[truck], c) {
		b.holders[truck] = append(b.holders[truck], c)
	}
}

// book gives a circuit the trucks of some rounds, as far as they are free, in place of those that it had.
func (b *bookings) book(c *Work, rounds []model.Round) {
	for truck, holders := range b.holders {
		b.holders[truck] = slices.DeleteFunc(holders, func(holder *Work) bool { return holder == c })
	}
	for i := range rounds {
		b.hold(rounds[i].Truck, c)
	}
}

// freeFor lists by kind the trucks that a circuit may use and that no other has at the time.
func (b *bookings) freeFor(c *Work) [][]string {
	names := make([][]string, len(c.Trucks))
	for kind, count := range b.work.available() {
		for number := 1; number <= count && len(names[kind]) < len(c.Tasks); number++ {
			if name := c.truckName(int32(kind), number); c.zone.Allows(c.Trucks[kind].ID, name) && b.isFree(name, c) {
				names[kind] = append(names[kind], name)
			}
		}
	}
	return names
}

// offer gives a circuit with all the trucks that are free for it.
func (b *bookings) offer(c *Work) *Work {
	offered := *c
	offered.trucks = b.freeFor(c)
	offered.isWithoutTrucks = slices.Max(offered.available()) == 0
	return &offered
}
