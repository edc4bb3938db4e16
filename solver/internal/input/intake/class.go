package intake

import (
	"cmp"
	"strings"

	"example.com/schoolrun/solver/internal/engine/lists"
)

// Two meanings of a class code that are not classes of OpenStreetMap.
const (
	privateRoad = "private"
	notAStreet  = "not_a_street"
)

func classChoices() []string {
	return strings.Fields("motorway motorway_link trunk primary secondary tertiary unclassified residential living_street " +
		"service track pedestrian footway cycleway steps construction " + privateRoad + " " + notAStreet)
}

const classKeys = "highway fclass mtfcc cfcc fcc frc funcclass function roadfunction functionalclass functionalclassification " +
	"funclass functclass fsystem roadclass rdclass streetclass stclass roadclassification classification class hierarchy routehierarchy " +
	"roadtype rdtype featuretype featurecodedesc hierarquia hierarquiaviaria classeviaria classificacao classe classevia " +
	"jerarquia redjerarq clasificacion clase categoria category nature type tipo tipovia tipovial tipologradouro nmtiplog nmtipolo"

// classOf gives the class that a code of the field stands for, or "".
func classOf(fieldKey, code string) string {
	if code = strings.ToLower(code); isClass(code) {
		return code
	}
	word := squeezed(code)
	switch {
	case fieldKey == "mtfcc":
		return censusClass(word)
	case (fieldKey == "cfcc" || fieldKey == "fcc") && len(word) == 3:
		return numberedClass(word[1:2], "residential motorway primary secondary residential track service footway", word[0] == 'a')
	case fieldKey == "frc":
		return numberedClass(word, "motorway trunk primary secondary secondary tertiary residential residential service", true)
	case fieldKey == "fsystem":
		return numberedClass(word, "residential motorway trunk primary secondary tertiary tertiary residential", true)
	}
	for _, entry := range classWords() {
		for part := range strings.FieldsSeq(entry[1]) {
			if whole, exact := strings.CutPrefix(part, "="); word == whole || !exact && strings.Contains(word, part) {
				return entry[0]
			}
		}
	}
	return ""
}

// numberedClass picks from classes that are numbered from 0.
func numberedClass(digit, classes string, isRoad bool) string {
	list := strings.Fields(classes)
	switch {
	case !isRoad:
		return notAStreet
	case len(digit) != 1 || digit[0] < '0' || int(digit[0]-'0') >= len(list):
		return ""
	}
	return list[digit[0]-'0']
}

// censusClass reads the feature class codes of the United States Census Bureau's TIGER files.
func censusClass(code string) string {
	if !strings.HasPrefix(code, "s") {
		return notAStreet
	}
	return map[string]string{
		"s1100": "motorway", "s1200": "secondary", "s1400": "residential", "s1500": "track", "s1630": "motorway_link",
		"s1640": "service", "s1710": "footway", "s1720": "steps", "s1730": "service", "s1740": privateRoad, "s1750": privateRoad,
		"s1780": privateRoad, "s1810": "track", "s1820": "cycleway", "s1830": "footway",
	}[code]
}

// classWords has, for each class, the parts of words that suggest it, or after "=" whole words.
// The first that fits is taken, so "secondary access road" comes before "secondary".
func classWords() [][2]string {
	return [][2]string{
		{notAStreet, "railroad railway ferrovia ferrocarril ferry shoreline boundary =river =creek =stream hydroline"},
		{"construction", "proposed planned unbuilt paperstreet construction projetada proyectada"},
		{"steps", "stair steps escada escalera escalier"},
		{"cycleway", "cycle bike ciclovia cyclable"},
		{"footway", "footpath footway sidewalk walkway =trail =path pedestr peatonal passarela calcadao andador sendero sentier trilha"},
		{privateRoad, "driveway parking estacionamento"},
		{"track", "trackgrade =4wd"},
		{"service", "secondaryaccess restrictedlocal alley laneway service private particular callejon =beco =viela"},
		{"motorway_link", "ramp sliproad bretelle"},
		{"motorway", "motorway freeway interstate autopista autoestrada autovia autorout autostrada"},
		{"trunk", "expressway trunk expressa transitorapido troncal"},
		{"secondary", "minorarterial arterialminor secondaryarterial arterialsecundaria =broad secondary secundari"},
		{"primary", "arterial =aroad primary primari principal highway rodovia carretera estrutural"},
		{"tertiary", "collector coletora colectora distribuidora tertiary terciari minorroad classifiedunnumbered =avenida =av"},
		{"residential", "local residen neighbo unclassified notclassified =street =rua =calle =travessa =alameda =estrada"},
	}
}

// detectClass takes the first field of a likely name whose codes are mostly understood.
func (d *dialect) detectClass() {
	var guessed *field
	for _, f := range d.withKeys(classKeys) {
		// A field of street types has Trail and Highway too, as in the names of quiet streets.
		isSuffix := f.share(func(code string) bool { return among(squeezed(code), "st ave rd dr ln ct avenue drive road court") }) > 0.2
		if guessed == nil && !isSuffix && f.share(func(code string) bool { return d.classOf(f, code) != "" }) >= 0.5 {
			guessed = f
		}
	}
	if d.class = d.pick(keyClass, guessed, guessed != nil); d.class == nil {
		return
	}
	d.classes = map[string]string{}
	for _, code := range d.class.values() {
		class := d.classOf(d.class, code)
		g := Guess{Key: keyClass + ":" + code, Value: cmp.Or(class, "residential"), Sure: class != ""}
		g.Choices = lists.With(classChoices(), g.Value)
		if _, given := d.reading[g.Key]; given || class != code {
			d.classes[code] = d.choose(g)
		}
	}
}

// classOf also knows HERE's numbers, which mean something else under the same name elsewhere.
func (d *dialect) classOf(f *field, code string) string {
	if f.key == "funcclass" && isNumber(code) && d.first("dirtravel") != "" {
		return numberedClass(code, "residential trunk primary secondary tertiary residential", true)
	}
	return classOf(f.key, code)
}

func (d *dialect) classify(t *tags, code string) {
	class, listed := d.classes[code]
	if !listed && code != "" {
		class = d.classOf(d.class, code)
	}
	if t.highway = class; class == privateRoad {
		t.highway, t.service = "service", "driveway"
	}
}
