package instance

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// The sections of VRPLIB that have a row for each vehicle.
const (
	capacitySection  = "CAPACITY_SECTION"
	depotOfSection   = "VEHICLES_DEPOT_SECTION"
	fixedCostSection = "VEHICLES_FIXED_COST_SECTION"
	unitCostSection  = "VEHICLES_UNIT_DISTANCE_COST_SECTION"
)

func (r *vrplibReader) vehicleSection(key string) {
	r.require("VEHICLES")
	values := make([]float64, r.common.Count)
	r.numberedRows(len(values), 1, func(i int, row []string) {
		switch key {
		case capacitySection:
			values[i] = float64(r.whole(row[0], 1, maxValue))
		case depotOfSection:
			values[i] = float64(r.whole(row[0], 1, len(r.in.Nodes)) - 1)
		default:
			values[i] = r.amount(row[0])
		}
	})
	r.perVehicle[key] = values
}

func (r *vrplibReader) fleet() {
	if !r.seen[capacitySection] {
		r.require("CAPACITY")
	}
	if r.seen["VEHICLES"] && len(r.in.Depots) > 1 {
		// Otherwise the file does not say how its vehicles are shared between the depots.
		r.require(depotOfSection)
	}
	if !r.seen["VEHICLES"] {
		for _, depot := range r.in.Depots {
			r.common.Depot = depot
			r.in.Fleet = append(r.in.Fleet, r.common)
		}
	}
	typeOf := map[VehicleType]int{}
	for i := 0; i < r.common.Count && r.ok(); i++ {
		vehicle := r.vehicle(i)
		if _, known := typeOf[vehicle]; !known {
			typeOf[vehicle] = len(r.in.Fleet)
			r.in.Fleet = append(r.in.Fleet, vehicle)
		}
		r.in.Fleet[typeOf[vehicle]].Count++
	}
	if len(r.in.Fleet) > maxTypes {
		r.fail("instance_too_large", model.Values{"most": maxTypes})
	}
}

// vehicle describes the file's vehicle i, without a count.
func (r *vrplibReader) vehicle(i int) VehicleType {
	value := func(section string, otherwise float64) float64 {
		if values := r.perVehicle[section]; values != nil {
			return values[i]
		}
		return otherwise
	}
	vehicle := VehicleType{
		Depot:       int(value(depotOfSection, float64(r.in.Depots[0]))),
		Capacity:    int(value(capacitySection, float64(r.common.Capacity))),
		FixedCost:   value(fixedCostSection, 0),
		UnitCost:    value(unitCostSection, 1),
		MaxDuration: r.common.MaxDuration,
	}
	if !slices.Contains(r.in.Depots, vehicle.Depot) {
		r.fail("instance_not_depot", model.Values{"vehicle": i + 1, "node": vehicle.Depot + 1})
	}
	return vehicle
}
