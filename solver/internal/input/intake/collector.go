package intake

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/input/crs"
	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// collector sorts the records of one file into streets and places.
type collector struct {
	parsed *Parsed
	// reading holds the user's answers, by the keys of guesses.
	reading map[string]string
	scratch []byte
	isPlan  bool
	// Features left out without a problem of their own.
	empty, kindless, notRoads int
	// isPartial is true if a server says that it left features out.
	isPartial bool
	// needsFull is set by the core module on meeting what it cannot read.
	needsFull bool
	// declared is the name that the file gives its coordinate system.
	declared string
	// isMap is true of a mapping program's file, and defined is the system that it spells out.
	isMap   bool
	defined crs.System
	// layerName is that of the layer in hand, and layer the same if the file has several.
	layerName, layer string
	outlines         outlineTally
	layerIDs         *idMaker
	// excess names a limit that has been passed. The reader should stop.
	excess     *model.Message
	lines      lineTally
	unlabelled []record
	// offered has the headers of the columns that the reading NewColumns holds back.
	offered []string
	// block is the array that the next line is added to.
	block []orb.Point
	// texts holds one copy of each street name and tag value.
	texts   map[string]string
	postals locality.Postals
	// drawn is nil unless the features are only wanted as shapes with properties.
	drawn map[model.Source]Drawn
}

func newCollector(name string) *collector {
	tables := &tableState{columns: map[sheetField]bool{}, applied: map[string]string{}}
	tables.shifts = shiftState{columns: map[string]string{}, labels: map[model.Source]string{}}
	return &collector{parsed: &Parsed{Summary: Summary{Name: name}, tables: tables}, texts: map[string]string{}, postals: locality.Postals{}}
}

func (c *collector) skip(at model.Source, why model.Message) {
	c.parsed.Summary.Skipped++
	c.parsed.problems.warn(at, why)
}

func (c *collector) add(r *record) {
	if edition.Full && c.drawn != nil {
		c.addDrawn(r)
		return
	}
	switch kind := strings.ToLower(c.intern(r.get("kind"))); kind {
	case kindSchool, kindPupil, kindStop, kindBus:
		if len(c.parsed.originals) > limit.Pupils+2*limit.Buses {
			c.excess = new(limit.TooManyPlaces())
		} else if !slices.Contains(splitList(c.reading["skip"]), kind) {
			if r.written != nil {
				c.vetProperties(kind, r)
			}
			c.keepOriginal(kind, r)
			c.addPlace(kind, r)
		}
	case "hazard":
		c.addHazard(r)
	case "area":
		c.addArea(r)
	case model.KindZone, model.KindCollectionPoint, model.KindTruck, model.KindDump:
		c.addCollectionPlace(kind, r)
	case model.ActionPace, model.ActionStopTime:
		c.addTime(kind, r)
	case "run", "visit", "unserved", "stretch", "left":
		c.isPlan = true
	default:
		c.addOther(r, kind)
	}
}

func (c *collector) addPlace(kind string, r *record) {
	switch kind {
	case kindSchool:
		c.addSchool(r)
	case kindPupil:
		c.addPupil(r)
	case kindStop:
		c.addStop(r)
	case kindBus:
		c.addFleet(r)
	}
}

func (c *collector) addOther(r *record, kind string) {
	isFeature := kind == "crossing" || kind == "barrier" || kind == "address" || kind == "turning_place" || kind == "rail_crossing"
	switch {
	case isFeature && c.addStreetFeature(r, kind):
	case isFeature:
		c.skip(r.source, message("street_feature_incomplete", model.Values{"kind": kind}))
	case kind != "" && kind != "street" && (!r.shape.isLine() || r.get("highway").isNull()):
		// A misspelt hazard must not become a street.
		c.skip(r.source, message("kind_unknown", model.Values{"kind": excerpt(kind)}))
	case !r.shape.given:
		c.empty++
	case kind == "" && c.addScenery(r):
	case r.shape.isLine() && c.addNumberLine(r):
	case r.shape.isLine():
		c.addStreet(r)
	default:
		c.keepKindlessZone(r)
		c.addUnnamed(r)
	}
}

// addUnnamed takes a point or polygon with no kind.
func (c *collector) addUnnamed(r *record) {
	at, found := r.shape.centre()
	_, isToldKind := c.reading["kind"]
	switch {
	case !found:
		c.skip(r.source, message("geometry_unusable", nil))
	case edition.Full && c.addAsTold(r, at):
	case isToldKind || !c.addStreetFeature(r, ""):
		c.keepUnlabelled(r, pointShape(at))
	}
}

func (c *collector) keepUnlabelled(r *record, position shape) {
	if c.kindless++; len(c.unlabelled) < limit.Pupils {
		c.unlabelled = append(c.unlabelled, record{r.source, r.featureID, slices.Clone(r.properties), nil, position})
	}
}

// intern gives a tag's value as text: the first, if it is a list.
func (c *collector) intern(v value) string {
	if v.isNull() {
		return ""
	}
	text, known := c.texts[string(v)]
	if !known {
		if text = firstOfList(v.text()); v[0] == '[' {
			text = append(v.items(), nil)[0].text()
		}
		c.texts[string(v)] = text
	}
	return text
}

func (c *collector) file() model.Source { return model.Source{File: c.parsed.Summary.Name} }

// settle decides what only the whole file shows, and gives any reason to refuse it.
func (c *collector) settle() *model.Message {
	p := c.parsed
	if c.isPlan {
		return new(message("file_is_plan", nil))
	}
	if c.needsFull {
		return &model.Message{Code: edition.Needed}
	}
	// Among streets, points with no kind are trees and shops. On their own they may be a list of places.
	if !edition.Full && len(c.unlabelled) > 0 && len(p.streets) == 0 {
		return &model.Message{Code: edition.Needed}
	} else if edition.Full && !c.isMap && (len(p.streets) == 0 && len(p.Guesses) == 0 || c.outlines.all > 0 && c.isToldZones()) {
		c.settleUnlabelled(false)
	}
	if p.Summary.Pupils > limit.Pupils || p.Summary.Buses > limit.Buses {
		return new(limit.TooManyPlaces())
	}
	if refusal := cmp.Or(c.excess, c.settleFrame()); refusal != nil {
		return refusal
	}
	c.dropLinesOffTheMap()
	return c.settleStreets()
}

func (c *collector) finish() *Parsed {
	p, s := c.parsed, &c.parsed.Summary
	if refusal := c.settle(); refusal != nil {
		return refused(s.Name, *refusal)
	}
	p.streets = slices.DeleteFunc(p.streets, func(street locality.Street) bool { return street.Line == nil })
	if !p.frame.projected && !p.frame.swapped {
		p.extent = drivableExtent(p.streets)
		p.checkOutlines()
	}
	p.namesNoSchool, p.holdsBackNew = !p.namesSchool(), c.holdsBackNew()
	p.offersNew = strings.EqualFold(c.reading[NewColumns], ColumnsOffered)
	s.Streets, s.Schools, s.Stops = len(p.streets), len(p.schools), len(p.stops)
	s.Hazards, s.Areas, s.Settings, s.Scenery = len(p.hazards), len(p.areas), len(p.settings), len(p.features.Scenery)
	s.Crossings, s.Barriers, s.Addresses = len(p.features.Crossings), len(p.features.Barriers), len(p.features.Addresses)
	if s.Streets+s.Crossings+s.Barriers+len(p.features.Obstacles)+len(p.features.RailCrossings)+len(p.features.TurningPlaces)+len(p.features.Exits)+s.Addresses+s.Scenery > 0 {
		p.memo = &streetMemo{}
	}
	s.Ranges = len(p.ranges)
	s.Skipped += c.empty + c.kindless + c.notRoads
	c.warnOfOffer()
	if c.isPartial {
		p.problems.warn(c.file(), message("file_is_partial", nil))
	}
	if c.empty > 0 {
		p.problems.warn(c.file(), message("features_skipped", model.Values{"count": c.empty}))
	}
	if c.notRoads > 0 {
		p.problems.warn(c.file(), message("lines_not_roads", model.Values{"count": c.notRoads}))
	}
	if c.kindless > 0 {
		p.problems.warn(c.file(), message("features_without_kind", model.Values{"count": c.kindless}))
	}
	if *s == (Summary{Name: s.Name}) && len(p.problems.kept) == 0 && c.reading["skip"] == "" && (!c.isMap || len(c.reading) == 0) {
		p.problems.warn(c.file(), message("file_without_features", nil))
	}
	return p
}
