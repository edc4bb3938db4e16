package handout

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/landmark"
	"example.com/schoolrun/solver/model"
)

// location says where a point is by the map alone.
func (o *Office) location(at orb.Point) string { return o.worded(o.landmarks.Name(at)) }

// worded puts a name that gives a distance into the reader's language and units.
func (o *Office) worded(name string) string {
	offset, isOffset := landmark.Parse(name)
	if !isOffset {
		return name
	}
	// Tenths of a mile would be too coarse to find a stop by.
	distance := o.Number(10*math.Round(float64(offset.Metres)/o.Short().Metres/10), 0) + "\u00a0" + o.Short().Symbol
	text := o.Text("stop_offset_"+strconv.Itoa(offset.Compass), "distance", distance, "from", offset.From)
	return strings.TrimPrefix(offset.Street+", "+text, ", ")
}

// placeParts names a visit for staff, and says where it is if the name is not the map's.
func (o *Office) placeParts(visit *model.Visit) (name, where string) {
	if o.schools[visit.Place] != nil {
		return o.schoolName(visit.Place), ""
	}
	name, where = visit.Name, o.location(visit.At)
	if stop := o.stops[visit.Place]; stop != nil {
		name = cmp.Or(stop.Name, name, stop.ID)
	}
	// A plan of an earlier release has only the street.
	if name = o.worded(name); strings.HasPrefix(where, name) {
		return where, ""
	}
	return name, where
}

// stopNote is what the office wrote about a stop for the driver and the families.
func (o *Office) stopNote(place string) string {
	return cmp.Or(o.stops[place], &model.Stop{}).PublicNote
}

func (o *Office) placeName(visit *model.Visit) string { return paper.Dotted(o.placeParts(visit)) }

// publicName gives the name of a stop that the user gave, unless it tells of a child: offices
// name stops "The Silvas' gate" or "14 Oak Lane". A plan's own names for its stops are never shown
// to families, as an imported plan names a door after its pupil.
func (o *Office) publicName(place string) string {
	stop := o.stops[place]
	if stop == nil || stop.Name == "" {
		return ""
	}
	if _, known := o.isPublic[place]; !known {
		o.isPublic[place] = !o.tellsOfChild(stop)
	}
	if !o.isPublic[place] {
		return ""
	}
	return o.worded(stop.Name)
}

func (o *Office) tellsOfChild(stop *model.Stop) bool {
	const neighbourM, doorM = 300, 40
	if o.identities == nil {
		for _, p := range o.district.Pupils {
			street, _, _ := strings.Cut(p.Address, ",")
			o.identities = append(o.identities, []string{phrase(p.Name), phrase(p.Guardian), phrase(p.Address), phrase(p.ID), phrase(street)})
		}
	}
	name, streets := phrase(stop.Name), phrase(o.location(stop.At))
	inName := func(text string) bool {
		return len(text) > 4 && strings.Contains(name, text) && !strings.Contains(streets, text)
	}
	for i := range o.district.Pupils {
		p, identity := &o.district.Pupils[i], o.identities[i]
		if o.isCounted(p) {
			continue
		}
		if slices.ContainsFunc(identity[:4], inName) {
			return true
		}
		awayM := min(geo.Distance(p.Home, stop.At), geo.Distance(p.HomeIn(model.Afternoon), stop.At))
		if awayM > neighbourM && p.Stop != stop.ID {
			continue
		}
		// Close to home, one word of a name is enough, and so is what may be a house number.
		for word := range strings.FieldsSeq(identity[0] + identity[1]) {
			if inName(" "+word+" ") || len(word) > 2 && inName(" "+word+"s ") {
				return true
			}
		}
		if awayM <= doorM && strings.ContainsFunc(name, unicode.IsDigit) && (inName(identity[4]) || sharesWord(name, streets)) {
			return true
		}
	}
	return false
}

func sharesWord(a, b string) bool {
	return slices.ContainsFunc(strings.Fields(a), func(word string) bool { return strings.Contains(b, " "+word+" ") })
}

// phrase gives a text's words without capitals or accents, with a space before and after each.
func phrase(text string) string { return " " + sheet.Fold(text) + " " }
