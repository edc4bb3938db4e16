package demo

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// routeTable has routes as they might be drawn by hand: every bus is used, and goes from door to door in one part of the town.
func (t *town) routeTable(pupils []pupil) []byte {
	table, buses := []byte("bus,run,order,pupil\n"), t.buses()
	// The northern primary school is the larger, and borrows a bus from the south.
	ofSchools := [][]bus{buses, buses[:len(buses)/2+1], buses[len(buses)/2+1:]}
	for i, s := range t.schools() {
		riders := slices.DeleteFunc(slices.Clone(pupils), func(p pupil) bool { return p.school != s.id })
		free := slices.Clone(ofSchools[i])
		parts := divide(riders, len(free))
		// The parts that need a lift choose first.
		for _, needsLift := range []bool{true, false} {
			for _, part := range parts {
				if slices.ContainsFunc(part, func(p pupil) bool { return p.hasWheelchair() }) != needsLift {
					continue
				}
				chosen := max(0, slices.IndexFunc(free, func(b bus) bool { return b.hasLift == needsLift }))
				for order, p := range towards(s.at, part) {
					table = fmt.Appendf(table, "%s,%s,%d,%s\n", free[chosen].id, s.id, order+1, p.id())
				}
				free = slices.Delete(free, chosen, chosen+1)
			}
		}
	}
	return table
}

// divide makes parts of about one size, by cutting across the longer side again and again. Siblings stay together.
func divide(pupils []pupil, parts int) [][]pupil {
	if parts == 1 {
		return [][]pupil{pupils}
	}
	eastward := func(p, q pupil) int { return cmp.Compare(p.home.at.X, q.home.at.X) }
	northward := func(p, q pupil) int { return cmp.Compare(p.home.at.Y, q.home.at.Y) }
	width := slices.MaxFunc(pupils, eastward).home.at.X - slices.MinFunc(pupils, eastward).home.at.X
	height := slices.MaxFunc(pupils, northward).home.at.Y - slices.MinFunc(pupils, northward).home.at.Y
	if width > height {
		slices.SortStableFunc(pupils, eastward)
	} else {
		slices.SortStableFunc(pupils, northward)
	}
	cut := len(pupils) * (parts / 2) / parts
	for pupils[cut].family == pupils[cut-1].family {
		cut--
	}
	return append(divide(pupils[:cut], parts/2), divide(pupils[cut:], parts-parts/2)...)
}

// towards orders pupils from the farthest home, and then always to the nearest that is left.
func towards(school flat.Vec, pupils []pupil) (ordered []pupil) {
	from := func(at flat.Vec) func(p, q pupil) int {
		return func(p, q pupil) int { return cmp.Compare(p.home.at.To(at), q.home.at.To(at)) }
	}
	left := slices.Clone(pupils)
	for at := slices.MaxFunc(left, from(school)).home.at; len(left) > 0; left = left[1:] {
		slices.SortStableFunc(left, from(at))
		ordered, at = append(ordered, left[0]), left[0].home.at
	}
	return ordered
}
