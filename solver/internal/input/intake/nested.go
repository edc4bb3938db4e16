package intake

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/input/limit"
)

// unnest adds, as plain tags, what an export has packed into one property.
func (c *collector) unnest(r *record) {
	for _, p := range r.properties {
		if p.value.isNull() {
			continue
		}
		switch string(p.name) {
		case "other_tags", "all_tags", "tags":
			if content := p.value.bytes(); len(content) > 0 && content[0] == '{' {
				r.properties, _ = newScanner(content).members(r.properties)
			} else {
				r.unpackStore(string(content))
			}
		case "subtype":
			if subtype := p.value.text(); edition.Full {
				r.unpackOverture(subtype)
			} else {
				c.needsFull = c.needsFull || among(subtype, "road rail water")
			}
			return
		}
	}
}

func (r *record) set(name, text string) {
	if text != "" {
		r.properties = append(r.properties, property{[]byte(name), textValue(text)})
	}
}

// unpackStore reads the form "oneway"=>"yes","lanes"=>"2", in which GDAL keeps the rarer tags.
func (r *record) unpackStore(store string) {
	store = strings.NewReplacer(`\\`, `\`, `\"`, "\x00").Replace(store)
	for pair := range strings.SplitSeq(strings.ReplaceAll(store, `", "`, `","`), `","`) {
		if name, text, found := strings.Cut(strings.Trim(pair, `"`), `"=>"`); found && len(r.properties) < limit.Fields {
			r.set(name, strings.ReplaceAll(text, "\x00", `"`))
		}
	}
}

// unpackOverture turns a segment of Overture Maps into the tags that it was made from.
func (r *record) unpackOverture(subtype string) {
	switch subtype {
	case "rail", "water":
		r.set("railway", subtype)
		return
	case "road":
	default:
		return
	}
	r.set("highway", strings.Replace(r.get("class").text(), "unknown", "road", 1))
	r.set("name", r.get("names").member("primary").text())
	speed := r.get("speed_limits").member("max_speed")
	r.set("maxspeed", strings.TrimSpace(speed.member("value").text()+" "+speed.member("unit").text()))
	switch subclass := r.get("subclass").text(); subclass {
	case "driveway", "parking_aisle", "alley":
		r.set("service", subclass)
	case "crosswalk":
		r.set("crossing", "marked")
	}
	for _, rule := range r.get("road_flags").items() {
		// A flag on part of a segment does not hold at its ends, where streets meet.
		if flags := rule.member("values").text(); rule.member("between").isNull() {
			for _, tag := range []string{"bridge", "tunnel"} {
				if strings.Contains(flags, "is_"+tag) {
					r.set(tag, "yes")
				}
			}
		}
	}
	r.unpackOvertureAccess()
}

func (r *record) unpackOvertureAccess() {
	oneway := "no"
	for _, rule := range r.get("access_restrictions").items() {
		when, denied := rule.member("when"), rule.member("access_type").text() == "denied"
		modes, heading := splitList(when.member("mode").text()), when.member("heading").text()
		forBuses := len(modes) == 0 || slices.ContainsFunc(modes, func(mode string) bool {
			return mode == "vehicle" || mode == "motor_vehicle" || mode == "bus"
		})
		switch {
		case strings.Contains(when.member("recognized").text(), "as_private"):
			r.set("access", "private")
		case !denied || !when.member("during").isNull() || !when.member("vehicle").isNull():
		case heading == "backward" && forBuses:
			oneway = "yes"
		case heading == "forward" && forBuses:
			oneway = "-1"
		case heading == "":
			if forBuses {
				r.set("vehicle", "no")
			}
			if len(modes) == 0 || slices.Contains(modes, "foot") {
				r.set("foot", "no")
			}
		}
	}
	r.set("oneway", oneway)
}

// firstOfList gives the first item of a list as Python prints it, and any other text as it is.
// OSMnx writes such lists for an edge that it made of several ways.
func firstOfList(text string) string {
	if len(text) < 4 || text[0] != '[' || text[len(text)-1] != ']' || text[1] != '\'' && text[1] != '"' {
		return text
	}
	first, _, _ := strings.Cut(text[2:], text[1:2])
	return first
}
