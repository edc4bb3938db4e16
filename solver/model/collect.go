package model

import "github.com/paulmach/orb"

// The kinds of feature, row and [Edit] that belong to collection. An edit that sets a zone may give
// its outline as Points.
const (
	KindZone            = "zone"
	KindCollectionPoint = "collection_point"
	KindTruck           = "truck"
	KindDump            = "dump"
)

// KindTask is the kind of an [Edit] that sets the "load_kg" and "message" of the street along its Points.
const KindTask = "task"

// Load is a weight, with a low and a high figure for it.
type Load struct {
	Kg     float64 `json:"kg"`
	LowKg  float64 `json:"low_kg"`
	HighKg float64 `json:"high_kg"`
}

// Plus gives the sum of two loads.
func (l Load) Plus(other Load) Load {
	return Load{l.Kg + other.Kg, l.LowKg + other.LowKg, l.HighKg + other.HighKg}
}

// Times gives a multiple of the load.
func (l Load) Times(factor float64) Load {
	return Load{float64(l.Kg * factor), float64(l.LowKg * factor), float64(l.HighKg * factor)}
}

// CollectionPoint is a container, market or the like, at which a truck stops.
type CollectionPoint struct {
	ID       string    `json:"id"`
	Name     string    `json:"name,omitempty"`
	At       orb.Point `json:"at"`
	Load     Load      `json:"load"`
	ServiceS int       `json:"service_s"`
	// Message is for the crew.
	Message string `json:"message,omitempty"`
	Source  Source `json:"-"`
}

// Truck is a kind of truck, at its garage. Several are named <id>#1, <id>#2 and so on.
type Truck struct {
	ID     string    `json:"id"`
	Garage string    `json:"garage,omitempty"`
	At     orb.Point `json:"at"`
	Count  int       `json:"count"`
	// CapacityKg of 0 is no limit.
	CapacityKg float64 `json:"capacity_kg"`
	CostPerDay float64 `json:"cost_per_day"`
	CostPerKm  float64 `json:"cost_per_km"`
	// Zone names the zones that have it among their trucks, with commas between.
	Zone string `json:"zone,omitempty"`
	// Standard marks the kind that was supplied because the user gave none. There are as many as needed.
	Standard bool   `json:"standard,omitempty"`
	Source   Source `json:"-"`
}

// What a truck carries and costs unless the user says otherwise.
const (
	StandardTruckKg         = 8000.0
	StandardTruckCostPerDay = 400.0
	StandardTruckCostPerKm  = 2.0
)

// Dump is where trucks unload.
type Dump struct {
	ID      string    `json:"id"`
	Name    string    `json:"name,omitempty"`
	At      orb.Point `json:"at"`
	UnloadS int       `json:"unload_s"`
	// Standard marks a garage that serves as a dump because the user gave none.
	Standard bool   `json:"standard,omitempty"`
	Source   Source `json:"-"`
}

// CollectionRules are the settings of collection rounds. The JSON names are the keys of the
// settings, which docs/reference/settings.md explains.
type CollectionRules struct {
	Start Clock `json:"shift_start"`
	// ShiftMin of 0 is no limit.
	ShiftMin float64 `json:"shift_min"`
	// LoadLimit is false for sweeping, gritting and the like: nothing is unloaded.
	LoadLimit bool `json:"load_limit"`
	// PlanFor is the figure that must fit in a truck: "low", "mean" or "high".
	PlanFor string `json:"plan_for"`

	Classes []string `json:"street_classes"`
	Sides   int      `json:"sides"`
	// MaxCarryM is the furthest that a lane may begin from where the truck parks.
	MaxCarryM float64 `json:"max_carry_m"`

	LoadKgPerKm   float64 `json:"load_kg_per_km"`
	KgPerHouse    float64 `json:"kg_per_house"`
	KgPerFlat     float64 `json:"kg_per_flat"`
	KgPerShop     float64 `json:"kg_per_shop"`
	LoadSpreadPct float64 `json:"load_spread_pct"`

	KgPerPerson float64 `json:"kg_per_person"`
	// PeoplePerHouse and PeoplePerFlat, if not 0, give a home's load by KgPerPerson.
	PeoplePerHouse float64 `json:"people_per_house"`
	PeoplePerFlat  float64 `json:"people_per_flat"`
	KgPerClinic    float64 `json:"kg_per_clinic"`
	// KgPerSpecialSource is for a school, club or hotel.
	KgPerSpecialSource float64 `json:"kg_per_special_source"`

	CollectKmh float64 `json:"collect_kmh"`
	EmptyKmh   float64 `json:"empty_kmh"`
	LoadedKmh  float64 `json:"loaded_kmh"`
	WalkKmh    float64 `json:"walk_kmh"`
	UnloadMin  float64 `json:"unload_min"`

	TurnAcrossS int `json:"turn_across_s"`
	TurnRoundS  int `json:"turn_round_s"`
	// TurnRoundAt is "junctions" or "dead_ends".
	TurnRoundAt string  `json:"turn_round_at"`
	CostPerHour float64 `json:"crew_cost_per_hour"`
	// Currency is as in [Rules].
	Currency string `json:"currency"`

	Balance bool `json:"balance"`
	Compact bool `json:"compact"`
	// FixedCircuits makes every zone a circuit.
	FixedCircuits bool `json:"fixed_circuits"`
	// ChooseFleet takes as many trucks of each kind as pays, whatever their counts.
	ChooseFleet bool `json:"choose_fleet"`

	DriveOn      string  `json:"drive_on"` // ts: "right" | "left"
	TruckHeightM float64 `json:"truck_height_m"`
	TruckWidthM  float64 `json:"truck_width_m"`
	TruckLengthM float64 `json:"truck_length_m"`
	TruckWeightT float64 `json:"truck_weight_t"`
}

// DefaultCollectionRules gives the rules that hold when the user sets none.
func DefaultCollectionRules() CollectionRules {
	return CollectionRules{
		Start: 7 * 3600, ShiftMin: 480, LoadLimit: true, PlanFor: "mean",
		Classes: []string{"primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "road"},
		Sides:   1, MaxCarryM: 200,
		LoadKgPerKm: 500, KgPerHouse: 6, KgPerFlat: 4, KgPerShop: 15, LoadSpreadPct: 20,
		KgPerPerson: 2, KgPerClinic: 15, KgPerSpecialSource: 20,
		CollectKmh: 6, EmptyKmh: 30, LoadedKmh: 22, WalkKmh: 4, UnloadMin: 15,
		TurnAcrossS: 10, TurnRoundS: 60, TurnRoundAt: "junctions", CostPerHour: 40,
		Compact: true,
		DriveOn: "right", TruckHeightM: 3.4, TruckWidthM: 2.5, TruckLengthM: 9, TruckWeightT: 16,
	}
}

// PlannedKg gives the figure of a load that must fit in a truck.
func (r *CollectionRules) PlannedKg(load Load) float64 {
	switch r.PlanFor {
	case "low":
		return load.LowKg
	case "high":
		return load.HighKg
	}
	return load.Kg
}

// Spread gives a weight its usual low and high figures.
func (r *CollectionRules) Spread(kg float64) Load {
	margin := kg * r.LoadSpreadPct / 100
	return Load{kg, kg - margin, kg + margin}
}
