package fleet

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/model"
)

// wish ranks a job for a crew from 0, its favourite: the areas that it prefers, then its vehicle's usual work,
// then whatever its vehicle does. It gives none for other work.
func (c *Crew) wish(area *Area, job Job) int {
	at := slices.IndexFunc(c.Prefers, func(name string) bool {
		return slices.Contains(area.names(), name) || slices.Contains(area.zones, name)
	})
	switch {
	case at >= 0:
		return at
	case c.Vehicle == "":
	case c.Vehicle == job.Usual:
		return len(c.Prefers)
	case c.Vehicle == job.Vehicle:
		return len(c.Prefers) + 1
	}
	return none
}

// addCrews gives a crew to each area that has a vehicle. Pins hold first, then the earlier roster, and then as many
// crews as can get work that they wish for, as high in their lists as can be.
func (p *planner) addCrews() {
	hours := map[string]float64{}
	for _, record := range p.Log {
		hours[record.Crew] += record.Hours
	}
	crews := slices.DeleteFunc(slices.Clone(p.Crews), func(c Crew) bool { return c.Away })
	pinned := map[int]string{}
	for _, crew := range crews {
		if a := p.areaNamed(crew.Pin); a >= 0 && pinned[a] != "" {
			p.roster.warn("roster_crew_pin_taken", model.Values{"name": crew.ID, "area": crew.Pin, "other": pinned[a]})
		} else if a >= 0 {
			pinned[a] = crew.ID
		}
	}
	// Where it is all one, those who have worked least go out.
	slices.SortStableFunc(crews, func(a, b Crew) int { return cmp.Compare(hours[a.ID], hours[b.ID]) })
	isPinned := mapped(crews, func(c Crew) bool { return pinned[p.areaNamed(c.Pin)] == c.ID })
	for level, assignment := range p.roster.Assignments {
		jobs, before := assignment.Jobs, p.before(level)
		for a, c := range match(len(jobs), len(crews), func(a, c int) offer {
			crew := &crews[c]
			wish := crew.wish(&p.Areas[a], jobs[a])
			isFree := pinned[a] == "" && !isPinned[c] && (p.NeedsCrews || wish != none)
			return offer{
				jobs[a].Vehicle != "" && (isFree || pinned[a] == crew.ID),
				[3]bool{before[a].Crew != nil && before[a].Crew.ID != crew.ID, wish == none}, int64(max(0, wish)),
			}
		}) {
			if c != none {
				jobs[a].Crew = &crews[c].Crew
			}
		}
	}
	var left []string
	for _, job := range p.roster.Assignments[meanLoad].Jobs {
		if p.NeedsCrews && job.Vehicle != "" && job.Crew == nil {
			left = append(left, job.Area)
		}
	}
	if left != nil {
		p.roster.warn("roster_no_crew", model.Values{"count": len(left), "names": listed(left)})
	}
}

// withDrivers adds the drivers of vehicles who are in no crew. A crew of one of them takes what it lacks from the vehicle.
func withDrivers(crews []Crew, vehicles []Vehicle) []Crew {
	for _, v := range vehicles {
		if v.driver.Driver == "" {
			continue
		}
		at := slices.IndexFunc(crews, func(c Crew) bool { return c.ID == v.driver.Driver || c.Driver == v.driver.Driver })
		if at < 0 {
			crews = append(crews, Crew{Crew: v.driver, Vehicle: v.ID})
			continue
		}
		crew := &crews[at]
		crew.Driver, crew.Phone, crew.Vehicle = cmp.Or(crew.Driver, v.driver.Driver), cmp.Or(crew.Phone, v.driver.Phone), cmp.Or(crew.Vehicle, v.ID)
	}
	return crews
}
