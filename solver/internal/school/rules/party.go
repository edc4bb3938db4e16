package rules

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// Party is journeys that are made together: those of siblings, or of a pupil alone.
type Party struct {
	Bell
	Need
	Doorstep
	Journeys []JourneyID
	// Accesses are where the party may be served. If there are none, Obstacle says why.
	Accesses []Access
	Obstacle *model.Message
}

// Party joins journeys of one family. The strictest of their limits holds.
func (t *Town) Party(ids ...JourneyID) *Party {
	first := &t.Journeys[ids[0]]
	p := &Party{Bell: first.Bell, Doorstep: first.Doorstep, Journeys: slices.Clip(ids)}
	for _, id := range ids {
		j := &t.Journeys[id]
		p.Add(j.Need)
		p.WalkM, p.Kerb, p.PrefersDoor = min(p.WalkM, j.WalkM), p.Kerb || j.Kerb, p.PrefersDoor || j.PrefersDoor
	}
	return p
}

// Parties joins siblings, as far as one bus can hold them.
func (t *Town) Parties(ids []JourneyID) (parties []*Party) {
	ofFamily := map[int32][]*Party{}
	for _, id := range ids {
		j := &t.Journeys[id]
		kin := ofFamily[j.Family]
		if at := slices.IndexFunc(kin, func(p *Party) bool { return t.SomeBusHolds(p.Plus(j.Load)) }); at != None {
			*kin[at] = *t.Party(append(kin[at].Journeys, id)...)
			continue
		}
		p := t.Party(id)
		parties, ofFamily[j.Family] = append(parties, p), append(kin, p)
	}
	return parties
}
