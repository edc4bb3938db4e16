package fleet

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// Assignment gives the areas their vehicles, for one estimate of the loads.
type Assignment struct {
	Load string `json:"load"` // ts: "low" | "mean" | "high"
	// Jobs has one for each area, in their order.
	Jobs  []Job   `json:"jobs"`
	Trips int     `json:"trips"`
	Cost  float64 `json:"cost"`
}

func (a *Assignment) add(job Job) {
	a.Jobs, a.Trips, a.Cost = append(a.Jobs, job), a.Trips+job.Trips, rounded(a.Cost+job.Cost, cents)
}

// Job is an area and the vehicle that serves it, if any does.
//
//ts:name FleetJob
type Job struct {
	model.Duty
	Load  float64 `json:"load"`
	Trips int     `json:"trips"`
	Cost  float64 `json:"cost"`
	Hours float64 `json:"hours"`
	Km    float64 `json:"km,omitempty"`
	// Reason says why the area does not have its usual vehicle, or the one that it had.
	Reason *model.Message `json:"reason,omitempty"`
}

// mostTrips is far more than a day holds. An area that needs more has its load in another unit.
const mostTrips = 200

// trips gives the trips that a vehicle needs for an area. Even an area with no load is visited.
func (a *Area) trips(v *Vehicle, level int) int {
	capacity := scaled(v.Capacity, thousandths)
	return cmp.Or(a.Trips, int(min(max(1, (scaled(a.Loads[level], thousandths)+capacity-1)/capacity), mostTrips+1)))
}

func (a *Area) hours(trips int) float64 { return a.Hours + float64(float64(trips)*a.TripHours) }

// hindrance is what keeps a vehicle from an area. Of several the first holds.
type hindrance int

const (
	tooSmall hindrance = iota
	tooSlow
	noWheelchairs
	barred
	otherGarage
	able
)

func (a *Area) hindrance(v *Vehicle, level int) hindrance {
	switch trips := a.trips(v, level); {
	case a.Trips == 0 && trips > a.MostTrips, scaled(a.HeaviestTrip, thousandths) > scaled(v.Capacity, thousandths):
		return tooSmall
	case a.MostHours > 0 && scaled(a.hours(trips), thousandths) > scaled(a.MostHours, thousandths):
		return tooSlow
	case v.Wheelchairs < a.Wheelchairs:
		return noWheelchairs
	case slices.Contains(a.NotFor, v.ID):
		return barred
	case v.Garage != "" && a.Garage != "" && !strings.EqualFold(v.Garage, a.Garage) && !slices.Contains(a.names(), v.Pin):
		// The times on the sheets hold only from the area's garage. Whoever pins a vehicle has it taken there.
		return otherGarage
	}
	return able
}

func (a *Area) costCents(v *Vehicle, level int) int64 {
	day := scaled(v.CostPerDay, cents)
	return day + int64(a.trips(v, level))*(scaled(v.Cost, cents)-day) + scaled(a.Km*v.CostPerKm, cents)
}

// pairs are areas and vehicles that are settled for each other.
type pairs struct {
	vehicleOf map[int]*Entry
	isTaken   map[*Entry]bool
}

func newPairs() pairs { return pairs{map[int]*Entry{}, map[*Entry]bool{}} }

func (p pairs) add(area int, entry *Entry) { p.vehicleOf[area], p.isTaken[entry] = entry, true }

func (p *planner) suits(settled pairs, area int, entry *Entry, level int) bool {
	own := settled.vehicleOf[area]
	return (own == entry || own == nil && !settled.isTaken[entry]) && p.Areas[area].hindrance(&entry.Vehicle, level) == able
}

func (d *Day) areaNamed(name string) int {
	return slices.IndexFunc(d.Areas, func(a Area) bool { return slices.Contains(a.names(), name) })
}

// pin settles the pins that can hold. One to an area of another date waits.
func (p *planner) pin() {
	p.pins = newPairs()
	for i := range p.roster.Vehicles {
		entry := &p.roster.Vehicles[i]
		a := p.areaNamed(entry.Pin)
		switch values := (model.Values{"name": entry.ID, "area": entry.Pin}); {
		case a < 0 || entry.Away || entry.Pin == Reserve:
		case entry.MustRest:
			p.roster.warn("roster_pin_resting", values)
		case p.Areas[a].hindrance(&entry.Vehicle, meanLoad) != able:
			p.roster.warn("roster_pin_unable", values)
		case p.pins.vehicleOf[a] != nil:
			values["other"] = p.pins.vehicleOf[a].ID
			p.roster.warn("roster_pin_taken", values)
		default:
			p.pins.add(a, entry)
			if garage := p.Areas[a].Garage; garage != "" && entry.Garage != "" && !strings.EqualFold(garage, entry.Garage) {
				values["garage"] = garage
				p.roster.warn("roster_pin_garage", values)
			}
		}
	}
}

// before gives each area's job in the earlier roster. It is empty where the work has changed since.
func (p *planner) before(level int) []Job {
	jobs := map[string]Job{}
	if p.earlier != nil {
		for _, job := range p.earlier[level].Jobs {
			jobs[job.Area] = job
		}
	}
	return mapped(p.Areas, func(a Area) Job {
		if job := jobs[a.ID]; job.Load == a.Loads[level] {
			return job
		}
		return Job{}
	})
}

// matchVehicles changes the fewest areas of the earlier roster, then rests overdue vehicles, then keeps the usual ones,
// and then costs least. With nothing to keep it goes by cost alone, as the study does.
func (p *planner) matchVehicles(vehicles []*Entry, level int) []int {
	before := p.before(level)
	return match(len(p.Areas), len(vehicles), func(a, v int) offer {
		area, entry := &p.Areas[a], vehicles[v]
		isOther := func(than string) bool { return than != "" && than != entry.ID }
		return offer{
			p.suits(p.pins, a, entry, level),
			[3]bool{isOther(before[a].Vehicle), p.keeps && entry.Overdue, isOther(area.Usual)},
			area.costCents(&entry.Vehicle, level),
		}
	})
}

// settlements gives the pairs around which to choose the reserve, each with less kept than the one before.
func (p *planner) settlements() []pairs {
	if !p.keeps {
		return []pairs{p.pins}
	}
	all, kept, before := newPairs(), newPairs(), p.before(meanLoad)
	for a, v := range p.matchVehicles(p.fit, meanLoad) {
		if v == none {
			continue
		}
		entry := p.fit[v]
		if all.add(a, entry); p.pins.isTaken[entry] || entry.ID == before[a].Vehicle || entry.ID == p.Areas[a].Usual {
			kept.add(a, entry)
		}
	}
	return []pairs{all, kept, p.pins}
}

func (p *planner) assign(working []*Entry, level int) Assignment {
	result := Assignment{Load: Levels()[level]}
	for a, v := range p.matchVehicles(working, level) {
		area := &p.Areas[a]
		job := Job{Duty: model.Duty{Area: area.ID, Usual: area.Usual}, Load: area.Loads[level]}
		if v != none {
			vehicle := &working[v].Vehicle
			job.Vehicle, job.CapacityKg = vehicle.ID, rounded(1000*p.tonnesPerUnit()*vehicle.Capacity, thousandths)
			job.Trips, job.Cost = area.trips(vehicle, level), float64(area.costCents(vehicle, level))/cents
			job.Hours, job.Km = rounded(cmp.Or(area.hours(job.Trips), p.Limits.ShiftHours), thousandths), rounded(area.Km, thousandths)
		}
		result.add(job)
	}
	for a, before := range p.before(level) {
		result.Jobs[a].Reason = p.reason(result.Jobs, a, before, level)
	}
	return result
}

func (a Assignment) unserved() (areas []string) {
	for _, job := range a.Jobs {
		if job.Vehicle == "" {
			areas = append(areas, job.Area)
		}
	}
	return areas
}

func listed(names []string) string {
	const most = 12
	if len(names) > most {
		return strings.Join(names[:most], ", ") + "…"
	}
	return strings.Join(names, ", ")
}
