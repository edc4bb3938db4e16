package collect

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// A locked round stays as it is. A locked task is pinned: it stays on its truck, at any place in its day.

// Lock gives a plan with some tasks, or their rounds, locked or unlocked. It is nil if the change is of another kind.
func Lock(plan *model.CollectionPlan, change model.RoundChange) (*model.CollectionPlan, *model.Message) {
	locks := change.Action == "lock_tasks" || change.Action == "lock_round"
	ofRound := change.Action == "lock_round" || change.Action == "unlock_round"
	if !locks && !ofRound && change.Action != "unlock_tasks" {
		return nil, nil
	}
	next := withStretches(plan, func(s *model.Stretch) []model.Stretch { return []model.Stretch{*s} })
	isFound := map[string]bool{}
	for _, id := range change.Tasks {
		isFound[id] = false
	}
	eachStretch(next, func(r *model.Round, s *model.Stretch) {
		if _, isMeant := isFound[s.Task]; !isMeant || s.Task == "" {
			return
		}
		if isFound[s.Task] = true; ofRound {
			r.Locked = locks
		} else {
			s.Locked = locks
		}
	})
	if at := slices.IndexFunc(change.Tasks, func(id string) bool { return !isFound[id] }); at >= 0 {
		return nil, &model.Message{Code: "rounds_lock_unplaced", Values: model.Values{"id": change.Tasks[at]}}
	}
	return next, nil
}

// WhyLeft says what kept fitting from mending a fault.
func WhyLeft(plan *model.CollectionPlan, fault model.Fault) model.Message {
	why := model.Message{Code: "rounds_why_stuck"}
	eachStretch(plan, func(r *model.Round, s *model.Stretch) {
		if r.ID() == fault.Bus && r.Locked {
			why = model.Message{Code: "rounds_why_locked", Values: model.Values{"truck": r.Truck}}
		} else if r.ID() == fault.Bus && s.Locked {
			why = model.Message{Code: "rounds_why_pinned", Values: model.Values{"truck": r.Truck}}
		}
	})
	return why
}

func (r *round) hasAny(pins map[int32]bool) bool {
	return len(pins) > 0 && slices.ContainsFunc(r.Visits, func(v visit) bool { return pins[v.Task] })
}

// markLocks notes the draft's locks in the plan that was drawn of it.
func (d *draft) markLocks(plan *model.CollectionPlan) {
	for i := range plan.Rounds {
		plan.Rounds[i].Locked = d.rounds[i].locked
	}
	eachStretch(plan, func(_ *model.Round, s *model.Stretch) { s.Locked = s.Task != "" && d.pinned[d.byID[s.Task]] })
}

// pinnedHeads makes a pinned task outweigh all that a round could do in its place.
const pinnedHeads = 100_000

// holdPins gives each route with pins a vehicle of its own, which alone has the time to reach them. The engine has
// no other way to bar a vehicle where there is a dump.
func (st *statement) holdPins() {
	// A sector's sum of such times must not overflow.
	const barredS = 1 << 20
	owners := slices.Repeat([]int{-1}, st.Nodes)
	for i, route := range st.start.Routes {
		for _, call := range route.Calls {
			if call.Site != search.DumpSite && st.pins[st.tasks[call.Site]] {
				for _, node := range st.Sites[call.Site].Ways {
					owners[node] = i
				}
			}
		}
	}
	if slices.Max(owners) < 0 {
		return
	}
	plain := st.Tables[0].Time
	timesFor := func(owner int) []int32 {
		times := slices.Clone(plain)
		for node, other := range owners {
			for from := 0; from < st.Nodes && other >= 0 && other != owner; from++ {
				times[from*st.Nodes+node] = barredS
			}
		}
		return times
	}
	unpinned := timesFor(-1)
	for i := range st.Tables {
		st.Tables[i].Time = unpinned
	}
	for i := range st.Vehicles {
		st.Vehicles[i].MaxDuration = min(st.Vehicles[i].MaxDuration, barredS-1)
	}
	for i := range st.start.Routes {
		if route := &st.start.Routes[i]; slices.Contains(owners, i) {
			own := st.Vehicles[route.Vehicle]
			st.Pools[own.Pool]--
			st.Tables, st.Pools = append(st.Tables, search.Table{Distance: st.Tables[own.Table].Distance, Time: timesFor(i)}), append(st.Pools, 1)
			own.Table, own.Pool = int32(len(st.Tables)-1), int32(len(st.Pools)-1)
			st.Vehicles, st.kinds = append(st.Vehicles, own), append(st.kinds, st.kinds[route.Vehicle])
			st.statedFor = append(st.statedFor, st.statedFor[route.Vehicle])
			route.Vehicle = int32(len(st.Vehicles) - 1)
		}
	}
}
