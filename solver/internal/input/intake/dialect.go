package intake

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/model"
)

// The keys of the readings that name a field of a street file.
const (
	keyName      = "name"
	keyDirection = "direction"
	keyClass     = "class"
	keySpeed     = "speed"
)

// fewLines is the size of a sketch, in which nobody expects one-way streets.
const fewLines = 20

// dialect is how a street file that is not plain OpenStreetMap says what its lines are.
type dialect struct {
	*collector
	*survey
	// isOSM is true if the classes are OpenStreetMap's, so that its other tags can be believed.
	isOSM bool
	// nameParts are the fields that make up a name.
	nameParts               []string
	direction, class, speed *field
	// directions and classes give the meanings of the fields' codes.
	directions, classes map[string]string
	speedUnit           string
	numbers             [4]*field
	// postalFields are the town and the postcode of either side. They are found when first needed.
	postalFields *[2][2]*field
	// These name the fields for a bridge, a tunnel, a roundabout, and the level at the start and at the end.
	bridge, tunnel, form, startLevel, endLevel string
}

// settleStreets decides, once all lines have been read, what their properties mean.
func (c *collector) settleStreets() *model.Message {
	const ampleSample = 300
	tally := &c.lines
	if len(tally.features) == 0 {
		return nil
	}
	isOSM := tally.tagged*10 >= len(tally.features)*9
	sample := c.surveyOf(ampleSample)
	switch {
	case !edition.Full && tally.isGraph:
		return &model.Message{Code: edition.Needed}
	case c.isPlain(isOSM, sample):
		for _, pair := range [][2]string{{keyName, "name"}, {keyDirection, "oneway"}, {keyClass, "highway"}, {keySpeed, "maxspeed"}} {
			c.parsed.list(Guess{Key: pair[0], Value: pair[1], Sure: true, Samples: sample.named(pair[1]).samples(), Choices: lists.With(sample.names(), pair[1])})
		}
		for _, problem := range tally.misdirected {
			c.parsed.problems.add(problem)
		}
		if edition.Full && tally.isGraph {
			mergeTwins(c.parsed.streets)
		}
	case !edition.Full:
		return &model.Message{Code: edition.Needed}
	default:
		d := &dialect{collector: c, survey: c.surveyOf(math.MaxInt), isOSM: isOSM}
		d.detect()
		d.apply()
	}
	if edition.Full && tally.isGraph && sample.named("from") != nil {
		c.followNodeIDs()
	}
	return nil
}

// isPlain reports whether reading the lines as OpenStreetMap's was right.
func (c *collector) isPlain(isOSM bool, sample *survey) bool {
	for key := range c.reading {
		if role, _, _ := strings.Cut(key, ":"); among(role, "name direction class speed speed_unit single_lines "+numberKeys) {
			return false
		}
	}
	tally := &c.lines
	if len(sample.fields) == 0 {
		return sample.lines <= fewLines
	}
	return len(tally.misdirected)*10 <= tally.directed && sample.numberFields() == [4]*field{} &&
		(tally.foreign == 0 || isOSM && tally.directed > 0)
}

func (d *dialect) detect() {
	d.detectName()
	d.detectDirection()
	d.detectClass()
	d.detectSpeed()
	d.detectNumbers()
	d.bridge, d.tunnel = d.first("bridge ponte puente"), d.first("tunnel tunel")
	d.form = d.first("formofway roundabout rotatoria rotonda")
	d.startLevel = d.first("fzlev felev fromzlev fromelev fzlevel fromlevel")
	d.endLevel = d.first("tzlev telev tozlev toelev tzlevel tolevel")
}

// pick lists which field has a role, and gives it or nil. The user may name any field, or none.
func (d *dialect) pick(key string, guessed *field, sure bool) *field {
	g := Guess{Key: key, Choices: d.names(), Sure: sure}
	if answer, given := d.reading[key]; given {
		guessed, g.Given, g.Sure = d.named(answer), true, true
		if guessed == nil && answer != "" && answer != "none" {
			g.Question = d.noSuchField(answer)
		}
	}
	if guessed != nil {
		g.Value, g.Samples = guessed.name, guessed.samples()
	}
	d.parsed.list(g)
	return guessed
}

func (d *dialect) noSuchField(name string) *model.Message {
	const mostListed = 40
	names := d.names()[1:]
	return new(message("field_unknown", model.Values{"name": excerpt(name), "choices": strings.Join(names[:min(len(names), mostListed)], ", ")}))
}

// detectName takes a field with the whole name, or else the fields with its parts.
func (d *dialect) detectName() {
	const whole = "fullname fullstreetname fullstreet fullstname stfullname stnamefull fullstree completestreetname linearnamefull " +
		"nomecompleto nomecompl nombrecompleto nomoficial stlabel streetlabel name name1 street"
	const core = "streetname stname strname streetnam roadname rdname road stnm fename basename label namepr primaryname " +
		"nmlog nmnomelo nomelogradouro nomelog nomlog nmlogradouro nologradouro lgnome logradouro nome rua nomvial nomvia nomevia " +
		"nombrevia nombrecalle nomcalle nombre calle via nom nomvoie strassenname sttnaam roadname1 namesprimary"
	isText := func(f *field) bool { return f.share(isNumber) < 0.5 }
	var parts []string
	if found := d.withKeys(whole + " " + core); slices.ContainsFunc(found, isText) {
		name := found[slices.IndexFunc(found, isText)]
		parts = []string{name.name}
		if among(name.key, core) {
			parts = d.withAffixes(name)
		}
	}
	g := Guess{Key: keyName, Value: strings.Join(parts, "+"), Sure: parts != nil}
	g.Choices = lists.With(d.names(), g.Value)
	if answer, given := d.reading[keyName]; given {
		g.Value, g.Sure, g.Given, parts = answer, true, true, strings.Split(answer, "+")
		if d.named(answer) != nil {
			parts = []string{answer}
		}
	}
	for _, part := range parts {
		if f := d.named(part); f != nil {
			d.nameParts = append(d.nameParts, f.name)
			if len(f.codes) > len(g.Samples) {
				g.Samples = f.samples()
			}
		} else if part != "" && part != "none" {
			g.Question = d.noSuchField(part)
		}
	}
	d.parsed.list(g)
}

// withAffixes adds the fields for "North", "Rua" and "Avenue", unless the names have them already.
func (d *dialect) withAffixes(name *field) (parts []string) {
	for _, keys := range []string{
		"predir stpredir prefixdir fedirp", "nmtiplog nmtipolo tipologradouro tipolog lgtipo tipovial tipovia", "nmtitlog nmtitulo lgtitulo titulo",
		name.key, "streettype sttype stpostyp suftype posttype fetype streetsuffix", "sufdir postdir stposdir fedirs",
	} {
		found := d.withKeys(keys)
		if found == nil {
			continue
		}
		repeats := name.share(func(text string) bool {
			return slices.ContainsFunc(strings.Fields(text), func(word string) bool { return found[0].codes[word] > 0 })
		})
		if found[0] == name || repeats < 0.5 && found[0].share(isNumber) < 0.5 {
			parts = append(parts, found[0].name)
		}
	}
	return parts
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

func (d *dialect) detectSpeed() {
	const metric = "maxspeed speedkph speedkmh kph kmh velocidade velocidad velmax velocidademaxima velocidadmaxima velocidadmax " +
		"limitevelocidade vitesse vitessemoyennevl tempo"
	const either = "speedmph mph speedlimit speedlimi speedlim spdlimit spdlim postedspeed postedspee postspd postvzsl speed limit"
	var guessed *field
	for _, f := range d.withKeys(metric + " " + either) {
		if guessed == nil && f.share(func(text string) bool { return speedKmh(strings.ToLower(text)) > 0 }) > 0 {
			guessed = f
		}
	}
	if d.speed = d.pick(keySpeed, guessed, true); d.speed == nil {
		return
	}
	g := Guess{Key: "speed_unit", Value: "kmh", Choices: []string{"kmh", "mph"}, Samples: d.speed.samples(), Sure: true}
	switch {
	case strings.Contains(d.speed.key, "mph"):
		g.Value = "mph"
	case among(d.speed.key, metric) || d.speed.share(isNumber) == 0:
	default:
		if g.Sure = false; d.looksLikeMiles() {
			g.Value = "mph"
		}
		if _, given := d.reading[g.Key]; !given {
			d.parsed.problems.warn(d.file(), message("speed_unit_assumed", model.Values{"name": d.speed.name, "unit": g.Value}))
		}
	}
	d.speedUnit = d.choose(g)
}

// looksLikeMiles goes by American signs, which mostly end in 5, and by lying in Britain.
func (d *dialect) looksLikeMiles() bool {
	const fastestMph, britishGrid = 85, 27700
	speeds := func(passes func(int) bool) float64 {
		return d.speed.share(func(text string) bool {
			speed, _ := osmfile.Quantity(text)
			return passes(int(speed))
		})
	}
	at := d.parsed.frame.extent.Center()
	if system := d.parsed.frame.system; system.IsDefined() {
		at, _ = system.ToDegrees(at)
	}
	inBritain := at[0] > -5.8 && at[0] < 1.8 && at[1] > 50.3 && at[1] < 61 || d.parsed.frame.system.Code == britishGrid
	return speeds(func(speed int) bool { return speed > fastestMph && speed < 200 }) < 0.01 &&
		(inBritain || speeds(func(speed int) bool { return speed%10 == 5 }) > 0.3*speeds(func(speed int) bool { return speed > 0 }))
}

// apply reads every line again, now that its fields are understood.
func (d *dialect) apply() {
	var r record
	leftOut := 0
	for _, feature := range d.collector.lines.features {
		streets := d.parsed.streets[feature.first:feature.end]
		if streets[0].Line == nil {
			continue
		}
		d.reread(&r, feature.properties)
		r.source = d.sourceOf(feature)
		t := d.tagsOf(&r)
		if t.highway == notAStreet {
			clear(streets)
			leftOut++
			continue
		}
		longest := &streets[0]
		for i := range streets {
			line := streets[i].Line
			d.direct(&t, &r, line)
			street, understood := t.street()
			if !understood && i == 0 {
				d.parsed.problems.warn(r.source, unknownDirection(d.code(&r, d.direction)))
			}
			street.Line, street.Signs = line, streets[i].Signs
			if streets[i] = street; len(line) > len(longest.Line) {
				longest = &streets[i]
			}
		}
		longest.Numbers = d.numbersOf(&r)
	}
	if d.parsed.Summary.Skipped += leftOut; leftOut > 0 {
		d.parsed.problems.warn(d.file(), message("lines_of_other_class", model.Values{"count": leftOut, "name": excerpt(d.class.name)}))
	}
	d.settleSingleLines(mergeTwins(d.parsed.streets))
}

func (d *dialect) code(r *record, f *field) string {
	if f == nil {
		return ""
	}
	return d.intern(r.get(f.name))
}

// tagsOf translates a line's properties into the tags of OpenStreetMap, all but its direction.
func (d *dialect) tagsOf(r *record) tags {
	t := d.readTags(r)
	if !isClass(t.highway) {
		// In a city's file, "bus" or "access" mean whatever the city likes.
		limits := slices.DeleteFunc(t.driving, func(tag [2]string) bool { return !among(tag[0], "maxheight maxweight open_to") })
		t = tags{values: t.values, layer: t.layer, pavement: t.pavement, driving: limits}
	}
	lower := func(name string) string {
		if name == "" {
			return ""
		}
		return strings.ToLower(d.intern(r.get(name)))
	}
	t.bridge, t.tunnel = cmp.Or(t.bridge, lower(d.bridge)), cmp.Or(t.tunnel, lower(d.tunnel))
	if form := lower(d.form); among(form, "roundabout y yes true sim si") {
		t.junction = "roundabout"
	}
	if level := lower(d.startLevel); level != "" && level == lower(d.endLevel) {
		t.layer = level
	}
	var name []string
	for _, part := range d.nameParts {
		if text := d.intern(r.get(part)); text != "" {
			name = append(name, text)
		}
	}
	t.name, t.speed = strings.Join(name, " "), strings.ToLower(d.code(r, d.speed))
	if speed, unit := osmfile.Quantity(t.speed); speed > 200 {
		// Codes such as 998 stand for "unknown".
		t.speed = ""
	} else if unit == "" && d.speedUnit == "mph" {
		t.speed += " mph"
	}
	if !t.isFerry {
		d.classify(&t, d.code(r, d.class))
	}
	return t
}
