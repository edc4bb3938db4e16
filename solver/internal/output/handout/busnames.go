package handout

import (
	"maps"
	"regexp"
	"strconv"

	"example.com/schoolrun/solver/model"
)

// wordBus is the word in ids such as "bus#1", "Bus 12" and "north-bus#1". web/ui/text.ts has the same.
var wordBus = regexp.MustCompile(`(?i)^(?:bus|[oô]nibus|autob[uú]s)[#\s_-]*(\d)|-bus(#\d)`)

// busName is what follows the word "bus" where people read it: the id, without that word a second time.
func busName(id string) string { return wordBus.ReplaceAllString(id, "$1$2") }

func (o *Office) busTitle(id string) string { return o.Text("sheet_bus", "bus", busName(id)) }

// Say words a message, and names its bus as the sheets do.
func (o *Office) Say(message model.Message) string {
	if id, ok := message.Values["bus"].(string); ok {
		message.Values = maps.Clone(message.Values)
		message.Values["bus"] = busName(id)
	}
	return o.Style.Say(message)
}

// busNumbers gives the number that marks each bus on a map. Buses that all go by a short number keep
// it, so that the badge 2 is never bus 3. Others are counted in order.
func busNumbers(days []busDay) map[string]int {
	const largestInBadge = 999
	own, counted, taken := map[string]int{}, map[string]int{}, map[int]bool{}
	for i, day := range days {
		counted[day.bus] = i + 1
		number, err := strconv.Atoi(busName(day.bus))
		if err == nil && number > 0 && number <= largestInBadge && !taken[number] {
			own[day.bus], taken[number] = number, true
		}
	}
	if len(own) == len(days) {
		return own
	}
	return counted
}
