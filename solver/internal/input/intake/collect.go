package intake

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// IsCollection reports whether the input has work for trucks and none for school buses.
func IsCollection(files []*Parsed, edits []model.Edit) bool {
	forSchool := func(p *Parsed) bool { return p.Summary.Schools+p.Summary.Pupils > 0 }
	isOfSchool := func(e model.Edit) bool { return e.Kind == kindSchool && e.Action != model.ActionChange }
	if slices.ContainsFunc(files, forSchool) || slices.ContainsFunc(edits, isOfSchool) {
		return false
	}
	return slices.ContainsFunc(edits, func(e model.Edit) bool { return isCollectionKind(e.Kind) }) || slices.ContainsFunc(files, func(p *Parsed) bool {
		return p.Summary.Collection > 0 || slices.ContainsFunc(p.streets, func(s locality.Street) bool {
			return s.Values["collect"] != "" || s.Values["load_kg"] != "" || s.Values["load_kg_per_km"] != ""
		})
	})
}

// gathering is a collection being put together from its files.
type gathering struct {
	*assembly
	*locality.Collection
}

// CombineCollection is Combine for collection rounds. The district has only the streets, and the
// rules that say which of them a truck may drive. A truck that was given no position has the zero point.
func CombineCollection(files []*Parsed, settings map[string]string, edits ...model.Edit) (*locality.District, *locality.Collection, []model.Problem) {
	g := gathering{&assembly{files: files, district: &locality.District{}, formerly: map[placeKey]*draft{}}, &locality.Collection{}}
	g.align()
	for _, file := range g.files {
		g.takeProblems(file)
		if file.extent != nil {
			g.town = append(g.town, *file.extent)
		}
	}
	filesAreSound := !g.problems.hasFatal()
	g.readRules(settings)
	g.gatherStreets(edits, truckTraffic(&g.Rules))
	g.readMarks()
	g.gatherPlaces(edits)
	if filesAreSound && len(g.district.Streets) == 0 {
		g.problems.fail(model.Source{}, message("no_streets", nil))
	}
	problems := g.problems.list()
	slices.SortStableFunc(problems, func(p, q model.Problem) int { return rank(p) - rank(q) })
	return g.district, g.Collection, problems
}

// takeProblems leaves out those of a school's places, and the warning about polygons that are taken for zones.
func (g gathering) takeProblems(file *Parsed) {
	ofSchool := map[model.Source]bool{}
	for i := range file.originals {
		ofSchool[file.originals[i].source] = !isCollectionKind(file.originals[i].kind)
	}
	rest := file.problems.without(ofSchool)
	for _, problem := range rest.list() {
		isOfOutlines := slices.ContainsFunc(file.outlineLayers, func(layer outlineLayer) bool {
			return layer.source.Sheet == problem.Sheet && (problem.Code != "features_without_kind" || problem.Values["count"] == layer.count)
		})
		if !among(problem.Code, "features_without_kind features_are_zones map_layer_left_out") || !isOfOutlines && !file.takesOutlinesIn(problem.Sheet) {
			g.problems.add(problem)
		}
	}
	for _, layer := range file.outlineLayers {
		if !file.takesOutlinesIn(layer.source.Sheet) {
			g.problems.warn(layer.source, message("collect_outlines_unused", model.Values{"count": layer.count, "file": file.Summary.Name, "key": layer.key}))
		}
	}
}

// takesOutlinesIn reports whether polygons with no kind in a layer are zones without the user saying so.
func (p *Parsed) takesOutlinesIn(layer string) bool {
	return p.holdsOnlyShapes() && slices.ContainsFunc(p.zones, func(z zoneOutline) bool { return z.kindless != nil && z.Source.Sheet == layer })
}

func (p *Parsed) holdsOnlyShapes() bool {
	return len(p.streets)+len(p.originals) == 0
}

func parseSides(text string) (int, *model.Message) { return parseWhole(text, 1, 2) }

// parseTimeOfDay takes H:MM. Unlike a bell, a shift may begin in the small hours.
func parseTimeOfDay(text string) (model.Clock, *model.Message) {
	hours, minutes, _ := strings.Cut(text, ":")
	hour, badHour := parseWhole(hours, 0, 23)
	minute, badMinute := parseWhole(minutes, 0, 59)
	if badHour != nil || badMinute != nil {
		return 0, &model.Message{Code: "collect_expected_time", Values: model.Values{}}
	}
	return model.Clock(hour*3600 + minute*60), nil
}

// readRules passes over the settings of a school, so that one project can hold both jobs.
func (g gathering) readRules(overrides map[string]string) {
	g.Rules = model.DefaultCollectionRules()
	overrides = maps.Clone(overrides)
	maps.DeleteFunc(overrides, func(key, _ string) bool { return isOnlyAmong(SchoolSettings, CollectionSettings, key) })
	given := applySettings(CollectionSettings, settingsOf(CollectionSettings, SchoolSettings, g.files, overrides), &g.Rules, &g.problems)
	r, forStreets := &g.Rules, &g.district.Rules
	// Below zero until the trucks show whether there is a load limit.
	if !slices.Contains(given, "turn_across_s") {
		r.TurnAcrossS = -r.TurnAcrossS
	}
	if !slices.Contains(given, "turn_round_s") {
		r.TurnRoundS = -r.TurnRoundS
	}
	*forStreets = model.DefaultRules()
	forStreets.DriveOn = r.DriveOn
	forStreets.MajorRoads, forStreets.FastRoadKmh, forStreets.WideRoadLanes = nil, 0, 0
	forStreets.BusHeightM, forStreets.BusWidthM = r.TruckHeightM, r.TruckWidthM
	forStreets.BusLengthM, forStreets.BusWeightT = r.TruckLengthM, r.TruckWeightT
}

// settleLoadLimit turns the limit off if no truck has one. A postman tour is the shortest, so its
// turns are free unless the user prices them.
func (g gathering) settleLoadLimit() {
	r := &g.Rules
	if len(g.Trucks) > 0 && !slices.ContainsFunc(g.Trucks, func(t model.Truck) bool { return t.CapacityKg > 0 }) {
		r.LoadLimit = false
	}
	for _, seconds := range []*int{&r.TurnAcrossS, &r.TurnRoundS} {
		*seconds = max(*seconds, -*seconds*ints.OneIf(r.LoadLimit))
	}
	for _, zone := range g.Zones {
		if own := zone.Rules; own != nil {
			own.LoadLimit, own.TurnAcrossS, own.TurnRoundS = r.LoadLimit, r.TurnAcrossS, r.TurnRoundS
		}
	}
}

// drafts gives the places as the edits leave them, and the outlines of the zones among them.
func (g gathering) drafts(edits []model.Edit) ([]*draft, map[*draft]zoneOutline) {
	e := g.newEditor()
	outlines := map[*draft]zoneOutline{}
	var file *Parsed
	held := map[string]bool{}
	take := func(o *original) *draft {
		if len(e.current[o.placeKey]) > 0 {
			g.problems.fail(o.source, message("collect_id_repeated", model.Values{"id": excerpt(o.id)}))
		}
		return e.begin(&draft{placeKey: o.placeKey, from: o, source: o.source, values: placeValues(o, file.holdsBackNew, held)})
	}
	for _, file = range g.files {
		zones := slices.DeleteFunc(slices.Clone(file.zones), func(z zoneOutline) bool { return z.kindless != nil })
		for i := range file.originals {
			if o := &file.originals[i]; o.kind == model.KindZone {
				outlines[take(o)], zones = zones[0], zones[1:]
			} else if isCollectionKind(o.kind) {
				take(o)
			}
		}
		for _, zone := range file.zones {
			if zone.kindless != nil && file.holdsOnlyShapes() {
				outlines[take(zone.kindless)] = zone
			}
		}
		if len(held) > 0 && file.offersNew {
			columns := strings.Join(slices.Sorted(maps.Keys(held)), ", ")
			g.problems.warn(model.Source{File: file.Summary.Name}, message("columns_offered", model.Values{"columns": columns, "count": len(held)}))
		}
		clear(held)
	}
	for i, edit := range edits {
		if !isCollectionKind(edit.Kind) {
			continue
		}
		if d := e.apply(edit, model.Source{Edit: i + 1}); d != nil && d.kind == model.KindTask && edit.Points != nil {
			outlines[d] = zoneOutline{line: edit.Points}
		} else if d != nil && len(edit.Points) > 2 {
			ring := orb.Ring(slices.Concat(edit.Points, edit.Points[:1]))
			outlines[d] = zoneOutline{Area: model.Area{Shape: orb.MultiPolygon{{slices.Compact(ring)}}}}
		}
	}
	return slices.DeleteFunc(e.drafts, func(d *draft) bool { return d.removed }), outlines
}

// gatherPlaces leaves out, with a warning, a zone or a point that is wrong. The whole plan depends on trucks and dumps.
func (g gathering) gatherPlaces(edits []model.Edit) {
	drafts, outlines := g.drafts(edits)
	// A point's load may follow from its zone's rates.
	slices.SortStableFunc(drafts, func(a, b *draft) int {
		return ints.OneIf(b.kind == model.KindZone) - ints.OneIf(a.kind == model.KindZone)
	})
	g.warnOfUnreadZones(drafts)
	l := g.newLocator()
	l.cache.Lock()
	defer l.cache.Unlock()
	for _, d := range drafts {
		f := &fields{record: recordOf(d.values, d.source)}
		at, wrong := f.shape.point()
		if address := f.text("address"); address != "" && !f.shape.given && d.kind != model.KindZone {
			at, wrong = l.find(sought{AddressMatch: locality.AddressMatch{Kind: d.kind, ID: d.id, Address: address}})
		}
		wrong = cmp.Or(wrong, g.town.doubt(at))
		report := g.problems.fail
		switch d.kind {
		case model.KindZone:
			wrong, report = g.addZone(d, f, outlines[d]), g.problems.warn
		case model.KindTask:
			wrong, report = g.addCorrection(d, f, outlines[d].line), g.problems.warn
		case model.KindCollectionPoint:
			report = g.problems.warn
			if wrong == nil {
				g.addPoint(d.id, f, at)
			}
		case model.KindTruck:
			if !f.shape.given && f.text("address") == "" {
				wrong = nil
			}
			g.addTruck(d.id, f, at)
		case model.KindDump:
			minutes := orElse(f.number("unload_min", 0, mostRideMin), g.Rules.UnloadMin)
			g.Dumps = append(g.Dumps, model.Dump{ID: d.id, Name: f.text("name"), At: at, UnloadS: int(minutes * 60), Source: d.source})
		}
		if wrong = cmp.Or(wrong, f.wrong); wrong != nil {
			report(d.source, named(d.id, wrong))
		}
	}
	g.giveTrucksToZones()
	g.settleLoadLimit()
}

func (g gathering) addPoint(id string, f *fields, at orb.Point) {
	const standardKg, standardMin = 100, 2
	load, _ := g.totalLoad(f, g.ratesAt(at))
	g.Points = append(g.Points, model.CollectionPoint{
		ID: id, Name: f.text("name"), At: at, Source: f.source, Load: orElse(load, g.Rules.Spread(standardKg)), Message: f.text("message"),
		ServiceS: int(60 * orElse(f.number("service_min", 0, mostRideMin), standardMin)),
	})
}

func (g gathering) addTruck(id string, f *fields, at orb.Point) {
	const mostCapacityKg = 1e6
	g.Trucks = append(g.Trucks, model.Truck{
		ID: id, Garage: f.text("garage"), Zone: f.text("zone"), At: at, Source: f.source, Count: orElse(f.whole("count", mostBusesInFleet), 1),
		CapacityKg: orElse(f.number("capacity_kg", 0, mostCapacityKg), model.StandardTruckKg),
		CostPerDay: orElse(f.number("cost_per_day", 0, mostCost), model.StandardTruckCostPerDay),
		CostPerKm:  orElse(f.number("cost_per_km", 0, 10_000), model.StandardTruckCostPerKm),
	})
}
