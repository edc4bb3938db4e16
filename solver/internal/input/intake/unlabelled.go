package intake

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// What features with no kind may be, besides places.
const (
	kindAddress = "address"
	kindHazard  = "hazard"
	kindArea    = "area"
)

// aroundSchoolWords, beside "school" in a name, tell of something else than the schools.
const aroundSchoolWords sheet.Glossary = "zone,zones,attendance,catchment,catchments,boundary,boundaries,guard,guards,patrol,patrols,crossing,crossings," +
	"crosswalks,sign,signs,signal,signals,flashers,beacons,zona,zonas,zoneamento,abrangencia,travessia,travessias,faixas,placas,semaforos,cruces"

// isAroundSchools is true of "school_crossing_guards", but not of "schools by zone".
func isAroundSchools(name string) bool {
	words := headerWords(strings.TrimSuffix(path.Base(name), path.Ext(name)))
	kind := kindInName(name)
	return (kind == kindSchool || kind == "" && slices.Contains(words, "attendance")) &&
		slices.ContainsFunc(words, aroundSchoolWords.Has) && !slices.Contains(words, "by") && !slices.Contains(words, "por")
}

// namesPlaces is true of "student addresses", but not of "pontos de endereço", whose points are no stops.
func namesPlaces(name string) bool {
	const addressWords sheet.Glossary = "address,addresses,endereco,enderecos,direcciones"
	kind := kindInName(name)
	return kind == kindPupil || kind != "" && !slices.ContainsFunc(headerWords(name), addressWords.Has)
}

func featureKinds(hasOutlines bool) []string {
	if hasOutlines {
		return []string{kindPupil, kindSchool, kindStop, kindBus, kindAddress, kindHazard, kindArea, model.KindZone, kindNone}
	}
	return []string{kindPupil, kindSchool, kindStop, kindBus, kindAddress, kindNone}
}

// outlineTally counts the polygons with no kind, and those of them that are wider than any school's grounds.
type outlineTally struct{ all, wide int }

func (o *outlineTally) add(s *shape, metresPerUnit float64) {
	const widestGroundsM, metresPerDegree = 1200, 111_000
	polygons, _ := s.polygons()
	box := polygons.Bound()
	east, north := box.Max[0]-box.Min[0], box.Max[1]-box.Min[1]
	if !isProjected(box.Min) {
		east, metresPerUnit = east*math.Cos(box.Min[1]*math.Pi/180), metresPerDegree
	}
	o.all++
	o.wide += ints.OneIf(math.Hypot(east, north)*cmp.Or(metresPerUnit, units.MetresPerFoot) > widestGroundsM)
}

// key gives the key of a guess about the layer in hand.
func (c *collector) key(name string) string {
	if c.layer == "" {
		return name
	}
	return c.layer + "/" + name
}

func (c *collector) layerSource() model.Source {
	return model.Source{File: c.parsed.Summary.Name, Sheet: c.layer}
}

// addAsTold takes a point or polygon for what the user says it is, unless that is a place. In a
// layer that is named for places, a street and a number do not make an address point.
func (c *collector) addAsTold(r *record, at orb.Point) bool {
	told, isTold := c.reading[c.key("kind")]
	if r.shape.isPolygon() {
		if c.outlines.add(&r.shape, c.defined.MetresPerUnit); !isTold {
			c.noteOutline()
		}
	}
	switch told = strings.ToLower(told); {
	case told == kindAddress:
		if !c.addStreetFeature(r, kindAddress) {
			c.skip(r.source, message("street_feature_incomplete", model.Values{"kind": kindAddress}))
		}
	case told == kindHazard && r.shape.isPolygon():
		c.addHazard(r)
	case told == kindArea && r.shape.isPolygon():
		c.addArea(r)
	case told == model.KindZone && r.shape.isPolygon():
		c.addCollectionPlace(told, r)
	case isTold || c.isMap && namesPlaces(c.layerName) && r.get("highway").isNull():
		c.keepUnlabelled(r, pointShape(at))
	default:
		return false
	}
	return true
}

// settleUnlabelled decides what the points and polygons with no kind are, and lists that as a guess.
func (c *collector) settleUnlabelled(gaveAddresses bool) {
	g := Guess{Key: c.key("kind"), Value: kindNone, Choices: featureKinds(c.outlines.all > 0)}
	told, isTold := c.reading[g.Key]
	switch waiting := len(c.unlabelled); {
	case among(strings.ToLower(told), "address hazard area zone"):
		c.choose(g)
	case !isTold && gaveAddresses:
		g.Value, g.Sure = kindAddress, true
		c.choose(g)
	case waiting == 0:
	case !isTold && (c.outlines.wide*2 > waiting || isAroundSchools(cmp.Or(c.layerName, c.parsed.Summary.Name))) && c.areAttendanceZones():
		g.Value, g.Sure = kindArea, true
		c.choose(g)
		c.addAttendanceZones()
		c.kindless -= waiting
	case !isTold && c.outlines.wide*2 > waiting:
		c.choose(g)
		c.kindless, c.parsed.Summary.Skipped = c.kindless-waiting, c.parsed.Summary.Skipped+waiting
		c.parsed.problems.warn(c.layerSource(), message("features_are_zones", model.Values{"count": waiting, "key": g.Key}))
	case c.addUnlabelled(c.unlabelled, g):
		c.kindless -= waiting
	case c.isMap:
		c.kindless, c.parsed.Summary.Skipped = c.kindless-waiting, c.parsed.Summary.Skipped+waiting
		if !isTold {
			c.parsed.problems.warn(c.layerSource(), message("map_layer_left_out", model.Values{"key": g.Key}))
		}
	}
}

// guessNameByCells finds the schools' names under a header that does not tell.
func (t *table) guessNameByCells() {
	for _, col := range t.columns {
		if t.meant["name"] == nil && col.meaning == columnExtra && t.mostly(col, isSchoolName) && !t.repeats(col) {
			col.meaning, col.doubted, t.meant["name"] = "name", true, col
		}
	}
}
