// Package schooltest draws small towns for the tests of the school packages.
package schooltest

import (
	"fmt"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// At gives the point so many metres east and north of the town's corner.
func At(east, north float64) orb.Point {
	return orb.Point{20 + east/flat.MetresPerDegree, north / flat.MetresPerDegree}
}

// Grid has 8 by 3 blocks of 200 m, the school S near its corner, and buses B1, B2... beside it. Pupils are served at the door.
func Grid(buses, seats int, pupils ...model.Pupil) *locality.District {
	d := &locality.District{Rules: model.DefaultRules(), Pupils: pupils}
	d.Rules.MaxWalkM = 0
	street := func(from, to orb.Point) {
		d.Streets = append(d.Streets, locality.Street{Class: "residential", Line: orb.LineString{from, to}, Forward: true, Backward: true, Walkable: true})
	}
	for east := 0.0; east <= 1600; east += 200 {
		for north := 0.0; north <= 600; north += 200 {
			if east < 1600 {
				street(At(east, north), At(east+200, north))
			}
			if north < 600 {
				street(At(east, north), At(east, north+200))
			}
		}
	}
	d.Schools = []model.School{{ID: "S", At: At(100, -5), Start: 8 * 3600, End: 14 * 3600}}
	for i := range buses {
		d.Buses = append(d.Buses, model.Bus{ID: fmt.Sprint("B", i+1), Fleet: "B", At: At(50, -5), Seats: seats, CostPerDay: 300, CostPerKm: 1.5})
	}
	return d
}

// Pupil goes to S.
func Pupil(id string, east, north float64) model.Pupil {
	return model.Pupil{ID: id, School: "S", Home: At(east, north)}
}

// Town resolves a district.
func Town(d *locality.District) *rules.Town { return rules.New(d, streets.Build(d)) }
