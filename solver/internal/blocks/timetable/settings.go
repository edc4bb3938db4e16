package timetable

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/model"
)

// options are the settings that shape the timetable, as against the rules for chaining it.
type options struct {
	date, garage        string
	terminalM, emptyKmh float64
}

const (
	defaultTerminalM = 150
	defaultEmptyKmh  = 25
	defaultBonus     = 10
	mostWeight       = 100
	mostBonus        = 10_000
	mostMinutes      = 24 * 60
	mostNamedLines   = 2000
)

func (c *combiner) readSettings(settings map[string]string) {
	c.Rules, c.options = model.DefaultBlockRules(), options{terminalM: defaultTerminalM, emptyKmh: defaultEmptyKmh}
	var key, text string
	number := func(least, most float64) float64 { return c.parseNumber(model.Source{}, key, text, least, most) }
	weight := func() float64 { return math.Round(number(0, mostWeight)*1000) / 1000 }
	seconds := func() int { return int(math.Round(60 * number(0, mostMinutes))) }
	apply := map[string]func(){
		"date":               func() { c.date = text },
		"garage":             func() { c.garage = text },
		"buses":              func() { c.Rules.Buses = c.parseBuses(text) },
		"empty_cost_per_min": func() { c.Rules.EmptyCostPerMin = weight() },
		"wait_cost_per_min":  func() { c.Rules.WaitCostPerMin = weight() },
		"garage_stay_min":    func() { c.Rules.GarageStayS = seconds() },
		"layover_min":        func() { c.Rules.LayoverS = seconds() },
		"prefer":             func() { c.Rules.Preferred = c.parsePreferences(text) },
		"terminal_m":         func() { c.terminalM = number(0, 2000) },
		"empty_kmh":          func() { c.emptyKmh = number(1, 150) },
	}
	for _, key = range slices.Sorted(maps.Keys(settings)) {
		text = strings.TrimSpace(settings[key])
		if apply[key] == nil {
			choices := strings.Join(slices.Sorted(maps.Keys(apply)), ", ")
			c.fail(model.Source{}, "setting_unknown", model.Values{"name": key, "choices": choices})
		} else if text != "" {
			apply[key]()
		}
	}
}

func (c *combiner) parseBuses(text string) int {
	buses, err := strconv.Atoi(text)
	if err != nil || buses < 1 || buses > mostTrips {
		c.fail(model.Source{}, "expected_whole_number", model.Values{"name": "buses", "value": text, "least": 1, "most": mostTrips})
	}
	return buses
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
