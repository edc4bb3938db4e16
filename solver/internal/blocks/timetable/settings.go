package timetable

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

// options are the settings that shape the timetable, as against the rules for chaining it.
type options struct {
	date, garage        string
	terminalM, emptyKmh float64
}

const (
	defaultBonus   = 10
	mostWeight     = 100
	mostBonus      = 10_000
	mostMinutes    = 24 * 60
	mostNamedLines = 2000
)

// Settings declares a timetable's settings, in the order of the form. An empty one has its default.
func Settings() []intake.Field {
	standard := model.DefaultBlockRules()
	return []intake.Field{
		{Key: "buses", Group: "day", Type: intake.Whole, Least: 1, Most: mostTrips},
		{Key: "layover_min", Group: "costs", Type: intake.Number, Unit: "min", Most: mostMinutes, Default: float64(standard.LayoverS) / 60},
		{Key: "garage_stay_min", Group: "costs", Type: intake.Number, Unit: "min", Most: mostMinutes, Default: float64(standard.GarageStayS) / 60},
		{Key: "empty_cost_per_min", Group: "costs", Type: intake.Number, Unit: "/min", Most: mostWeight, Default: standard.EmptyCostPerMin},
		{Key: "wait_cost_per_min", Group: "costs", Type: intake.Number, Unit: "/min", Most: mostWeight, Default: standard.WaitCostPerMin},
		{Key: "terminal_m", Group: "feed", Type: intake.Number, Unit: "m", Most: 2000, Default: 150},
		{Key: "empty_kmh", Group: "feed", Type: intake.Number, Unit: "km/h", Least: 1, Most: 150, Default: 25},
		// What these may be depends on the timetable, so the page has controls of their own.
		{Key: "date", Type: intake.Text},
		{Key: "garage", Type: intake.Text},
		{Key: "prefer", Type: intake.Text},
	}
}

func (c *combiner) readSettings(settings map[string]string) {
	keys := intake.KeysOf(Settings())
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		if !slices.Contains(keys, key) {
			c.fail(model.Source{}, "setting_unknown", model.Values{"name": key, "choices": strings.Join(keys, ", ")})
		}
	}
	text := func(key string) string { return strings.TrimSpace(settings[key]) }
	numbers := map[string]float64{}
	for _, setting := range Settings() {
		numbers[setting.Key] = setting.Default
		switch given := text(setting.Key); {
		case given != "" && setting.Type == intake.Number:
			numbers[setting.Key] = c.parseNumber(model.Source{}, setting.Key, given, setting.Least, setting.Most)
		case given != "" && setting.Type == intake.Whole:
			whole, err := strconv.Atoi(given)
			if numbers[setting.Key] = float64(whole); err != nil || whole < int(setting.Least) || whole > int(setting.Most) {
				c.fail(model.Source{}, "expected_whole_number", model.Values{"name": setting.Key, "value": given, "least": setting.Least, "most": setting.Most})
			}
		}
	}
	weight := func(key string) float64 { return math.Round(numbers[key]*1000) / 1000 }
	seconds := func(key string) int { return int(math.Round(60 * numbers[key])) }
	c.options = options{date: text("date"), garage: text("garage"), terminalM: numbers["terminal_m"], emptyKmh: numbers["empty_kmh"]}
	c.Rules = model.BlockRules{
		EmptyCostPerMin: weight("empty_cost_per_min"), WaitCostPerMin: weight("wait_cost_per_min"),
		GarageStayS: seconds("garage_stay_min"), LayoverS: seconds("layover_min"),
		Buses: int(numbers["buses"]), Preferred: c.parsePreferences(text("prefer")),
	}
}

// parsePreferences reads "A,B>C:15; C>A".
func (c *combiner) parsePreferences(text string) (preferred []model.Preference) {
	named := 0
	for _, item := range items(text, ";") {
		from, to, _ := strings.Cut(item, ">")
		preference := model.Preference{Bonus: defaultBonus}
		if colon := strings.LastIndex(to, ":"); colon >= 0 {
			preference.Bonus = c.parseNumber(model.Source{}, "prefer", strings.TrimSpace(to[colon+1:]), 0.01, mostBonus)
			to = to[:colon]
		}
		preference.From, preference.To = items(from, ","), items(to, ",")
		if named += len(preference.From) + len(preference.To); preference.From == nil || preference.To == nil || named > mostNamedLines {
			c.fail(model.Source{}, "timetable_bad_preference", model.Values{"value": item, "most": mostNamedLines})
		}
		preferred = append(preferred, preference)
	}
	return preferred
}

func items(text, separator string) (list []string) {
	for item := range strings.SplitSeq(text, separator) {
		if item = strings.TrimSpace(item); item != "" {
			list = append(list, item)
		}
	}
	return list
}
