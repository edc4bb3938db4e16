package days

import "slices"

// Layout is a schedule in brief, to pass between chainers that have the same kinds and routings.
type Layout struct {
	// Routings holds the number of each group's routing.
	Routings []int `json:"routings"`
	// Days has for each day its kind, or -1 for an undriven run, and then each run's group and number.
	Days [][]int32 `json:"days"`
}

// Layouts gives the best schedule, and the draft if that is another.
func (c *Chainer) Layouts() (layouts []Layout) {
	for _, st := range c.states() {
		var l Layout
		for _, r := range st.chosen {
			l.Routings = append(l.Routings, numberOf(r))
		}
		for _, d := range st.days {
			brief := []int32{d.kind}
			for _, s := range d.stints {
				brief = append(brief, int32(s.id.Group), int32(s.id.Run))
			}
			l.Days = append(l.Days, brief)
		}
		layouts = append(layouts, l)
	}
	return layouts
}

// Consider takes another chainer's schedule as the best or as the draft, where it is better. Routings that only
// work together would otherwise seldom be found together.
func (c *Chainer) Consider(l Layout) {
	st := &state{chosen: make([]*routing, len(c.pools)), used: make([]int, len(c.kinds)), drains: c.draft.drains}
	keepsImposed := true
	for group, number := range l.Routings {
		at := slices.IndexFunc(c.pools[group], func(r *routing) bool { return r.number == number })
		if at < 0 {
			return
		}
		st.choose(group, c.pools[group][at])
		keepsImposed = keepsImposed && (!c.imposed[group] || st.chosen[group] == c.draft.chosen[group])
	}
	for _, brief := range l.Days {
		var stints []stint
		for id := range slices.Chunk(brief[1:], 2) {
			stints = append(stints, stint{run: st.chosen[id[0]].runs[id[1]]})
		}
		d := c.newDay(brief[0], stints)
		if d == nil {
			return
		}
		st.put(newIndex, d)
	}
	if c.promote(st); keepsImposed && st.objective().beats(c.draft.objective()) {
		*c.draft, c.idleRounds = *st, 0
	}
}
