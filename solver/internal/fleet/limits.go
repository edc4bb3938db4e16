package fleet

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

// Limits are the rules of a roster. An upper limit that is not set is infinite.
type Limits struct {
	MinReserve, MaxReserve Share
	MinWorking             int
	// MinLoad and MaxLoad bound the total capacity of the vehicles that work.
	MinLoad, MaxLoad float64
	MaxHoursOnEnd    float64
	// A vehicle is overdue after more than ServiceHours.
	ServiceHours float64
	ShiftHours   float64
	// TripHours and LitresPer100Km hold where the tables give none.
	TripHours, LitresPer100Km float64
	// Shifts is how often a day may be closed.
	Shifts int
	// PerCapacity minimises the sum of each vehicle's cost over its capacity, as the study does.
	PerCapacity bool
}

// Share is a number of vehicles, or a percentage of those present.
type Share struct {
	Value          float64
	Percent, Given bool
}

func (s Share) of(present int) int {
	if s.Percent {
		return int((scaled(s.Value, thousandths)*int64(present) + 100*thousandths - 1) / (100 * thousandths))
	}
	return int(s.Value)
}

// reserve gives the reserve's least and greatest size. A default yields to a limit that was given.
func (l Limits) reserve(present int) (least, most int) {
	least, most = l.MinReserve.of(present), l.MaxReserve.of(present)
	if !l.MinReserve.Given {
		least = min(least, most)
	}
	if !l.MaxReserve.Given {
		most = max(least, most)
	}
	return least, most
}

// readLimits reads settings as they are written on the command line. An empty one has its default.
func readLimits(settings map[string]string) (Limits, []model.Problem) {
	l := Limits{
		MinReserve: Share{Value: 5, Percent: true}, MaxReserve: Share{Value: 10, Percent: true},
		MaxLoad: math.Inf(1), MaxHoursOnEnd: math.Inf(1), ServiceHours: 300, ShiftHours: 8, Shifts: 1,
	}
	type setter struct {
		// complaint is the code of the message for a value that set refuses.
		complaint string
		set       func(text string) bool
	}
	amount := func(field *float64) setter {
		return setter{"roster_setting_number", func(text string) (ok bool) {
			*field, ok = intake.TableNumber(text, '.')
			return ok && *field >= 0 && *field <= mostLoad*mostRows
		}}
	}
	share := func(field *Share) setter {
		return setter{"roster_setting_share", func(text string) bool {
			text, field.Percent = strings.CutSuffix(text, "%")
			field.Given = true
			ok := amount(&field.Value).set(strings.TrimSpace(text))
			return ok && (field.Percent && field.Value <= 100 || !field.Percent && field.Value == math.Trunc(field.Value))
		}}
	}
	setters := map[string]setter{
		"min_reserve": share(&l.MinReserve), "max_reserve": share(&l.MaxReserve),
		"min_load": amount(&l.MinLoad), "max_load": amount(&l.MaxLoad),
		"max_hours_on_end": amount(&l.MaxHoursOnEnd), "service_hours": amount(&l.ServiceHours), "shift_hours": amount(&l.ShiftHours),
		"trip_hours": amount(&l.TripHours), "fuel_l_per_100km": amount(&l.LitresPer100Km),
		"shifts": {"roster_setting_whole", func(text string) bool {
			count, err := strconv.ParseUint(text, 10, 8)
			l.Shifts = max(1, int(count))
			return err == nil
		}},
		"min_working": {"roster_setting_whole", func(text string) bool {
			count, err := strconv.ParseUint(text, 10, 31)
			l.MinWorking = int(count)
			return err == nil
		}},
		"minimise": {"roster_setting_minimise", func(text string) bool {
			l.PerCapacity = text == "cost_per_capacity"
			return l.PerCapacity || text == "cost"
		}},
	}
	var found findings
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		text := strings.TrimSpace(settings[key])
		if field, known := setters[key]; !known {
			found.refuse(model.Source{}, "roster_setting_unknown", model.Values{"name": key, "names": strings.Join(slices.Sorted(maps.Keys(setters)), ", ")})
		} else if text != "" && !field.set(text) {
			found.refuse(model.Source{}, field.complaint, model.Values{"name": key, "value": text})
		}
	}
	return l, found
}

// findings are the faults of an input.
type findings []model.Problem

func (f *findings) refuse(at model.Source, code string, values model.Values) {
	*f = append(*f, model.Problem{Source: at, Message: model.Message{Code: code, Values: values}, Fatal: true})
}
