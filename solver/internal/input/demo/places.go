package demo

import (
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
)

type school struct {
	id, name, start, end string
	at                   flat.Vec
}

// schools gives the high school, then the primary schools north and south of the river.
func (t *town) schools() []school {
	return []school{
		{"high", "Alderford High School", "07:45", "14:30", t.beside("Ferry Road", xy(1340, -480))},
		{"north", "Castle Hill Primary School", "08:30", "15:15", t.beside("Castle Hill", xy(-580, 930))},
		{"south", "Orchard Primary School", "09:10", "15:55", t.beside("Valley Road", xy(-420, -780))},
	}
}

// beside gives a plot on the named road, at its vertex nearest to the point.
func (t *town) beside(road string, near flat.Vec) flat.Vec {
	v, _ := t.nearest(near, 120, func(v vertex) bool { return v.street.name == road && !t.isJunction(v.at()) })
	return v.at().Plus(v.heading().Left().Times(18))
}

func (t *town) placeFile() []byte {
	var file featureFile
	file.add(`"kind":"hazard","id":"river","name":"River Alder","water":true`, "Polygon", t.riverBanks())
	schools := t.schools()
	for _, s := range schools {
		file.add(fmt.Sprintf(`"kind":"school","id":%q,"name":%q,"start":%q,"end":%q`, s.id, s.name, s.start, s.end), "Point", []flat.Vec{s.at})
	}
	for _, garage := range []struct {
		name string
		at   flat.Vec
	}{{"North", t.beside("Quarry Road", xy(1100, 1670))}, {"South", t.beside("Mill Road", xy(-1610, -350))}} {
		for _, fleet := range []string{
			`"id":"%[1]s-large","seats":44,"cost_per_day":300,"cost_per_km":1.5,"count":4`,
			`"id":"%[1]s-lift","seats":22,"wheelchairs":2,"seats_per_wheelchair":2,"cost_per_day":240,"cost_per_km":1.1,"count":3`,
		} {
			file.add(fmt.Sprintf(`"kind":"bus","garage":"%[1]s garage",`+fleet, garage.name), "Point", []flat.Vec{garage.at})
		}
	}
	t.addPupils(&file, schools)
	return file.bytes()
}

func (t *town) riverBanks() []flat.Vec {
	var left, right []flat.Vec
	for i, p := range t.river {
		across := headingAt(t.river, i).Left().Times(riverHalfWidthM(p))
		left, right = append(left, p.Plus(across)), append(right, p.Minus(across))
	}
	slices.Reverse(left)
	return slices.Concat(right, left, right[:1])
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

func (t *town) addPupils(file *featureFile, schools []school) {
	// Children who live nearer than this to their school do not ask for a bus.
	const walksToSchoolM = 550
	frontages := t.frontages()
	number := 0
	for i := range t.neighbourhoods {
		n := &t.neighbourhoods[i]
		for last := number + n.pupils; number < last; {
			front := frontages[n][t.random.IntN(len(frontages[n]))]
			setBackM := 12 + 5*t.random.Float64()
			if t.chance(0.5) {
				setBackM = -setBackM
			}
			home := front.at().Plus(front.heading().Left().Times(setBackM)).Plus(front.heading().Times(t.spread(7)))
			attends := schools[0]
			if t.chance(0.62) {
				attends = schools[1+t.bankOf(home)]
			}
			for siblings := true; siblings && number < last && home.To(attends.at) > walksToSchoolM; siblings = t.chance(0.15) {
				number++
				file.add(fmt.Sprintf(`"kind":"pupil","id":"P%03d","name":"Pupil %[1]d","school":%q%s`,
					number, attends.id, needs(number, front.street)), "Point", []flat.Vec{home})
			}
		}
	}
}

// bankOf gives 0 north of the river and 1 south of it.
func (t *town) bankOf(p flat.Vec) int {
	if abreast := slices.IndexFunc(t.river, func(q flat.Vec) bool { return q.X >= p.X }); t.river[abreast].Y > p.Y {
		return 1
	}
	return 0
}

// needs gives a few pupils a need. On a one-way street a bus has only one kerb to offer.
func needs(number int, on *street) string {
	switch {
	case number%80 == 45:
		return `,"wheelchair":true,"walk":0`
	case number%50 == 20:
		return `,"walk":0,"boarding":30`
	case number%40 == 33 && !on.oneWay:
		return `,"kerb":true`
	}
	return ""
}
