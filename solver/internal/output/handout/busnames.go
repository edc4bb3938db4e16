package handout

import (
	"cmp"
	"maps"
	"regexp"
	"strconv"
	"strings"

	"example.com/schoolrun/internal/wording"
	"example.com/schoolrun/solver/model"
)

// wordBus is the word in ids such as "bus#1", "Bus 12" and "north-bus#1". web/ui/text.ts has the same.
var wordBus = regexp.MustCompile(`(?i)^(?:bus|[oô]nibus|autob[uú]s)[#\s_-]*(\d)|-bus(#\d)`)

// busName is what follows the word "bus" where people read it: the label, or the id without that word a second time.
func (o *Office) busName(id string) string {
	return cmp.Or(o.bus(id).Label, wordBus.ReplaceAllString(id, "$1$2"))
}

func (o *Office) busTitle(id string) string { return o.titleOfBus(o.busName(id)) }

func (o *Office) titleOfBus(name string) string {
	if wording.NamesItsKind(name) {
		return name
	}
	return o.Text("notice_bus", "bus", name)
}

// bus stands in for a bus that the plan names and the fleet lacks.
func (o *Office) bus(id string) *model.Bus { return cmp.Or(o.buses[id], &model.Bus{ID: id}) }

// aideOf is empty for an aide who has no name.
func aideOf(bus *model.Bus) string {
	if bus.Aide == model.UnnamedAide {
		return ""
	}
	return bus.Aide
}

// Say words a message, and names its bus as the sheets do.
func (o *Office) Say(message model.Message) string {
	if id, ok := message.Values["bus"].(string); ok {
		message.Values = maps.Clone(message.Values)
		message.Values["bus"] = o.busName(id)
	}
	return o.Style.Say(message)
}

// busBadges gives what marks each bus on a map. Buses that all go by a short name or number keep
// it, so that the badge 2 is never bus 3. Others are counted in order.
func (o *Office) busBadges() map[string]string {
	const mostLetters = 4
	own, counted, taken := map[string]string{}, map[string]string{}, map[string]bool{}
	for i, day := range o.days {
		counted[day.bus] = strconv.Itoa(i + 1)
		name := o.busName(day.bus)
		if wording.NamesItsKind(name) {
			_, name, _ = strings.Cut(name, " ")
		}
		if len(name) <= mostLetters && !taken[name] {
			own[day.bus], taken[name] = name, true
		}
	}
	if len(own) == len(o.days) {
		return own
	}
	return counted
}

// compareBuses puts bus 2 before bus 11.
func (o *Office) compareBuses(a, b string) int {
	x, y := o.badges[a], o.badges[b]
	return cmp.Or(len(x)-len(y), cmp.Compare(x, y))
}
