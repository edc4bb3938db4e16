package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
)

// keptRoutings is how many of a group's latest routings a board can still chain for another worker's sake.
const keptRoutings = 24

// layouts gives the board's schedules to tell other workers, with their routings by id.
func (b *board) layouts() []days.Layout {
	if !b.isWhole() {
		return nil
	}
	layouts := b.chainer.Layouts()
	for _, l := range layouts {
		for group, number := range l.Routings {
			l.Routings[group] = b.routings[group][number].ID
		}
	}
	return layouts
}

// consider weighs another worker's schedule, if the board knows all its routings.
func (b *board) consider(l days.Layout) {
	for group, id := range l.Routings {
		if at := slices.IndexFunc(b.latest[group], func(r routing) bool { return r.ID == id }); b.numberOf(group, id) == none && at != none {
			again := b.latest[group][at]
			again.Yields = false
			b.add(again)
		}
		if l.Routings[group] = b.numberOf(group, id); l.Routings[group] == none {
			return
		}
	}
	b.chainer.Consider(l)
}

// numberOf gives the chainer's number for a routing that it may still choose, or none.
func (b *board) numberOf(group, id int) int {
	latest := none
	for number, r := range b.routings[group] {
		if r.ID == id {
			latest = max(latest, number)
		}
	}
	return latest
}
