package intake

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// account puts into sentences what was made of one table's columns.
type account struct {
	*table
	told map[*column]bool
}

// giveAccount takes the file as it was before the table's rows were added.
func (t *table) giveAccount(kind string, before Parsed) {
	a := account{t, map[*column]bool{}}
	a.tell("place", nil, "address", "house_number", "lat", "lon", "position")
	switch kind {
	case kindPupil:
		chairs := 0
		for _, pupil := range t.parsed.pupils[len(before.pupils):] {
			chairs += ints.OneIf(pupil.Wheelchair)
		}
		a.tell("school", nil, "school", "school_name")
		a.tell("shift", nil, "shift")
		a.tellOrDefault("wheelchair", model.Values{"count": chairs}, "wheelchair", "needs")
		a.tell("bells", nil, "school_start", "school_end", "school_bells")
	case kindSchool:
		a.tellOrDefault("bells", nil, "start", "end", "bells")
		a.tell("shift", nil, "shift")
	case kindBus:
		seats, chairs := 0, 0
		for _, f := range t.parsed.fleets[len(before.fleets):] {
			seats, chairs = seats+f.Seats*orElse(f.count, 1), chairs+f.Wheelchairs*orElse(f.count, 1)
		}
		a.tellOrDefault("seats", model.Values{"count": seats, "seats": model.StandardSeats}, "seats")
		a.tellOrDefault("wheelchairs", model.Values{"count": chairs}, "wheelchairs")
		a.tellOrDefault("cost", nil, "cost_per_day", "cost_per_km")
	}
	a.say("account_also", nil, func(col *column) bool { return col.meaning != columnExtra && col.meaning != columnIgnored })
	a.say("account_kept", nil, func(col *column) bool { return col.meaning == columnExtra && kind == kindPupil })
	a.say("account_unused", nil, func(*column) bool { return true })
}

func (a account) tell(topic string, values model.Values, fields ...string) bool {
	return a.say("account_"+topic, values, func(col *column) bool { return slices.Contains(fields, col.meaning) })
}

func (a account) tellOrDefault(topic string, values model.Values, fields ...string) {
	if !a.tell(topic, values, fields...) {
		a.parsed.Account = append(a.parsed.Account, model.Problem{Source: a.source, Message: message("account_no_"+topic, values)})
	}
}

// say names the wanted columns that no sentence has named yet, if there are any.
func (a account) say(code string, values model.Values, isWanted func(*column) bool) bool {
	var headers []string
	for _, col := range a.columns {
		if !a.told[col] && isWanted(col) {
			a.told[col], headers = true, append(headers, "“"+col.header+"”")
		}
	}
	if headers == nil {
		return false
	}
	if values == nil {
		values = model.Values{}
	}
	values["columns"] = strings.Join(headers, ", ")
	a.parsed.Account = append(a.parsed.Account, model.Problem{Source: a.source, Message: message(code, values)})
	return true
}
