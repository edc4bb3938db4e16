package fleet

import (
	"slices"
	"strings"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/model"
)

// Day is all that is planned.
type Day struct {
	When
	Vehicles []Vehicle
	// Areas are those of the date. HasAreas is true even if the date has none.
	Areas    []Area
	HasAreas bool
	Crews    []Crew
	// NeedsCrews says that there is a table of crews, and not only drivers of vehicles.
	NeedsCrews bool
	Limits     Limits
	// Unit is that of all loads: "kg", "t", "seats", or empty if no header names one.
	Unit string
	Log  []Record
	// Earlier is nil unless a roster has been given out for this day.
	Earlier []Assignment
	// allAreas are those of every date.
	allAreas []Area
	warnings []model.Problem
}

// When names what is closed at one go. A day with no date has every area, and is not logged.
//
//ts:name FleetWhen
type When struct {
	// Date is YYYY-MM-DD.
	Date string `json:"date,omitempty"`
	// Shift counts from 1 where a day is closed in parts. 0 is the first.
	Shift int `json:"shift,omitempty"`
}

func (w When) compare(other When) int {
	if w.Date != other.Date {
		return strings.Compare(w.Date, other.Date)
	}
	return max(1, w.Shift) - max(1, other.Shift)
}

// Vehicle is one truck or bus. Its capacity is in the unit of all loads.
type Vehicle struct {
	ID       string  `json:"id"`
	Capacity float64 `json:"capacity"`
	// Cost is that of a day with one trip, by which the reserve is chosen. CostPerDay is the part that further trips do not repeat.
	Cost       float64 `json:"cost"`
	CostPerDay float64 `json:"cost_per_day"`
	CostPerKm  float64 `json:"cost_per_km"`
	// Hours count from the last service, and HoursOnEnd from the last rest.
	Hours       float64 `json:"hours"`
	HoursOnEnd  float64 `json:"hours_on_end"`
	Wheelchairs int     `json:"wheelchairs"`
	Garage      string  `json:"garage,omitempty"`
	Away        bool    `json:"away"`
	// Pin is the name of an area, or "reserve".
	Pin string `json:"pin,omitempty"`

	litresPerKm float64
	// isOutOfService is its standing status, which Away may overrule.
	isOutOfService bool
	driver         model.Crew
	// row is its index in the table's rows.
	row int
}

// Area is the work of one vehicle for the day.
type Area struct {
	ID string
	// Loads are in the order of [Levels].
	Loads [3]float64
	// Hours are taken by any vehicle, and TripHours by each trip. With neither, the work takes a whole shift.
	Hours, TripHours float64
	// MostHours of 0 is no limit.
	MostHours   float64
	Km          float64
	MostTrips   int
	Wheelchairs int
	// Trips is 0 unless the trips are planned. They are then the same at any load, and a vehicle must carry the HeaviestTrip.
	Trips        int
	HeaviestTrip float64
	// Usual is the vehicle whose own work it is.
	Usual  string
	Garage string
	NotFor []string
	// Parts names the rounds, if it is several of one vehicle.
	Parts []string

	zones []string
	days  model.Days
}

// Crew is a crew with its wishes.
//
//ts:name RosterCrew
type Crew struct {
	model.Crew
	// Prefers names areas or zones, the favourite first.
	Prefers []string `json:"prefers,omitempty"`
	// Vehicle is the one that it usually drives.
	Vehicle string `json:"vehicle,omitempty"`
	Away    bool   `json:"away"`
	Pin     string `json:"pin,omitempty"`
	// InTable is false for a driver who is only in the table of vehicles.
	InTable bool `json:"in_table"`
	row     int
}

// Levels names the three estimates of a load.
func Levels() []string { return []string{"low", "mean", "high"} }

const meanLoad = 1

// areasOn gives the areas of some days. The planned rounds of one vehicle stay together, as one area.
func areasOn(all []Area, days model.Days) (areas []Area) {
	for _, area := range all {
		if area.days&days == 0 {
			continue
		}
		at := slices.IndexFunc(areas, func(a Area) bool { return a.Usual != "" && a.Usual == area.Usual && a.Trips > 0 && area.Trips > 0 })
		if at < 0 {
			areas = append(areas, area)
		} else {
			areas[at] = areas[at].plus(area)
		}
	}
	return areas
}

func (a Area) plus(b Area) Area {
	// The whole has the least time in hand of any part, so that each must fit its own shift.
	var inHand []float64
	for _, part := range []Area{a, b} {
		if part.MostHours > 0 {
			inHand = append(inHand, part.MostHours-part.hours(part.Trips))
		}
	}
	a.Parts = append(a.names(), b.ID)
	a.ID = strings.Join(a.Parts, " + ")
	a.Hours, a.TripHours = a.hours(a.Trips)+b.hours(b.Trips), 0
	if inHand != nil {
		a.MostHours = a.Hours + slices.Min(inHand)
	}
	for level := range a.Loads {
		a.Loads[level] += b.Loads[level]
	}
	a.Km, a.Trips = a.Km+b.Km, a.Trips+b.Trips
	a.HeaviestTrip, a.Wheelchairs = max(a.HeaviestTrip, b.HeaviestTrip), max(a.Wheelchairs, b.Wheelchairs)
	a.NotFor, a.zones = slices.Concat(a.NotFor, b.NotFor), slices.Concat(a.zones, b.zones)
	return a
}

func (a *Area) names() []string {
	if a.Parts == nil {
		return []string{a.ID}
	}
	return slices.Clip(a.Parts)
}

// workTitles are the words before a vehicle's name in that of its work, in every language.
func workTitles() (titles []string) {
	for _, code := range []string{"roster_day_of", "roster_round_of"} {
		for _, language := range []string{"en", "pt"} {
			titles = append(titles, catalogue.Text(language, model.Message{Code: code, Values: model.Values{"name": ""}}))
		}
	}
	return titles
}

// namer gives a name that the user wrote or kept as the tables now spell it. Case does not matter, nor the language
// of "Round of", and a vehicle that was alone of its kind is the first of several.
type namer struct {
	titles []string
	exact  map[string]bool
	byKey  map[string]string
}

func newNamer(names []string) namer {
	n := namer{workTitles(), map[string]bool{}, map[string]string{}}
	for _, name := range slices.Backward(names) {
		n.exact[name], n.byKey[n.key(name)] = true, name
	}
	return n
}

// vehicleIn gives the vehicle that an area is named after, if it is.
func (n namer) vehicleIn(name string) (vehicle string, isNamed bool) {
	for _, title := range n.titles {
		if vehicle, isNamed = strings.CutPrefix(name, title); isNamed {
			return vehicle, true
		}
	}
	return name, false
}

func (n namer) key(name string) string {
	name, _ = n.vehicleIn(name)
	return strings.ToLower(strings.TrimSuffix(name, "#1"))
}

// present leaves a name that it does not know as it is.
func (n namer) present(name string) string {
	if found := n.byKey[n.key(name)]; found != "" && !n.exact[name] {
		return found
	}
	return name
}

func mapped[T, U any](list []T, of func(T) U) []U {
	all := make([]U, len(list))
	for i, item := range list {
		all[i] = of(item)
	}
	return all
}

func vehicleNamer(vehicles []Vehicle) namer {
	return newNamer(mapped(vehicles, func(v Vehicle) string { return v.ID }))
}

// names gives those of the areas of every date, and of any zones that are no area.
func (d *Day) names() (areas, zones []string) {
	areas = mapped(d.allAreas, func(a Area) string { return a.ID })
	for _, area := range d.allAreas {
		zones = append(zones, area.zones...)
	}
	slices.Sort(zones)
	return areas, slices.DeleteFunc(slices.Compact(zones), func(zone string) bool { return slices.Contains(areas, zone) })
}

// resolveNames spells every mention of a vehicle or an area as its own table does, and warns of those that name nothing.
func (d *Day) resolveNames() {
	areaNames, zoneNames := d.names()
	vehicles, areas, places := vehicleNamer(d.Vehicles), newNamer(areaNames), newNamer(slices.Concat(areaNames, zoneNames))
	find := func(among namer, code, who, name string) string {
		if name = among.present(name); name != "" && !among.exact[name] && d.HasAreas {
			d.warnings = append(d.warnings, warning(code, model.Values{"name": who, "area": name}))
		}
		return name
	}
	for i := range d.allAreas {
		area := &d.allAreas[i]
		if vehicle, isNamed := areas.vehicleIn(area.ID); isNamed && area.Usual == "" {
			area.Usual = vehicle
		}
		area.Usual, area.NotFor = vehicles.present(area.Usual), mapped(area.NotFor, vehicles.present)
	}
	for i := range d.Vehicles {
		if v := &d.Vehicles[i]; v.Pin != Reserve {
			v.Pin = find(areas, "roster_pin_unknown", v.ID, v.Pin)
		}
	}
	for i := range d.Crews {
		crew := &d.Crews[i]
		crew.Vehicle, crew.Pin = vehicles.present(crew.Vehicle), find(areas, "roster_crew_pin_unknown", crew.ID, crew.Pin)
		crew.Prefers = mapped(crew.Prefers, func(name string) string { return find(places, "roster_prefers_unknown", crew.ID, name) })
	}
	for i := range d.Log {
		d.Log[i].Vehicle = vehicles.present(d.Log[i].Vehicle)
	}
	for _, assignment := range d.Earlier {
		for i := range assignment.Jobs {
			assignment.Jobs[i].Area = areas.present(assignment.Jobs[i].Area)
		}
	}
}

// tonnesPerUnit is 0 where loads are no weights.
func (d *Day) tonnesPerUnit() float64 { return map[string]float64{"kg": 0.001, "t": 1}[d.Unit] }
