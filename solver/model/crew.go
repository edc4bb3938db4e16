package model

// Crew is the people who go out with one vehicle. It may be a driver alone.
type Crew struct {
	ID     string `json:"id"`
	Driver string `json:"driver,omitempty"`
	Phone  string `json:"phone,omitempty"`
	// Members names the others, as the user wrote them.
	Members string `json:"members,omitempty"`
}

// Duty says who does one area on one day.
type Duty struct {
	Area string `json:"area"`
	// Usual is the vehicle that has the work in the plan, and Vehicle the one that does it, if any does.
	Usual   string `json:"usual,omitempty"`
	Vehicle string `json:"vehicle,omitempty"`
	// CapacityKg is that of Vehicle, or 0 if it is no weight.
	CapacityKg float64 `json:"capacity_kg,omitempty"`
	Crew       *Crew   `json:"crew,omitempty"`
}
