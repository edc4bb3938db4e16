package intake

import (
	"maps"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

const (
	week         = "mon tue wed thu fri sat sun"
	roadClasses  = "motorway " + throughRoads + " residential living_street service road"
	throughRoads = "trunk primary secondary tertiary unclassified"
	mostKg       = 1_000_000
	mostTruckKmh = 120
)

// SchoolSettings fill [model.Rules], in the order of the form.
var SchoolSettings = []Field{
	{Key: "aim", Group: "common", Type: Choice, Choices: "dependable cheapest shortest_rides", ChoiceLabels: "rule_aim_", NotStreets: true},
	{Key: "max_ride_min", Group: "common", Type: Number, Unit: "min", Least: 1, Most: mostRideMin, NotStreets: true, Scoped: true},
	{Key: "max_walk_m", Group: "common", Type: Number, Unit: "m", Most: mostWalkM, NotStreets: true, Scoped: true},
	{Key: "spare_seats", Group: "common", Type: Whole, Most: mostSeats, NotStreets: true},
	{Key: "periods", Group: "common", Type: Choices, Choices: "morning afternoon", ChoiceLabels: "page_period_", Required: true, NotStreets: true},
	{Key: "slow_day_pct", Group: "margins", Type: Whole, Unit: "%", Most: 100, NotStreets: true},
	{Key: "slow_stop_s", Group: "margins", Type: Whole, Unit: "s", Most: 300, NotStreets: true},
	{Key: "layover_min", Group: "margins", Type: Whole, Unit: "min", Most: 60, NotStreets: true},
	{Key: "firm_margins", Group: "margins", Type: Choice, Choices: "given all none", ChoiceLabels: "rule_firm_", NotStreets: true},
	{Key: "same_bus", Group: "rides", Type: Choice, Choices: "prefer always no", ChoiceLabels: "rule_same_bus_", NotStreets: true},
	{Key: "afternoon_order", Group: "rides", Type: Choice, Choices: "best reversed same", ChoiceLabels: "rule_order_", NotStreets: true},
	{Key: "earliest_pickup", Group: "rides", Type: Time, OrNone: true, NotStreets: true, Scoped: true},
	{Key: "latest_dropoff", Group: "rides", Type: Time, OrNone: true, NotStreets: true, Scoped: true},
	{Key: "max_run_min", Group: "rides", Type: Number, Unit: "min", Least: 1, Most: mostRideMin, OrNone: true, NotStreets: true},
	{Key: "max_day_hours", Group: "rides", Type: Number, Unit: "h", Least: 1, Most: 24, OrNone: true, NotStreets: true},
	{Key: "ride_includes_walk", Group: "rides", Type: Flag, NotStreets: true, Scoped: true},
	{Key: "stops", Group: "stops", Type: Choice, Choices: "auto approved generated both", ChoiceLabels: "rule_stops_", NotStreets: true},
	{Key: "max_pupils_per_stop", Group: "stops", Type: Whole, Most: mostPupilsAtStop, NotStreets: true},
	{Key: "min_stop_spacing_m", Group: "stops", Type: Number, Unit: "m", Most: mostWalkM, NotStreets: true},
	{Key: "walk_zone_m", Group: "stops", Type: Number, Unit: "m", Most: mostWalkM, NotStreets: true, Scoped: true},
	{Key: "eligible_beyond_m", Group: "stops", Type: Number, Unit: "m", Most: mostWalkM, NotStreets: true, Scoped: true},
	{Key: "kerb", Group: "safety", Type: Flag, NotStreets: true, Scoped: true},
	{Key: "must_be_met", Group: "safety", Type: Flag, NotStreets: true, Scoped: true},
	{Key: "major_roads", Group: "safety", Type: Choices, Choices: roadClasses, Offered: throughRoads, ChoiceLabels: "rule_road_"},
	{Key: "fast_roads", Group: "safety", Type: Choices, Choices: roadClasses, Offered: throughRoads, ChoiceLabels: "rule_road_"},
	{Key: "fast_road_kmh", Group: "safety", Type: Number, Unit: "km/h", Least: 1, Most: 300},
	{Key: "wide_road_lanes", Group: "safety", Type: Whole, Most: 20},
	{Key: "day", Group: "times", Type: Choice, Choices: week, ChoiceLabels: "rule_day_", OrNone: true, Empty: "rule_any_day", NotStreets: true},
	{Key: "midday_swap", Group: "times", Type: Flag, NotStreets: true},
	{Key: "one_way_rides", Group: "times", Type: Flag, NotStreets: true},
	{Key: "arrive_before_min", Group: "times", Type: Whole, Unit: "min", Most: 120, NotStreets: true},
	{Key: "school_window_min", Group: "times", Type: Whole, Unit: "min", Most: 180, NotStreets: true},
	// Nobody could meet a limit below the direct drive.
	{Key: "max_ride_ratio", Group: "times", Type: Number, Unit: "×", Least: 1, Most: 100, OrNone: true, NotStreets: true},
	{Key: "stop_s", Group: "times", Type: Whole, Unit: "s", Most: mostDoorTimeS, NotStreets: true},
	{Key: "boarding_s", Group: "times", Type: Whole, Unit: "s", Most: mostDoorTimeS, NotStreets: true, Scoped: true},
	{Key: "wheelchair_boarding_s", Group: "times", Type: Whole, Unit: "s", Most: mostDoorTimeS, NotStreets: true, Scoped: true},
	{Key: "seat_share", Group: "costs", Type: Number, Least: 0.3, Most: 3, NotStreets: true, Scoped: true},
	{Key: "drive_time_pct", Group: "costs", Type: Whole, Unit: "%", Least: 50, Most: 300},
	{Key: "cost_per_hour", Group: "costs", Type: Number, Most: mostCost},
	{Key: "ride_cost_per_hour", Group: "costs", Type: Number, Most: mostCost, NotStreets: true},
	{Key: "drive_on", Group: "costs", Type: Choice, Choices: "right left", ChoiceLabels: "rule_drive_"},
	{Key: "bus_height_m", Group: "costs", Type: Number, Unit: "m", Most: 6},
	{Key: "bus_width_m", Group: "costs", Type: Number, Unit: "m", Most: 4},
	{Key: "bus_length_m", Group: "costs", Type: Number, Unit: "m", Most: 30},
	{Key: "bus_weight_t", Group: "costs", Type: Number, Unit: "t", Most: 60},
	{Key: "avoid_transit_roads", Group: "costs", Type: Flag},
	{Key: "tracks_open_to", Group: "costs", Type: Text},
	{Key: "ferry_wait_min", Group: "costs", Type: Whole, Unit: "min", Most: 120},
	// These have controls of their own.
	{Key: "currency", Type: Currency, OrNone: true, NotStreets: true},
	{Key: "pay_loaded_only", Type: Flag, NotStreets: true},
	{Key: "first_day", Type: Date, OrNone: true, NotStreets: true},
	{Key: "last_day", Type: Date, OrNone: true, NotStreets: true},
	{Key: "holidays", Type: Text, OrNone: true, NotStreets: true},
	{Key: "extra_days", Type: Text, OrNone: true, NotStreets: true},
	// The Share step asks for these.
	{Key: "district_name", Type: Text, NotStreets: true},
	{Key: "district_phone", Type: Phone, NotStreets: true},
	{Key: "valid_from", Type: Date, OrNone: true, NotStreets: true},
	{Key: "print_columns", Type: Text, NotStreets: true},
	{Key: "notice_text", Type: Notes, NotStreets: true},
	{Key: "notice_text_en", Type: Notes, NotStreets: true},
	{Key: "notice_text_es", Type: Notes, NotStreets: true},
	{Key: "notice_text_pt", Type: Notes, NotStreets: true},
	// The day picker and the variants set these.
	{Key: "date", Type: Date, OrNone: true, NotStreets: true},
	{Key: "week", Type: Choice, Choices: "a b", OrNone: true, NotStreets: true},
	{Key: "week_a", Type: Date, OrNone: true, NotStreets: true},
	{Key: "plan_from", Type: Date, OrNone: true, NotStreets: true},
	{Key: "delay_min", Type: Whole, Unit: "min", Most: mostRideMin, OrNone: true, NotStreets: true},
	{Key: "early_dismissal_min", Type: Whole, Unit: "min", Most: mostRideMin, OrNone: true, NotStreets: true},
	{Key: "variant_schools", Type: Text, NotStreets: true},
	{Key: "closed_schools", Type: Text, NotStreets: true},
	// The page copies a set's rules instead, so that a project does not depend on what the set is in a later release.
	{Key: "start_from", Type: Choice, Choices: ruleSetNames, OrNone: true, NotStreets: true},
	// Bell advice sets this.
	{Key: "bell_shift", Type: Shifts, NotStreets: true},
}

// CollectionSettings fill [model.CollectionRules], in the order of the form.
var CollectionSettings = []Field{
	{Key: "shift_start", Group: "common", Type: Time},
	{Key: "shift_min", Group: "common", Type: Number, Unit: "min", Most: 7 * 24 * 60},
	{Key: "load_limit", Group: "common", Type: Flag},
	{Key: "sides", Group: "common", Type: Whole, Least: 1, Most: 2, Offered: "1 2", ChoiceLabels: "rule_collect_sides_"},
	{Key: "balance", Group: "common", Type: Flag},
	{Key: "compact", Group: "common", Type: Flag},
	{Key: "fixed_circuits", Group: "common", Type: Flag},
	{Key: "load_kg_per_km", Group: "loads", Type: Number, Unit: "kg/km", Most: mostKg},
	{Key: "kg_per_house", Group: "loads", Type: Number, Unit: "kg", Most: mostKg},
	{Key: "kg_per_flat", Group: "loads", Type: Number, Unit: "kg", Most: mostKg},
	{Key: "kg_per_shop", Group: "loads", Type: Number, Unit: "kg", Most: mostKg},
	{Key: "kg_per_person", Group: "loads", Type: Number, Unit: "kg", Most: mostKg},
	{Key: "people_per_house", Group: "loads", Type: Number, Most: 100, OrNone: true},
	{Key: "people_per_flat", Group: "loads", Type: Number, Most: 100, OrNone: true},
	{Key: "kg_per_clinic", Group: "loads", Type: Number, Unit: "kg", Most: mostKg},
	{Key: "kg_per_special_source", Group: "loads", Type: Number, Unit: "kg", Most: mostKg},
	{Key: "load_spread_pct", Group: "loads", Type: Number, Unit: "%", Most: 100},
	{Key: "plan_for", Group: "loads", Type: Choice, Choices: "low mean high", ChoiceLabels: "rule_collect_"},
	{
		Key: "street_classes", Group: "streets", Type: Choices, ChoiceLabels: "rule_road_",
		Choices: throughRoads + " residential living_street road service track pedestrian footway steps",
		Offered: throughRoads + " residential living_street service road",
	},
	{Key: "max_carry_m", Group: "streets", Type: Number, Unit: "m", Most: mostWalkM},
	{Key: "turn_round_at", Group: "streets", Type: Choice, Choices: "junctions dead_ends", ChoiceLabels: "rule_collect_"},
	{Key: "drive_on", Group: "streets", Type: Choice, Choices: "right left", ChoiceLabels: "rule_drive_"},
	{Key: "collect_kmh", Group: "speeds", Type: Number, Unit: "km/h", Least: 0.5, Most: mostTruckKmh},
	{Key: "empty_kmh", Group: "speeds", Type: Number, Unit: "km/h", Least: 2, Most: mostTruckKmh},
	{Key: "loaded_kmh", Group: "speeds", Type: Number, Unit: "km/h", Least: 2, Most: mostTruckKmh},
	{Key: "walk_kmh", Group: "speeds", Type: Number, Unit: "km/h", Least: 0.5, Most: 20},
	{Key: "unload_min", Group: "speeds", Type: Number, Unit: "min", Most: mostRideMin},
	{Key: "turn_across_s", Group: "speeds", Type: Whole, Unit: "s", Most: mostDoorTimeS},
	{Key: "turn_round_s", Group: "speeds", Type: Whole, Unit: "s", Most: mostDoorTimeS},
	{Key: "choose_fleet", Group: "fleet", Type: Flag},
	{Key: "crew_cost_per_hour", Group: "fleet", Type: Number, Most: mostCost},
	{Key: "currency", Type: Currency, OrNone: true},
	{Key: "truck_height_m", Group: "fleet", Type: Number, Unit: "m", Most: 6},
	{Key: "truck_width_m", Group: "fleet", Type: Number, Unit: "m", Most: 4},
	{Key: "truck_length_m", Group: "fleet", Type: Number, Unit: "m", Most: 30},
	{Key: "truck_weight_t", Group: "fleet", Type: Number, Unit: "t", Most: 60},
}

// StreetRules clears the rules on which the street network does not depend.
func StreetRules(rules model.Rules) model.Rules {
	for i := range SchoolSettings {
		if setting := &SchoolSettings[i]; setting.NotStreets {
			setting.memberOf(&rules).SetZero()
		}
	}
	rules.SlowDayIsRule, rules.LayoverIsRule = false, false
	return rules
}

type setting struct {
	key, text string
	source    model.Source
}

// Sets reports whether the file has a setting with the key.
func (p *Parsed) Sets(key string) bool {
	return slices.ContainsFunc(p.settings, func(s setting) bool { return s.key == key })
}

// settingsOf gives the files' settings in order, and then the overrides. Files may hold the settings of
// another job too, which are passed over.
func settingsOf(declared, others []Field, files []*Parsed, overrides map[string]string) (all []setting) {
	for _, file := range files {
		for _, s := range file.settings {
			if _, overridden := overrides[s.key]; !overridden && !isOnlyAmong(others, declared, s.key) {
				all = append(all, s)
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(overrides)) {
		all = append(all, setting{key: key, text: strings.TrimSpace(overrides[key])})
	}
	return all
}

// applySettings gives the keys that were set.
func applySettings(declared []Field, settings []setting, rules any, problems *problemList) (given []string) {
	for _, s := range settings {
		given = append(given, s.key)
		if field := findField(declared, s.key); field == nil {
			problems.fail(s.source, message("setting_unknown", model.Values{"name": excerpt(s.key), "choices": strings.Join(KeysOf(declared), ", ")}))
		} else if wrong := field.set(rules, s.text); wrong != nil {
			problems.fail(s.source, *wrong)
		}
	}
	return given
}

func isOnlyAmong(these, those []Field, key string) bool {
	key, _, _ = strings.Cut(key, scopeMark)
	return findField(these, key) != nil && findField(those, key) == nil
}

// readRules sets the district's rules, and gives those that are for some pupils only. An empty one of those cancels a file's.
func (a *assembly) readRules(files []*Parsed, overrides map[string]string) (scoped []setting) {
	all := settingsOf(SchoolSettings, CollectionSettings, files, overrides)
	// The aim and the set to start from give defaults, so they are read first.
	rules := &a.district.Rules
	*rules = model.DefaultRules()
	applySettings(SchoolSettings, all, rules, &problemList{})
	var general []setting
	for _, s := range append(startingSettings(rules.StartFrom), all...) {
		switch {
		case strings.Contains(s.key, scopeMark):
			if scoped = slices.DeleteFunc(scoped, func(earlier setting) bool { return earlier.key == s.key }); s.text != "" {
				scoped = append(scoped, s)
			}
		case s.key == "slow_day_is_rule" || s.key == "layover_is_rule":
			// These follow from the others, and are here when the rules that inspect wrote are given back.
		default:
			general = append(general, s)
		}
	}
	*rules = model.DefaultRulesFor(rules.Aim)
	given := applySettings(SchoolSettings, general, rules, &a.problems)
	a.gatherCalendar(general)
	isFirm := func(keys ...string) bool {
		return rules.FirmMargins == model.FirmAll ||
			rules.FirmMargins == model.FirmGiven && slices.ContainsFunc(keys, func(key string) bool { return slices.Contains(given, key) })
	}
	rules.SlowDayIsRule = rules.HasSlowDay() && isFirm("slow_day_pct", "slow_stop_s")
	rules.LayoverIsRule = rules.LayoverMin > 0 && isFirm("layover_min")
	return scoped
}
