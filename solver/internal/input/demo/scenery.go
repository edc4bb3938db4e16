package demo

import (
	"fmt"
	"math"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// addScenery names the town's quarters and villages, and puts parks and a lake on open land.
func addScenery(file *featureFile) {
	quarters := neighbourhoods()
	for i, name := range [...]string{oldTown: "Old Town", 4: "Heathside", 6: "Eastfield", 7: "Westfield", 9: "Ferry End", 10: "Millbrook", 11: "Brookham", 12: "Upton", 13: "Windmill Green"} {
		if name != "" {
			file.add(fmt.Sprintf(`"place":"suburb","name":%q`, name), "Point", []flat.Vec{quarters[i].centre})
		}
	}
	file.add(`"leisure":"park","name":"Quarry Park"`, "Polygon", blob(xy(2200, 1480), 340))
	file.add(`"natural":"water"`, "Polygon", blob(xy(2330, 1370), 70))
	file.add(`"leisure":"park","name":"Alder Meadows"`, "Polygon", blob(xy(-2250, -250), 330))
}

func blob(centre flat.Vec, radiusM float64) (ring []flat.Vec) {
	const corners = 32
	for i := range corners + 1 {
		angle := 2 * math.Pi * float64(i%corners) / corners
		reachM := radiusM * (1 + 0.1*math.Sin(3*angle+centre.X))
		ring = append(ring, xy(math.Round(centre.X+reachM*math.Cos(angle)), math.Round(centre.Y+0.7*reachM*math.Sin(angle))))
	}
	return ring
}
