package fleet

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Work is what a vehicle has done.
//
//ts:name FleetWork
type Work struct {
	Hours  float64 `json:"hours"`
	Km     float64 `json:"km"`
	FuelL  float64 `json:"fuel_l"`
	Tonnes float64 `json:"tonnes"`
}

// Record is a row of the log: one vehicle on one closed day, or an area that had none.
//
//ts:name FleetRecord
type Record struct {
	When
	Vehicle string `json:"vehicle"`
	Duty    string `json:"duty"` // ts: RosterVehicle["duty"]
	Area    string `json:"area,omitempty"`
	Usual   string `json:"usual,omitempty"`
	Crew    string `json:"crew,omitempty"`
	Remark  string `json:"remark,omitempty"`
	Work
	Trips int     `json:"trips"`
	Cost  float64 `json:"cost"`
	// hoursOnEndBefore is for opening the day again.
	hoursOnEndBefore float64
	row              int
}

// Logged is the sum of a vehicle's records. Days counts the dates on which it worked.
//
//ts:name FleetLogged
type Logged struct {
	Vehicle string `json:"vehicle"`
	Days    int    `json:"days"`
	Work
}

// records gives those of the day, if it is closed.
func (d *Day) records() (records []Record) {
	for _, record := range d.Log {
		if record.compare(d.When) == 0 {
			records = append(records, record)
		}
	}
	return records
}

// isLatest reports whether no later day has been closed.
func (d *Day) isLatest() bool {
	return d.Date == "" || !slices.ContainsFunc(d.Log, func(r Record) bool { return r.compare(d.When) > 0 })
}

func (d *Day) sumLog() (days []When, sums []Logged) {
	indexOf, worked := map[string]int{}, map[[2]string]bool{}
	for _, record := range d.Log {
		if days = append(days, record.When); record.Vehicle == "" {
			continue
		}
		if _, isKnown := indexOf[record.Vehicle]; !isKnown {
			indexOf[record.Vehicle], sums = len(sums), append(sums, Logged{Vehicle: record.Vehicle})
		}
		sum, day := &sums[indexOf[record.Vehicle]], [2]string{record.Vehicle, record.Date}
		if record.Hours > 0 && !worked[day] {
			sum.Days, worked[day] = sum.Days+1, true
		}
		plus := func(a, b float64) float64 { return rounded(a+b, thousandths) }
		sum.Work = Work{plus(sum.Hours, record.Hours), plus(sum.Km, record.Km), plus(sum.FuelL, record.FuelL), plus(sum.Tonnes, record.Tonnes)}
	}
	slices.SortFunc(days, func(a, b When) int { return b.compare(a) })
	return slices.Compact(days), sums
}

// closedRoster gives the roster as the log has it, whatever has changed since.
func (d *Day) closedRoster(records []Record) *Roster {
	r := d.newRoster()
	r.Closed, r.Exact = records, true
	for i := range r.Vehicles {
		r.Vehicles[i].Duty = Away
	}
	var assignment Assignment
	for _, record := range records {
		if entry := r.entry(record.Vehicle); entry != nil {
			entry.Duty = record.Duty
		}
		if record.Area != "" {
			assignment.add(d.jobOf(record))
		}
	}
	r.addUp()
	for _, assignment.Load = range Levels() {
		if assignment.Jobs != nil {
			r.Assignments = append(r.Assignments, assignment)
		}
	}
	return r
}

func (d *Day) jobOf(record Record) Job {
	job := Job{Duty: model.Duty{Area: record.Area, Usual: record.Usual, Vehicle: record.Vehicle}, Trips: record.Trips, Cost: record.Cost, Hours: record.Hours, Km: record.Km}
	if a := slices.IndexFunc(d.Areas, func(a Area) bool { return a.ID == record.Area }); d.tonnesPerUnit() > 0 {
		job.Load = rounded(record.Tonnes/d.tonnesPerUnit(), thousandths)
	} else if a >= 0 {
		job.Load = d.Areas[a].Loads[meanLoad]
	}
	if at := slices.IndexFunc(d.Crews, func(c Crew) bool { return c.ID == record.Crew }); at >= 0 {
		job.Crew = &d.Crews[at].Crew
	} else if record.Crew != "" {
		job.Crew = &model.Crew{ID: record.Crew}
	}
	if record.Remark != "" {
		job.Reason = &model.Message{Code: "roster_why_logged", Values: model.Values{"value": record.Remark}}
	}
	return job
}

// recordsOf gives what closing logs: the areas in their order, and then the other vehicles. With no table of
// areas, a working vehicle does a shift.
func (d *Day) recordsOf(r *Roster, level int, say func(model.Message) string) (records []Record) {
	hasArea := map[string]bool{}
	for a := range d.Areas {
		job := r.Assignments[level].Jobs[a]
		record := Record{Vehicle: job.Vehicle, Duty: Works, Area: job.Area, Usual: job.Usual, Trips: job.Trips, Cost: job.Cost}
		if entry := r.entry(job.Vehicle); entry != nil {
			litresPerKm := cmp.Or(entry.litresPerKm, d.Limits.LitresPer100Km/100)
			record.Work, record.hoursOnEndBefore = Work{job.Hours, job.Km, job.Km * litresPerKm, job.Load * d.tonnesPerUnit()}, entry.HoursOnEnd
		}
		if job.Crew != nil {
			record.Crew = job.Crew.ID
		}
		if job.Reason != nil {
			record.Remark = say(*job.Reason)
		}
		records, hasArea[job.Vehicle] = append(records, record), true
	}
	for _, entry := range r.Vehicles {
		record := Record{Vehicle: entry.ID, Duty: entry.Duty, hoursOnEndBefore: entry.HoursOnEnd}
		if !d.HasAreas && entry.Duty == Works {
			record.Hours, record.Cost = d.Limits.ShiftHours, entry.Cost
		}
		if !hasArea[entry.ID] {
			records = append(records, record)
		}
	}
	return records
}
