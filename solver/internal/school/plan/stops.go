package plan

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// WalkedStops holds the stops that pupils walk to, and applies the limits on their size and spacing.
type WalkedStops struct {
	*rules.Town
	byBell map[rules.Bell][]walkedStop
}

type walkedStop struct {
	at    orb.Point
	heads int32
	// family is none if there are several.
	family int32
}

// WalkedStops gives those of one bell.
func (p *Plan) WalkedStops(bell rules.Bell) *WalkedStops {
	stops := &WalkedStops{Town: p.Town}
	for s := range p.Slots {
		if p.HasStopLimits() && slices.Contains(s.Run().Bells, bell) {
			for i := range s.Run().Calls {
				stops.Add(&s.Run().Calls[i])
			}
		}
	}
	return stops
}

func (w *WalkedStops) indexAt(bell rules.Bell, point orb.Point) int {
	return slices.IndexFunc(w.byBell[bell], func(s walkedStop) bool { return rules.MetresApart(s.at, point) <= rules.SameSpotM })
}

// Add counts those who walk to a call.
func (w *WalkedStops) Add(at *Call) {
	if !w.HasStopLimits() {
		return
	}
	if w.byBell == nil {
		w.byBell = map[rules.Bell][]walkedStop{}
	}
	point := w.Network.Point(at.Spot)
	for _, r := range at.Riders {
		if !r.Walks {
			continue
		}
		j := &w.Journeys[r.Journey]
		index := w.indexAt(j.Bell, point)
		if index == none {
			index, w.byBell[j.Bell] = len(w.byBell[j.Bell]), append(w.byBell[j.Bell], walkedStop{at: point, family: j.Family})
		}
		stop := &w.byBell[j.Bell][index]
		if stop.heads++; stop.family != j.Family {
			stop.family = none
		}
	}
}

// Admits reports whether a further family may use its call.
func (w *WalkedStops) Admits(family *Call) bool {
	if !w.HasStopLimits() || !slices.ContainsFunc(family.Riders, func(r Rider) bool { return r.Walks }) {
		return true
	}
	j, point := &w.Journeys[family.Riders[0].Journey], w.Network.Point(family.Spot)
	stops := w.byBell[j.Bell]
	if index := w.indexAt(j.Bell, point); index != none {
		return stops[index].family == j.Family || stops[index].heads+int32(len(family.Riders)) <= w.MostAtStop()
	}
	return !w.crowdsAnother(j.Bell, point)
}

// LeavesFree reports whether a spot may take as many further pupils as if no stop were walked to yet.
func (w *WalkedStops) LeavesFree(bell rules.Bell, spot streets.Spot) bool {
	point := w.Network.Point(spot)
	if w.indexAt(bell, point) != none {
		return w.MostAtStop() == rules.Unlimited
	}
	return !w.crowdsAnother(bell, point)
}

func (w *WalkedStops) crowdsAnother(bell rules.Bell, point orb.Point) bool {
	return slices.ContainsFunc(w.byBell[bell], func(s walkedStop) bool { return w.AreTooClose(s.at, point) })
}
