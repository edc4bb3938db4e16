//go:build !core

package intake

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/crs"
	"example.com/schoolrun/solver/internal/input/gis"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// The reading that says what a layer's lines are, and its values besides a hazard and none.
const (
	keyLines     = "lines"
	linesStreets = "streets"
	linesRanges  = "address_ranges"
)

// Words in the names of layers of lines.
const (
	streetLayerWords sheet.Glossary = "street,streets,road,roads,roadlink,centerline,centerlines,centreline,centrelines,edges,highway,highways,network," +
		"rua,ruas,via,vias,viario,viaria,logradouro,logradouros,eixo,eixos,estradas,rodovias,calles,vialidad"
	otherLayerWords sheet.Glossary = "rail,rails,railway,railways,railroad,railroads,water,waterway,waterways,linearwater,river,rivers,stream,streams," +
		"hydro,hydrography,boundary,boundaries,contour,contours,route,routes,hazard,hazards,perigo,perigos,ferrovia,ferrovias,hidrografia,rios,limite,limites,rota,rotas,rutas"
)

// layer is one of a map file's, with what its first features show.
type layer struct {
	gis.Layer
	system crs.Definition
	// samples are texts of its first feature.
	samples []string
	// fields are the names of its properties, as they are compared.
	fields                        map[string]bool
	hasLines, hasAreas, hasPoints bool
}

// readMap reads the file if it is a mapping program's. If not, it gives the content for another reader.
func (c *collector) readMap(file File) (other []byte, refusal *model.Message) {
	data, refusal := gis.Unwrapped(file.Data)
	if refusal != nil {
		return nil, refusal
	}
	parts := map[string][]byte{}
	for _, part := range file.Beside {
		_, ending := ShapefilePart(part.Name)
		parts[ending] = part.Data
	}
	read, refusal := gis.Read(file.Name, data, parts)
	if refusal != nil || read == nil {
		return data, refusal
	}
	layers := make([]*layer, len(read))
	for i := range read {
		if layers[i], refusal = sampled(read[i]); refusal != nil {
			return nil, refusal
		}
	}
	c.isMap = true
	return nil, c.readLayers(layers)
}

func sampled(read gis.Layer) (*layer, *model.Message) {
	const ample = 300
	l := &layer{Layer: read, fields: map[string]bool{}}
	var understood bool
	if l.system, understood = crs.Defined(l.Definition); !understood || l.Code != 0 && crs.WithCode(l.Code).Convertible() {
		l.system = crs.Definition{System: crs.WithCode(l.Code)}
		l.system.InDegrees = l.system.System.Geographic()
	}
	if !understood && l.Code == 0 && strings.TrimSpace(l.Definition) != "" {
		l.Notes = append(l.Notes, message("map_system_unreadable", nil))
	} else if l.system.UnknownDatum != "" {
		l.Notes = append(l.Notes, message("map_datum_unknown", model.Values{"name": excerpt(l.system.UnknownDatum)}))
	}
	seen := 0
	return l, l.Each(func(f gis.Feature) bool {
		properties, _ := newScanner(f.Properties).members(nil)
		for _, p := range properties {
			l.fields[squeezed(string(p.name))] = true
			if text := p.value.text(); seen == 0 && len(l.samples) < 5 && !isNumber(text) {
				l.samples = append(l.samples, excerpt(text))
			}
		}
		kind := strings.ToLower((&record{properties: properties}).get("kind").text())
		l.hasLines = l.hasLines || f.Lines != nil && (kind == "street" || !isOwnKind(kind))
		l.hasAreas, l.hasPoints = l.hasAreas || f.Areas != nil, l.hasPoints || f.Points != nil
		seen++
		return seen < ample
	})
}

func (l *layer) isNamed(words sheet.Glossary) bool {
	return slices.ContainsFunc(headerWords(l.Name), words.Has)
}

// guessLines says what a layer's lines are, or gives "" if the user must. Two layers of streets may
// be the same streets twice, so only one that stands out is taken.
func (l *layer) guessLines(all []*layer) (use string, sure bool) {
	// These are the fields of the ranges' ids in TIGER's files.
	isRanges := func(l *layer) bool { return l.fields["aridl"] || l.fields["aridr"] }
	rivals := slices.DeleteFunc(slices.Clone(all), func(l *layer) bool { return !l.hasLines || isRanges(l) || l.isNamed(otherLayerWords) })
	named := slices.DeleteFunc(slices.Clone(rivals), func(l *layer) bool { return !l.isNamed(streetLayerWords) && !l.fields["highway"] })
	switch {
	case isRanges(l):
		return linesRanges, true
	case len(all) == 1 && (l.isNamed(streetLayerWords) || l.fields["highway"]), len(named) == 1 && named[0] == l, len(rivals) == 1 && rivals[0] == l:
		return linesStreets, true
	case len(all) > 1 && (l.isNamed(otherLayerWords) || len(named) > 0 && !slices.Contains(named, l)):
		return kindNone, false
	}
	return "", false
}

func (c *collector) readLayers(layers []*layer) *model.Message {
	uses, used := map[*layer]string{}, []*layer{}
	for _, l := range layers {
		if len(layers) > 1 {
			c.layer = l.Name
		}
		if uses[l] = c.chooseUse(l, layers); uses[l] != kindNone {
			used = append(used, l)
		}
		for _, note := range l.Notes {
			_, isSystemTold := c.reading[keyCRS]
			switch {
			case note.Code == "zip_member_unread":
				c.parsed.problems.warn(c.file(), note)
			case uses[l] != kindNone && (!isSystemTold || note.Code == "shapefile_unknown_cpg"):
				c.parsed.problems.warn(c.layerSource(), note)
			}
		}
	}
	// Coordinates stay as written if they can, so that a table in the same grid can borrow its definition.
	isMixed := slices.ContainsFunc(used, func(l *layer) bool { return l.Definition != used[0].Definition || l.Code != used[0].Code })
	for _, l := range used {
		if len(layers) > 1 {
			c.layer = l.Name
		}
		convertsNow := l.system.System.Convertible() && (isMixed || l.system.InDegrees)
		switch {
		case convertsNow || l.system.InDegrees:
		case isMixed && (l.Definition != "" || l.Code != 0):
			return new(message("map_systems_differ", model.Values{"name": excerpt(l.Name)}))
		case !isMixed:
			c.defined = l.system.System
		}
		if refusal := c.readLayer(l, uses[l], convertsNow); refusal != nil {
			return refusal
		}
	}
	c.layer = ""
	return nil
}

// chooseUse gives what the layer's lines are, none to leave it out, or "" if it has only places.
func (c *collector) chooseUse(l *layer, all []*layer) string {
	g := Guess{Key: c.key(keyLines), Choices: []string{linesStreets, linesRanges, kindHazard, kindNone}}
	name := cmp.Or(c.layer, path.Base(c.parsed.Summary.Name))
	switch told, isTold := c.reading[c.key("kind")]; {
	case c.drawn != nil:
		return linesStreets
	case l.hasLines:
		if g.Value, g.Sure = l.guessLines(all); g.Value == "" {
			g.Question = new(message("map_lines_unknown", model.Values{"name": excerpt(name)}))
		}
	// A region's buildings would take far longer to read than its streets.
	case strings.EqualFold(told, kindNone), !isTold && len(all) > 1 && l.hasAreas && !l.hasPoints && !l.fields["kind"] && kindInName(l.Name) == "":
		g = Guess{Key: c.key("kind"), Value: kindNone, Choices: featureKinds(l.hasAreas)}
	default:
		return ""
	}
	g.Samples = l.samples
	if _, given := c.reading[g.Key]; !given && g.Value == kindNone {
		c.parsed.problems.warn(c.layerSource(), message("map_layer_left_out", model.Values{"key": g.Key}))
	}
	return cmp.Or(c.choose(g), kindNone)
}

func (c *collector) readLayer(l *layer, use string, convertsNow bool) (refusal *model.Message) {
	ranges := newCollector(c.parsed.Summary.Name)
	hadStreets, hadAddresses := len(c.parsed.streets), len(c.parsed.features.Addresses)
	c.layerName = l.Name
	var r record
	broken := l.Each(func(f gis.Feature) bool {
		source := c.layerSource()
		source.Feature = r.source.Feature + 1
		s := newScanner(f.Properties)
		r = record{source: source, featureID: f.ID, properties: r.properties[:0], written: f.Properties, shape: shapeOf(f.Geometry, l, convertsNow)}
		r.properties, _ = s.members(r.properties)
		kind := strings.ToLower(r.get("kind").text())
		if r.shape.members != nil {
			r.shape = r.shape.merged(kind)
		}
		// A field that happens to be called "kind" is then a column like any other.
		if kind != "" && !isOwnKind(kind) {
			r.rename("kind", "kind_")
			kind = ""
		}
		switch {
		case kind == "" && use == linesRanges && r.shape.isLine():
			ranges.addStreet(&r)
		case kind == "" && use == kindHazard && r.shape.isLine():
			c.addHazard(&r)
		case kind == "" && use == "" && !r.shape.given:
			c.keepUnlabelled(&r, shape{})
		default:
			c.add(&r)
		}
		refusal = cmp.Or(s.excess, c.excess, ranges.excess)
		return refusal == nil
	})
	if use == linesRanges {
		c.takeRanges(ranges)
	}
	if len(c.parsed.streets) > hadStreets {
		c.lines.layers = append(c.lines.layers, lineLayer{hadStreets, c.layer})
	}
	// Among the streets of OpenStreetMap, points with no kind are trees and shops.
	if !l.fields["highway"] {
		c.settleUnlabelled(len(c.parsed.features.Addresses) > hadAddresses)
	}
	c.unlabelled, c.outlines = nil, outlineTally{}
	return cmp.Or(refusal, broken)
}

func isOwnKind(kind string) bool {
	return among(kind, "school pupil stop bus hazard area street crossing barrier address turning_place rail_crossing run visit unserved stretch left") ||
		slices.Contains([]string{model.KindZone, model.KindCollectionPoint, model.KindTruck, model.KindDump}, kind)
}

func (r *record) rename(from, to string) {
	for i := range r.properties {
		if string(r.properties[i].name) == from {
			r.properties[i].name = []byte(to)
		}
	}
}

// shapeOf writes a geometry as the collector reads it. A part that is too short to be a line is left out.
func shapeOf(g gis.Geometry, l *layer, convertsNow bool) shape {
	position := func(text []byte, at orb.Point) []byte {
		if convertsNow && isProjected(at) != l.system.InDegrees {
			if converted, fits := l.system.System.ToDegrees(at); fits {
				at = converted
			}
		}
		text = strconv.AppendFloat(append(text, '['), at[0], 'g', -1, 64)
		return append(strconv.AppendFloat(append(text, ','), at[1], 'g', -1, 64), ']')
	}
	line := func(text []byte, points orb.LineString) []byte { return appendList(text, points, position) }
	ring := func(text []byte, points orb.Ring) []byte { return appendList(text, points, position) }
	polygon := func(text []byte, rings orb.Polygon) []byte { return appendList(text, rings, ring) }
	var members []shape
	add := func(kind string, parts int, coordinates []byte) {
		if parts > 0 {
			members = append(members, shape{given: true, kind: []byte(kind), coordinates: coordinates})
		}
	}
	lines := slices.DeleteFunc(slices.Clone(g.Lines), func(points orb.LineString) bool { return len(points) < 2 })
	add("MultiPoint", len(g.Points), appendList(nil, g.Points, position))
	add("MultiLineString", len(lines), appendList(nil, lines, line))
	add("MultiPolygon", len(g.Areas), appendList(nil, g.Areas, polygon))
	if len(members) == 1 {
		return members[0]
	}
	return shape{members: members}
}

func appendList[T any](text []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	text = append(text, '[')
	for i, item := range items {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendItem(text, item)
	}
	return append(text, ']')
}

// takeRanges keeps the lines of another collector for their names and house numbers alone.
func (c *collector) takeRanges(from *collector) {
	prefix := c.key("")
	from.reading = map[string]string{}
	for key, answer := range c.reading {
		if own, found := strings.CutPrefix(key, prefix); found {
			from.reading[own] = answer
		}
	}
	d := &dialect{collector: from, survey: from.surveyOf(len(from.lines.features) + 1)}
	d.detectName()
	guessed := d.numberFields()
	for i, key := range strings.Fields(numberKeys) {
		d.numbers[i] = d.pick(key, guessed[i], guessed[i] != nil)
	}
	for _, g := range from.parsed.Guesses {
		g.Key = prefix + g.Key
		c.parsed.list(g)
	}
	var r record
	had := len(c.parsed.ranges)
	for _, feature := range from.lines.features {
		d.reread(&r, feature.properties)
		street := slices.MaxFunc(from.parsed.streets[feature.first:feature.end], func(a, b locality.Street) int { return len(a.Line) - len(b.Line) })
		if name, numbers := d.tagsOf(&r).name, d.numbersOf(&r); name != "" && numbers != nil {
			c.parsed.ranges = append(c.parsed.ranges, locality.Street{Name: name, Line: street.Line, Numbers: numbers})
		}
	}
	if lost := len(from.lines.features) + from.parsed.Summary.Skipped - (len(c.parsed.ranges) - had); lost > 0 {
		c.parsed.Summary.Skipped += lost
		c.parsed.problems.warn(c.layerSource(), message("map_ranges_incomplete", model.Values{"count": lost}))
	}
}

// IsDrawing tells a map file from a table.
func IsDrawing(file File) bool {
	const ampleHead = 1 << 12
	data, refusal := gis.Unwrapped(file.Data)
	if refusal != nil || strings.EqualFold(path.Ext(file.Name), ".geojson") || opensJSON(asUTF8(data[:min(len(data), ampleHead)])) {
		return true
	}
	layers, refusal := gis.Read(file.Name, data, nil)
	return layers != nil || refusal != nil
}
