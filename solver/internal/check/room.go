package check

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

const (
	// hairpinCosine is that of 150 degrees, and a little more for rounded coordinates.
	hairpinCosine = -0.883
	// roomPerLength is the distance between carriageways in which a bus can turn, and a little less.
	roomPerLength = 1.15
)

// isCarriageway reports whether a step is on a one-way road that is no roundabout.
func (t *town) isCarriageway(s step) bool {
	return s.arm != nothing && s.flaw == "" && !t.arms[s.arm].way.Roundabout &&
		t.armTo(t.arms[s.arm].to, t.nodes[t.arms[s.arm^1].to].point, t.drivingFlaw) == nothing
}

// isJunction reports whether three roads meet at a node, which may be nothing.
func (t *town) isJunction(n int32) bool {
	if n == nothing {
		return false
	}
	var neighbours []int32
	for a := t.nodes[n].firstArm; a != nothing; a = t.arms[a].next {
		if to := t.arms[a].to; (t.drivingFlaw(a) == "" || t.drivingFlaw(a^1) == "") && !slices.Contains(neighbours, to) {
			neighbours = append(neighbours, to)
		}
	}
	return len(neighbours) > 2
}

// checkRoom finds where a bus turns from one carriageway into the opposite one, at a merge or through a narrow median.
func (t *trial) checkRoom(run *model.Run, lengthM float64, steps []step) {
	town := t.town
	for i := 1; i < len(steps); i++ {
		for k, gapM := i, 0.0; k < len(steps) && gapM < lengthM*roomPerLength && steps[k].arm != nothing && !town.arms[steps[k].arm].way.Roundabout; k++ {
			turn := seenFrom(steps[i-1].heading(), steps[k].heading())
			// The sharpest turns on the spot have been reported as such.
			isNew := k > i || real(turn) >= turnRoundCosine*length(turn)
			if isNew && real(turn) < hairpinCosine*length(turn) && town.isCarriageway(steps[i-1]) && town.isCarriageway(steps[k]) &&
				town.isJunction(town.nodeBetween(steps[i-1], steps[i])) && town.isJunction(town.nodeBetween(steps[k-1], steps[k])) && !t.mayTurnRound(steps[i].from) {
				t.fault("fault_no_room_to_turn", site{run: run}, model.Values{"at": position(run.Line[steps[i].vertex])})
				break
			}
			gapM += length(steps[k].heading())
		}
	}
}

// cutThrough names the first alley or street for access only that a run drives without calling there.
func (j *Judge) cutThrough(run *model.Run, steps []step) *model.Message {
	isServeOnly := func(s step) bool { return s.arm != nothing && j.town.arms[s.arm].way.ServeOnly }
	for i := 1; i < len(steps); i++ {
		if !isServeOnly(steps[i]) || isServeOnly(steps[i-1]) {
			continue
		}
		from, count := steps[i].vertex, slices.IndexFunc(steps[i:], func(s step) bool { return !isServeOnly(s) })
		if count > 0 && !slices.ContainsFunc(run.Visits, func(v model.Visit) bool { return v.Vertex >= from && v.Vertex <= steps[i+count].vertex }) {
			street := label(j.town.arms[steps[i].arm].way.Name, position(run.Line[from]))
			return &model.Message{Code: "plan_cuts_through", Values: model.Values{"run": run.ID, "street": street}}
		}
	}
	return nil
}
