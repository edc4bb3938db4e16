package scatter

import (
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/search"
)

// withMembers hands over a maker of members, from the sites of their routes, for six customers at one spot.
func withMembers(work func(memberOf func(routes ...[]int) *member)) {
	p := &search.Problem{Nodes: 1, Tables: []search.Table{{Distance: []int32{0}}}, Pools: []int{6}, Vehicles: []search.Vehicle{{Seats: 3}}}
	for site := range int32(6) {
		p.Sites = append(p.Sites, search.Site{Ways: []int32{0}})
		p.Riders = append(p.Riders, search.Rider{Options: []search.Option{{Site: site}}, Heads: 1, Seats: 1})
	}
	classic.Complete(classic.Method{Solve: func(run *classic.Run) {
		f := draft.NewFrame(run)
		all := f.Stops()
		work(func(routes ...[]int) *member {
			d := f.Empty()
			for _, sites := range routes {
				var stops []draft.Stop
				for _, site := range sites {
					stops = append(stops, all[site])
				}
				route, _ := f.Price(0, stops)
				d.Add(route)
			}
			return newMember(d)
		})
	}}, &classic.Problem{Problem: p}, 0, 100)
}

func TestCombiningKeepsWhatBothAgreeOn(t *testing.T) {
	withMembers(func(memberOf func(...[]int) *member) {
		a, b := memberOf([]int{0, 1, 2}, []int{3, 4, 5}), memberOf([]int{5, 4, 2}, []int{1, 0, 3})
		if got := difference(a, b); got != 2 {
			t.Errorf("they differ by %d, want 2", got)
		}
		child := newMember(combine(a, b))
		if at := child.routeAt; child.solution.UnservedHeads > 0 || at[0] != at[1] || at[4] != at[5] || at[0] == at[4] {
			t.Errorf("the sites are on routes %v", at)
		}
	})
}

func TestReferenceSetTakesTheBestAndThenTheMostDifferent(t *testing.T) {
	withMembers(func(memberOf func(...[]int) *member) {
		all := population{
			memberOf([]int{0, 1, 2}, []int{3, 4, 5}),
			memberOf([]int{5, 4, 3}, []int{2, 1, 0}), // the first again
			memberOf([]int{0, 1, 3}, []int{2, 4, 5}),
			memberOf([]int{0, 1, 4}, []int{2, 3, 5}),
			memberOf([]int{0, 1, 5}, []int{2, 3, 4}),
			memberOf([]int{0, 2, 3}, []int{1, 4, 5}),
			memberOf([]int{0, 2, 4}, []int{1, 3, 5}),
			memberOf([]int{0}, []int{1}, []int{2}, []int{3}, []int{4}, []int{5}),
		}
		var got []int
		for _, m := range all.referenceSet(studysSizes) {
			got = append(got, slices.Index(all, m))
		}
		if want := []int{0, 2, 3, 4, 5, 7, 6}; !slices.Equal(got, want) {
			t.Errorf("got members %v, want %v", got, want)
		}
	})
}
