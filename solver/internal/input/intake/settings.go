package intake

import (
	"maps"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

type setting struct{ key, text string }

// setter parses a setting's text into its field of the rules, or says what it expected.
type setter func(text string) *model.Message

func into[T any](field *T, parse func(string) (T, *model.Message)) setter {
	return func(text string) *model.Message {
		parsed, wrong := parse(text)
		if wrong == nil {
			*field = parsed
		}
		return wrong
	}
}

func number(field *float64, least, most float64) setter {
	return into(field, func(text string) (float64, *model.Message) { return parseNumber(text, least, most) })
}

func whole(field *int, most int) setter {
	return into(field, func(text string) (int, *model.Message) { return parseWhole(text, 0, most) })
}

func choice(field *string, choices ...string) setter {
	return into(field, func(text string) (string, *model.Message) { return parseChoice(text, choices...) })
}

func parsePeriods(text string) ([]model.Period, *model.Message) {
	choices := []string{string(model.Morning), string(model.Afternoon)}
	names, wrong := parseChoices(text, choices...)
	if wrong == nil && len(names) == 0 {
		_, wrong = parseChoice(text, choices...)
	}
	var periods []model.Period
	for _, name := range names {
		periods = append(periods, model.Period(name))
	}
	return periods, wrong
}

func parseDay(text string) (string, *model.Message) {
	if text == "" {
		return "", nil
	}
	return parseChoice(text, weekdays()...)
}

func parseRoadClasses(text string) ([]string, *model.Message) {
	return parseChoices(text, "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified",
		"residential", "living_street", "service", "road")
}

// parseRideRatio refuses a limit below the direct drive, which nobody could meet.
func parseRideRatio(text string) (float64, *model.Message) {
	if _, wrong := parseNumber(text, 0, 0); wrong == nil {
		return 0, nil
	}
	return parseNumber(text, 1, 100)
}

func setters(r *model.Rules) map[string]setter {
	return map[string]setter{
		"periods":               into(&r.Periods, parsePeriods),
		"day":                   into(&r.Day, parseDay),
		"max_ride_min":          number(&r.MaxRideMin, 1, mostRideMin),
		"max_ride_ratio":        into(&r.MaxRideRatio, parseRideRatio),
		"max_walk_m":            number(&r.MaxWalkM, 0, mostWalkM),
		"walk_zone_m":           number(&r.WalkZoneM, 0, mostWalkM),
		"spare_seats":           whole(&r.SpareSeats, mostSeats),
		"stop_s":                whole(&r.StopS, mostDoorTimeS),
		"boarding_s":            whole(&r.BoardingS, mostDoorTimeS),
		"wheelchair_boarding_s": whole(&r.WheelchairBoardingS, mostDoorTimeS),
		"arrive_before_min":     whole(&r.ArriveBeforeMin, 120),
		"school_window_min":     whole(&r.SchoolWindowMin, 180),
		"midday_swap":           into(&r.MiddaySwap, parseFlag),
		"one_way_rides":         into(&r.OneWayRides, parseFlag),
		"bell_shift":            into(&r.BellShift, parseBellShifts),
		"drive_on":              choice(&r.DriveOn, "right", "left"),
		"stops":                 choice(&r.Stops, model.StopsAuto, model.StopsApproved, model.StopsGenerated, model.StopsBoth),
		"max_pupils_per_stop":   whole(&r.MaxPupilsPerStop, mostPupilsAtStop),
		"min_stop_spacing_m":    number(&r.MinStopSpacingM, 0, mostWalkM),
		"major_roads":           into(&r.MajorRoads, parseRoadClasses),
		"fast_roads":            into(&r.FastRoads, parseRoadClasses),
		"fast_road_kmh":         number(&r.FastRoadKmh, 1, 300),
		"cost_per_hour":         number(&r.CostPerHour, 0, mostCost),
		"ride_cost_per_hour":    number(&r.RideCostPerHour, 0, mostCost),
		"bus_height_m":          number(&r.BusHeightM, 0, 6),
		"bus_width_m":           number(&r.BusWidthM, 0, 4),
		"bus_length_m":          number(&r.BusLengthM, 0, 30),
		"bus_weight_t":          number(&r.BusWeightT, 0, 60),
	}
}

// SettingKeys lists the keys of all settings, in alphabetical order.
func SettingKeys() []string { return slices.Sorted(maps.Keys(setters(&model.Rules{}))) }

// readRules applies the files' settings in order, then the overrides.
func readRules(files []*Parsed, overrides map[string]string, problems *problemList) model.Rules {
	rules := model.DefaultRules()
	table := setters(&rules)
	apply := func(s setting, at model.Source) {
		set, known := table[s.key]
		if !known {
			problems.fail(at, message("setting_unknown", model.Values{"name": excerpt(s.key), "choices": strings.Join(SettingKeys(), ", ")}))
		} else if wrong := set(strings.TrimSpace(s.text)); wrong != nil {
			problems.fail(at, *about(wrong, s.key, s.text))
		}
	}
	for _, file := range files {
		for _, s := range file.settings {
			if _, overridden := overrides[s.key]; !overridden && !isCollectionSetting(s.key) {
				apply(s, model.Source{File: file.Summary.Name})
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(overrides)) {
		apply(setting{key, overrides[key]}, model.Source{})
	}
	return rules
}
