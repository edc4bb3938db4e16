package demo

import (
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
)

type school struct {
	id, name, start, end, grades string
	at                           flat.Vec
}

// schools gives the high school, then the primary schools north and south of the river.
// The primary schools' bells are too close for one bus to serve both, which leaves bell advice something to find.
func (t *town) schools() []school {
	return []school{
		{"high", "Alderford High School", "07:45", "14:30", "7-12", t.beside("Ferry Road", xy(1340, -480))},
		{"north", "Castle Hill Primary School", "08:30", "15:15", "1-6", t.beside("Castle Hill", xy(-580, 930))},
		{"south", "Orchard Primary School", "08:35", "15:20", "1-6", t.beside("Valley Road", xy(-420, -780))},
	}
}

// beside gives a plot on the named road, at its vertex nearest to the point.
func (t *town) beside(road string, near flat.Vec) flat.Vec {
	v, _ := t.nearest(near, 120, func(v vertex) bool { return v.street.name == road && !t.isJunction(v.at()) })
	return v.at().Plus(v.heading().Left().Times(18))
}

// bus has its own driver, so none is one of a counted fleet.
type bus struct {
	id, garage string
	hasLift    bool
	at         flat.Vec
}

// buses gives the north garage's, then as many of the south's.
func (t *town) buses() (all []bus) {
	const large, withLift = 4, 3
	for _, b := range []bus{
		{garage: "North", at: t.beside("Quarry Road", xy(1100, 1670))},
		{garage: "South", at: t.beside("Mill Road", xy(-1610, -350))},
	} {
		for i := range large + withLift {
			b.id, b.hasLift = fmt.Sprintf("%s-%d", b.garage, i+1), i >= large
			all = append(all, b)
		}
	}
	return all
}

// placeFile has nothing for which the page would need its full module.
func (t *town) placeFile() []byte {
	file := t.schoolsAndBuses(false)
	for _, p := range t.pupils() {
		properties := fmt.Sprintf(`"kind":"pupil","id":%q,"name":"Pupil %d","school":%q`, p.id(), p.number, p.school)
		for _, need := range p.needs() {
			properties += fmt.Sprintf(`,%q:%s`, need.key, need.value)
		}
		file.add(properties, "Point", []flat.Vec{p.home.at})
	}
	return file.bytes()
}

// schoolsAndBuses also has the river.
func (t *town) schoolsAndBuses(withGrades bool) (file featureFile) {
	file.add(`"kind":"hazard","id":"river","name":"River Alder","water":true`, "Polygon", t.riverBanks())
	for _, s := range t.schools() {
		properties := fmt.Sprintf(`"kind":"school","id":%q,"name":%q,"start":%q,"end":%q`, s.id, s.name, s.start, s.end)
		if withGrades {
			properties += fmt.Sprintf(`,"grades":%q`, s.grades)
		}
		file.add(properties, "Point", []flat.Vec{s.at})
	}
	for i, b := range t.buses() {
		kind := `"seats":44,"cost_per_day":300,"cost_per_km":1.5`
		if b.hasLift {
			kind = `"seats":22,"wheelchairs":2,"seats_per_wheelchair":2,"cost_per_day":240,"cost_per_km":1.1`
		}
		// Britain keeps these phone numbers for fiction.
		file.add(fmt.Sprintf(`"kind":"bus","id":%q,"garage":"%s garage",%s,"contractor":"%[2]s Alder Coaches","driver":"Driver %[4]d","driver_phone":"07700 900%03[4]d"`,
			b.id, b.garage, kind, i+1), "Point", []flat.Vec{b.at})
	}
	return file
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
