package intake

import (
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const dayMin = 24 * 60

// hours are the times at which vehicles are on the road.
type hours struct {
	// days has a bit for each weekday, Monday's the lowest.
	days uint8
	// spans are in minutes of the day.
	spans [][2]int
}

// clause is one "value @ condition" of a conditional tag.
type clause struct {
	key, value string
	// times are alternatives. With none the clause holds at all hours.
	times []hours
	// inSeason is true if it holds only for part of the year, and unclear if it is not understood.
	inSeason, unclear bool
	text              string
}

// clausesOf reads the conditional tags. Later clauses outrank earlier ones.
func clausesOf(tags locality.Tags) (clauses []clause) {
	for _, tag := range tags {
		key, isConditional := strings.CutSuffix(tag[0], osmfile.Conditional)
		if !isConditional {
			continue
		}
		depth, start := 0, 0
		for i, letter := range tag[1] + ";" {
			depth += ints.OneIf(letter == '(') - ints.OneIf(letter == ')')
			// Some mappers leave out the brackets round several times.
			next, _, _ := strings.Cut(tag[1][min(i+1, len(tag[1])):], ";")
			if i == len(tag[1]) || letter == ';' && depth == 0 && strings.Contains(next, "@") {
				value, condition, _ := strings.Cut(tag[1][start:i], "@")
				c := clause{key: key, value: strings.TrimSpace(value), text: tag[0] + "=" + strings.TrimSpace(tag[1][start:i])}
				c.read(strings.Trim(condition, " ()"))
				clauses, start = append(clauses, c), i+1
			}
		}
	}
	return clauses
}

func (c *clause) read(condition string) {
	if measure, limit, found := strings.Cut(condition, ">"); found && !strings.Contains(condition, " and ") && !permitted(true, c.value) {
		c.key, c.value = "max"+strings.TrimSpace(measure), strings.Trim(limit, "= ")
		c.unclear = !osmfile.IsDrivingKey(c.key)
		return
	}
	c.unclear = condition == ""
	for rule := range strings.SplitSeq(condition, ";") {
		// An exception for holidays takes away no school day.
		if rule = strings.TrimSpace(rule); strings.HasSuffix(rule, " off") {
			c.inSeason = c.inSeason || !among(strings.TrimSuffix(rule, " off"), "ph sh ph,sh sh,ph")
			continue
		}
		var when hours
		holidays := false
		for _, word := range strings.FieldsFunc(strings.NewReplacer(" - ", "-", "–", "-").Replace(rule), func(r rune) bool { return strings.ContainsRune(" ,()", r) }) {
			from, to, _ := strings.Cut(word, "-")
			switch first, last, start, end := weekday(from), weekday(to), minuteOf(from), minuteOf(to); {
			case first >= 0 && (last >= 0 || to == ""):
				if when.spans != nil {
					c.times, when = append(c.times, when), hours{}
				}
				for when.days |= 1 << first; last >= 0 && first != last; when.days |= 1 << first {
					first = (first + 1) % 7
				}
			case start >= 0 && end >= 0:
				when.spans = append(when.spans, [2]int{start, end})
			case word == "ph" || word == "sh":
				holidays = true
			case among(from, "jan feb mar apr may jun jul aug sep oct nov dec winter spring summer autumn") || isNumber(from):
				c.inSeason = true
			case !among(word, "and 24/7 school_days schooldays"):
				c.unclear = true
			}
		}
		if when.days == 0 && !holidays {
			when.days = 1<<7 - 1
		}
		c.times = append(c.times, when)
	}
}

func weekday(word string) int {
	return slices.Index([]string{"mo", "tu", "we", "th", "fr", "sa", "su"}, word)
}

// minuteOf gives -1 for what is no time.
func minuteOf(word string) int {
	hour, minute, _ := strings.Cut(word, ":")
	h, badHour := strconv.ParseUint(hour, 10, 8)
	m, badMinute := strconv.ParseUint(minute, 10, 8)
	if badHour != nil || badMinute != nil {
		return -1
	}
	return int(h*60 + m)
}

func (h hours) include(day, minute int) bool {
	on := func(day int) bool { return h.days&(1<<(day%7)) != 0 }
	return on(day) && h.spans == nil || slices.ContainsFunc(h.spans, func(span [2]int) bool {
		if span[1] <= span[0] {
			span[1] += dayMin
		}
		return on(day) && minute >= span[0] && minute < span[1] || on(day+6) && minute+dayMin < span[1]
	})
}

// readings gives the tags as they stand at every time that a vehicle may come by, in and out of season.
// Each reading has the clauses that hold then in front.
func (h hours) readings(tags locality.Tags, clauses []clause) (all []locality.Tags) {
	const stepMin = 5
	seen := map[string]bool{}
	holding := make([]byte, len(clauses))
	at := func(day, minute int, season bool) {
		for i, c := range clauses {
			holding[i] = byte(ints.OneIf(!c.unclear && (season || !c.inSeason) &&
				(c.times == nil || slices.ContainsFunc(c.times, func(when hours) bool { return when.include(day, minute) }))))
		}
		if seen[string(holding)] {
			return
		}
		var reading locality.Tags
		for i, c := range slices.Backward(clauses) {
			if holding[i] == 1 {
				reading = append(reading, [2]string{c.key, c.value})
			}
		}
		seen[string(holding)], all = true, append(all, append(reading, tags...))
	}
	for day := range 7 {
		for i, span := range h.spans {
			if slices.Contains(h.spans[:i], span) {
				continue // A city's schools share a few bells.
			}
			for minute := max(0, span[0]); minute < span[1] && h.days&(1<<day) != 0; minute += stepMin {
				at(day+minute/dayMin, minute%dayMin, false)
				at(day+minute/dayMin, minute%dayMin, true)
			}
		}
	}
	return all
}
