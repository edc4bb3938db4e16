package solver

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

type streetTotals struct {
	Lines         int     `json:"lines"`
	Km            float64 `json:"km"`
	OnewayKm      float64 `json:"oneway_km"`
	OpenStreetMap bool    `json:"openstreetmap"`
}

type schoolPlaces struct {
	Schools []model.School `json:"schools"`
	Pupils  []model.Pupil  `json:"pupils"`
	Stops   []model.Stop   `json:"stops"`
	Buses   []model.Bus    `json:"buses"`
	Garages []garage       `json:"garages"`
	Hazards []model.Hazard `json:"hazards"`
	Areas   []model.Area   `json:"areas"`
}

type garage struct {
	Name  string    `json:"name,omitempty"`
	At    orb.Point `json:"at"`
	Buses int       `json:"buses"`
}

func (t *schoolTask) inspect(common inspection, places bool) any {
	common.Job = JobSchool
	d := t.district
	km, onewayKm := t.network().Stats()
	if common.Ready {
		for _, warning := range patchWarnings(d, t.network()) {
			common.Problems = append(common.Problems, common.worded(warning))
		}
	}
	reply := struct {
		inspection
		Streets   streetTotals       `json:"streets"`
		Schools   int                `json:"schools"`
		Pupils    int                `json:"pupils"`
		Stops     int                `json:"stops"`
		Buses     int                `json:"buses"`
		Rules     model.Rules        `json:"rules"`
		Addresses intake.AddressList `json:"addresses"`
		Plane     *locality.Plane    `json:"plane,omitempty"`
		Places    *schoolPlaces      `json:"places,omitempty"`
	}{
		inspection: common,
		Streets:    streetTotals{len(d.Streets), toTheMetre(km), toTheMetre(onewayKm), t.openStreetMap},
		Schools:    len(d.Schools), Pupils: len(d.Pupils), Stops: len(d.Stops), Buses: len(d.Buses),
		Rules: d.Rules, Plane: d.Plane, Addresses: intake.ListAddresses(d, places),
	}
	reply.Rules.MajorRoads, reply.Rules.FastRoads = orEmpty(d.Rules.MajorRoads), orEmpty(d.Rules.FastRoads)
	if places {
		reply.Places = &schoolPlaces{
			orEmpty(d.Schools), orEmpty(d.Pupils), orEmpty(d.Stops), orEmpty(d.Buses),
			garages(d.Buses), orEmpty(d.Hazards), orEmpty(d.Areas),
		}
	}
	return reply
}

func toTheMetre(km float64) float64 { return math.Round(km*1000) / 1000 }

// garages groups the buses that were given by where they stand.
func garages(buses []model.Bus) []garage {
	list, indexes := []garage{}, map[orb.Point]int{}
	for _, bus := range buses {
		if bus.Standard {
			continue
		}
		if _, known := indexes[bus.At]; !known {
			indexes[bus.At] = len(list)
			list = append(list, garage{Name: bus.Garage, At: bus.At})
		}
		list[indexes[bus.At]].Buses++
	}
	return list
}
