package demo

import (
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
)

type house struct {
	front vertex
	at    flat.Vec
}

// pupil's family is the number of its first child.
type pupil struct {
	number, family int
	school         string
	home           house
}

func (p *pupil) id() string { return fmt.Sprintf("P%03d", p.number) }

type property struct{ key, value string }

// needs gives a few pupils a need. On a one-way street a bus has only one kerb to offer.
func (p *pupil) needs() []property {
	switch {
	case p.hasWheelchair():
		return []property{{"wheelchair", "true"}, {"walk", "0"}}
	case p.number%50 == 20:
		return []property{{"walk", "0"}, {"boarding", "30"}}
	case p.number%40 == 33 && !p.home.front.street.oneWay:
		return []property{{"kerb", "true"}}
	}
	return nil
}

func (p *pupil) hasWheelchair() bool { return p.number%80 == 45 }

func (t *town) pupils() (all []pupil) {
	// Children who live nearer than this to their school do not ask for a bus.
	const walksToSchoolM = 550
	schools, frontages := t.schools(), t.frontages()
	for i := range t.neighbourhoods {
		n := &t.neighbourhoods[i]
		for last := len(all) + n.pupils; len(all) < last; {
			home, family := t.houseOn(frontages[n]), len(all)+1
			attends := schools[0]
			if t.chance(0.62) {
				attends = schools[1+t.bankOf(home.at)]
			}
			for siblings := true; siblings && len(all) < last && home.at.To(attends.at) > walksToSchoolM; siblings = t.chance(0.15) {
				all = append(all, pupil{len(all) + 1, family, attends.id, home})
			}
		}
	}
	return all
}

// frontages lists, for each neighbourhood, the vertices of side streets where a house can stand.
func (t *town) frontages() map[*neighbourhood][]vertex {
	all := map[*neighbourhood][]vertex{}
	for _, s := range t.streets {
		for i := 1; s.class == "residential" && i < len(s.line); i++ {
			if v := (vertex{s, i}); t.hasRoomForJunction(v) {
				n := t.neighbourhoodAt(v.at())
				all[n] = append(all[n], v)
			}
		}
	}
	return all
}

func (t *town) houseOn(frontages []vertex) house {
	front := frontages[t.random.IntN(len(frontages))]
	setBackM := 12 + 5*t.random.Float64()
	if t.chance(0.5) {
		setBackM = -setBackM
	}
	return house{front, front.at().Plus(front.heading().Left().Times(setBackM)).Plus(front.heading().Times(t.spread(7)))}
}

// bankOf gives 0 north of the river and 1 south of it.
func (t *town) bankOf(p flat.Vec) int {
	if abreast := slices.IndexFunc(t.river, func(q flat.Vec) bool { return q.X >= p.X }); t.river[abreast].Y > p.Y {
		return 1
	}
	return 0
}
