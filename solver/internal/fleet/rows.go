package fleet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

const (
	litresPerUSGallon = 3.785411784
	// dutyWords are folded, without spaces.
	dutyWords sheet.Glossary = "works emservico,reserve reserva,away notavailable indisponivel"
)

func dutyOf(text string) string {
	return dutyWords.Meaning(strings.ReplaceAll(sheet.Fold(text), " ", ""))
}

func (d *Day) readVehicles(r *reader) {
	before, required := len(*r.found), []string{"id", "capacity", "cost"}
	if r.has("day_cost") && r.has("cost") {
		required = required[:2]
	} else if r.has("day_cost") {
		required[2] = "day_cost"
	}
	d.Unit = r.columns["capacity"].unit
	r.eachNamed(required, func() { d.Vehicles = append(d.Vehicles, r.vehicle()) })
	if len(d.Vehicles) == 0 && len(*r.found) == before {
		r.found.refuse(model.Source{File: r.table.File}, "roster_no_vehicles", nil)
	}
}

func (r *reader) isAway() bool {
	const answers sheet.Glossary = "yes y true 1 x sim s si,no n false 0 nao workshop oficina taller"
	answer := answers.Meaning(cmp.Or(sheet.Fold(r.text("available")), "yes"))
	if answer == "" {
		r.refuseCell("roster_cell_yes_no", "available", model.Values{})
	}
	return answer == "no"
}

func (r *reader) vehicle() Vehicle {
	v := Vehicle{
		ID: r.text("id"), Capacity: r.number("capacity", 1.0/thousandths, mostLoad), Hours: r.hours("hours"), HoursOnEnd: r.hours("hours_on_end"),
		Wheelchairs: r.whole("wheelchairs", 0, 1000), Garage: r.text("garage"), Away: r.isAway(), Pin: r.text("pin"),
		driver: model.Crew{ID: r.text("driver"), Driver: r.text("driver"), Phone: r.text("phone")}, row: r.row,
	}
	v.CostPerDay = r.number("day_cost", 0, mostCost)
	if v.Cost = rounded(v.CostPerDay+r.number("cost", 0, mostCost), thousandths); r.table.CostIsDaily {
		v.CostPerDay = v.Cost
	}
	v.CostPerKm = cmp.Or(r.number("km_cost", 0, mostCost/thousandths), r.number("mile_cost", 0, mostCost/thousandths)/units.KmPerMile)
	v.litresPerKm = r.number("l_per_100km", 0, 1000) / 100
	if kmPerLitre := cmp.Or(r.number("km_per_l", 0, 1000), r.number("mpg", 0, 1000)*units.KmPerMile/litresPerUSGallon); kmPerLitre > 0 {
		v.litresPerKm = 1 / kmPerLitre
	}
	if dutyOf(v.Pin) == Reserve {
		v.Pin = Reserve
	}
	// What is entered for the day outranks the vehicle's standing status.
	isOut, isKnown := intake.IsOutOfService(r.text("status"))
	if v.isOutOfService = isOut; r.text("available") == "" {
		if v.Away = isOut; !isKnown {
			r.refuseCell("roster_cell_yes_no", "status", model.Values{})
		}
	}
	if !slices.Contains([]string{"", "1"}, r.text("count")) {
		r.refuseCell("roster_cell_count", "count", model.Values{})
	}
	if r.table.Sheet != "" && strings.Contains(r.text("hours"), ":") {
		// A workbook's times are read as times of day, which would lose the whole days.
		r.refuseCell("roster_cell_time", "hours", model.Values{})
	}
	return v
}

func (d *Day) readAreas(r *reader) {
	required := []string{"id", "load"}
	if r.has("low") && r.has("high") {
		required = required[:1]
	}
	r.eachNamed(required, func() {
		area := r.area(d.Unit)
		if area.Trips == 0 {
			area.TripHours = cmp.Or(area.TripHours, d.Limits.TripHours)
		}
		if area.TripHours > 0 {
			area.MostHours = cmp.Or(area.MostHours, d.Limits.ShiftHours)
		}
		if area.days = r.days(); area.days == 0 {
			problem := warning("roster_days_unread", model.Values{"value": r.text("days")})
			problem.Source = r.source()
			d.warnings, area.days = append(d.warnings, problem), model.EveryDay
		}
		d.allAreas = append(d.allAreas, area)
	})
	d.Unit = cmp.Or(d.Unit, r.columns["load"].unit, r.columns["low"].unit)
}

// days gives 0 for what it cannot read.
func (r *reader) days() (days model.Days) {
	text := r.text("days")
	if text == "" {
		return model.EveryDay
	}
	// It passes over what it does not know, and never fails.
	if _ = days.UnmarshalText([]byte(text)); days.String() == text {
		return days
	}
	named, week := intake.TableDays(text)
	return model.DaysOf(week, strings.Split(named, ",")...)
}

// area gives the loads in the unit of the vehicles, where the headers of both name theirs.
func (r *reader) area(vehicleUnit string) Area {
	load := func(meaning string, otherwise float64) float64 {
		if r.text(meaning) == "" {
			return otherwise
		}
		number := r.number(meaning, 0, mostLoad)
		switch cmp.Or(r.columns[meaning].unit, r.columns["load"].unit) + ">" + vehicleUnit {
		case "kg>t":
			return number / 1000
		case "t>kg":
			return number * 1000
		}
		return number
	}
	area := Area{
		ID: r.text("id"), Hours: r.hours("hours"), TripHours: r.hours("trip_hours"), MostHours: r.hours("most_hours"),
		Km: cmp.Or(r.number("km", 0, mostKm), r.number("miles", 0, mostKm)*units.KmPerMile), Wheelchairs: r.whole("wheelchairs", 0, 1000),
		Usual: r.text("usual"), Garage: r.text("garage"), NotFor: splitList(r.text("not_for")), zones: splitList(r.text("zones")),
	}
	area.MostTrips = cmp.Or(r.whole("max_trips", 1, mostTrips), mostTrips)
	low, high, spread := load("low", -1), load("high", -1), load("spread", 0)
	mean := load("load", (low+high)/2)
	if r.text("load") == "" && (r.text("low") == "" || r.text("high") == "") {
		// With no columns for low and high, the empty cell has been reported already.
		if r.has("low") && r.has("high") {
			r.refuse("roster_load_missing", nil)
		}
		return area
	}
	if low < 0 {
		low = max(0, mean-spread)
	}
	if high < 0 {
		high = mean + spread
	}
	if low > mean || mean > high {
		r.refuse("roster_loads_crossed", model.Values{"low": low, "mean": mean, "high": high})
	}
	if r.text("heaviest") != "" {
		area.HeaviestTrip = load("heaviest", 0)
		fewest := math.Ceil(rounded(mean/max(area.HeaviestTrip, 1.0/thousandths), thousandths))
		area.Trips = cmp.Or(r.whole("trips", 1, mostRows), int(min(max(1, fewest), mostRows)))
	}
	area.Loads = [3]float64{rounded(low, thousandths), rounded(mean, thousandths), rounded(high, thousandths)}
	return area
}

func (d *Day) readCrews(r *reader) {
	rowOf := map[string]int{}
	r.eachRow(nil, func() {
		id := cmp.Or(r.text("id"), r.text("driver"))
		if r.once(rowOf, id); id == "" {
			r.refuse("roster_lacks_crew", nil)
		}
		d.Crews = append(d.Crews, Crew{
			Crew:    model.Crew{ID: id, Driver: r.text("driver"), Phone: r.text("phone"), Members: r.text("members")},
			Prefers: splitList(r.text("prefers")), Vehicle: r.text("usual"), Away: r.isAway(), Pin: r.text("pin"), InTable: true, row: r.row,
		})
	})
}

func (d *Day) readLog(r *reader) {
	rowOf := map[string]int{}
	r.eachRow([]string{"date", "duty"}, func() {
		record := Record{
			When: When{intake.TableDate(r.text("date")), r.whole("shift", 1, 255)}, Vehicle: r.text("id"), Duty: dutyOf(r.text("duty")),
			Area: r.text("area"), Usual: r.text("usual"), Crew: r.text("crew"), Remark: r.text("remark"),
			Work:  Work{r.hours("hours"), r.number("km", 0, mostKm), r.number("fuel", 0, mostLoad), r.number("load", 0, mostLoad)},
			Trips: r.whole("trips", 0, mostLoad), Cost: r.number("cost", 0, mostCost*mostRows), hoursOnEndBefore: r.hours("hours_on_end"), row: r.row,
		}
		if record.Shift == 1 {
			record.Shift = 0
		}
		if record.Date == "" && r.text("date") != "" {
			r.refuse("roster_bad_date", model.Values{"value": r.text("date")})
		}
		if record.Duty == "" && r.text("duty") != "" {
			r.refuseCell("roster_cell_duty", "duty", model.Values{})
		}
		if record.Vehicle != "" {
			r.once(rowOf, fmt.Sprintf("%s (%s, %d)", record.Vehicle, record.Date, max(1, record.Shift)))
		}
		d.Log = append(d.Log, record)
	})
}
