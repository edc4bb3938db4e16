package intake

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/model"
)

// The properties of a zone.
const (
	// firstZoneKeys are those that had a meaning in format 1.
	firstZoneKeys = "kind id lon lat name sides houses flats shops load_kg load_kg_low load_kg_high load_kg_per_km load_kg_per_km_low load_kg_per_km_high"
	// circuitSettings make a zone a circuit, and rateSettings do not.
	circuitSettings = "shift_start shift_min collect_kmh empty_kmh loaded_kmh walk_kmh crew_cost_per_hour"
	rateSettings    = "kg_per_house kg_per_flat kg_per_shop kg_per_person people_per_house people_per_flat kg_per_clinic kg_per_special_source"
	// newPlaceKeys are also a street's and a point's.
	newPlaceKeys = "population clinics special_sources message"
	zoneKeys     = firstZoneKeys + " " + circuitSettings + " " + rateSettings + " " + newPlaceKeys + " days weeks shift_end trucks circuit"
)

// zoneKeyOf gives the property that a name means, or "".
func zoneKeyOf(name string) string {
	if key := collectionFieldOf(name); among(key, firstZoneKeys+" "+newPlaceKeys) && !among(key, "kind id") {
		return key
	}
	return cmp.Or(collectionWord(name, strings.Fields(zoneKeys)...), collectionWord(name,
		"days day weekdays collectionday collectiondays collday pickupday pickupdays serviceday trashday dia dias diasdecoleta frequencia",
		"weeks week semana semanas", "shift_start shiftstar start starttime inicio horario inicioturno", "shift_end end endtime fim termino fimturno",
		"shift_min shiftminutes turnomin", "trucks truck vehicle vehicles lorry caminhao caminhoes veiculo veiculos",
		"collect_kmh collectkm velcoleta", "empty_kmh velvazio", "loaded_kmh velcarregado", "kg_per_person kgporpessoa kgporhabitante",
	))
}

// placeValues gives a place's values under their standard names. It keeps from a file of format 1 those that had
// no meaning then, and lists them in held.
func placeValues(o *original, holdsBackNew bool, held map[string]bool) map[string]string {
	values := o.values()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		key, text := name, values[name]
		isNew := o.kind == model.KindCollectionPoint && among(name, newPlaceKeys) || o.kind == model.KindTruck && name == "zone"
		if o.kind == model.KindZone {
			key = cmp.Or(zoneKeyOf(name), name)
			isNew = among(key, zoneKeys) && !among(name, firstZoneKeys)
		}
		if isNew && holdsBackNew {
			if delete(values, name); text != "" {
				held[name] = true
			}
		} else if key != name && values[key] == "" {
			delete(values, name)
			values[key] = text
		}
	}
	return values
}

func (g gathering) addZone(d *draft, f *fields, outline zoneOutline) *model.Message {
	isOff := func(ring orb.Ring) bool {
		return slices.ContainsFunc(ring, func(p orb.Point) bool { return !isLonLat(p) })
	}
	if outline.wrong != "" || len(outline.Shape) == 0 {
		return shapeMessage(cmp.Or(outline.wrong, "collect_zone_without_outline"))
	} else if slices.ContainsFunc(slices.Concat(outline.Shape...), isOff) {
		return shapeMessage(notLonLat)
	}
	zone := model.Zone{ID: d.id, Name: f.text("name"), Shape: outline.Shape, Source: f.source, Given: map[string]string{}, Message: f.text("message")}
	for key, text := range d.values {
		if among(key, zoneKeys) && !among(key, "kind id lon lat") && text != "" {
			zone.Given[key] = text
		}
	}
	g.readCircuit(&zone, f)
	zone.Load, _ = g.totalLoad(f, cmp.Or(zone.Rules, &g.Rules))
	zone.LoadPerKm, zone.Sides = g.load(f, "load_kg_per_km"), orElse(optional(f, "sides", parseSides), 0)
	g.Zones = append(g.Zones, zone)
	g.warnOfOverruled(&zone)
	return nil
}

// readCircuit reads a zone's days, trucks and settings. Each that is wrong gets a warning of its own.
func (g gathering) readCircuit(zone *model.Zone, f *fields) {
	isSound := func(key string, wrong *model.Message) bool {
		if wrong != nil {
			g.problems.warn(f.source, named(zone.ID, about(wrong, key, zone.Given[key])))
			delete(zone.Given, key)
		}
		return wrong == nil
	}
	rules, hasOwnShift := g.Rules, false
	for _, key := range strings.Fields(circuitSettings + " " + rateSettings) {
		if text := zone.Given[key]; text != "" {
			field := findField(CollectionSettings, key)
			if text = asTyped(field, text); isSound(key, field.set(&rules, text)) {
				zone.Rules, zone.Given[key], hasOwnShift = &rules, text, hasOwnShift || among(key, circuitSettings)
			}
		}
	}
	if text := zone.Given["shift_end"]; text != "" && zone.Given["shift_min"] == "" {
		if end, wrong := parseTimeOfDay(asTyped(&Field{Type: Time}, text)); isSound("shift_end", wrong) {
			const dayS = 24 * 3600
			zone.Rules, rules.ShiftMin, hasOwnShift = &rules, float64((end-rules.Start+dayS-1)%dayS+1)/60, true
		}
	}
	if zone.Given["days"]+zone.Given["weeks"] != "" {
		days, weeks := splitWeeks(zone.Given["days"])
		days, weeks = plainDays(days), cmp.Or(plainWeeks(zone.Given["weeks"]), zone.Given["weeks"], weeks, "both")
		if _, wrong := parseChoice(weeks, "a", "b", "both"); !isSound("weeks", wrong) {
			weeks = "both"
		}
		if days == "" || strings.Contains(zone.Given["days"], ":") {
			isSound("days", &model.Message{Code: "collect_expected_days", Values: model.Values{}})
		} else if zone.Days, zone.Given["days"] = model.DaysOf(weeks, splitList(days)...), days; weeks != "both" {
			zone.Given["weeks"] = weeks
		}
	}
	zone.Trucks = splitAtAny(zone.Given["trucks"], ",;|")
	zone.Circuit = hasOwnShift || zone.Days != 0 || zone.Trucks != nil || orElse(optional(f, "circuit", parseAnyFlag), g.Rules.FixedCircuits)
}

func parseAnyFlag(text string) (bool, *model.Message) {
	return parseFlag(plainValue("wheelchair", text))
}

// asTyped also takes a time or a number as a spreadsheet writes it.
func asTyped(field *Field, text string) string {
	if _, wrong := field.parse(text); wrong == nil {
		return text
	} else if field.Type == Time {
		return cmp.Or(plainBell(text), text)
	}
	return cmp.Or(plainNumber(text, 0), text)
}

// warnOfOverruled names the properties of a zone that others leave without effect.
func (g gathering) warnOfOverruled(zone *model.Zone) {
	given := func(keys string) []string {
		return slices.DeleteFunc(strings.Fields(keys), func(key string) bool { return zone.Given[key] == "" })
	}
	const perKm, counts = "load_kg_per_km load_kg_per_km_low load_kg_per_km_high", "population houses flats shops clinics special_sources"
	warn := func(by, overruled []string) bool {
		if len(by) == 0 || len(overruled) == 0 {
			return false
		}
		values := model.Values{"name": excerpt(cmp.Or(zone.Name, zone.ID)), "by": by[0], "properties": strings.Join(overruled, ", ")}
		g.problems.warn(zone.Source, message("collect_zone_overruled", values))
		return true
	}
	if !warn(given("load_kg load_kg_low load_kg_high"), given(counts+" "+perKm)) {
		warn(given(counts), given(perKm))
		warn(given("population"), given("houses flats"))
	}
	warn(given("shift_min"), given("shift_end"))
}

// warnOfUnreadZones names once for each file the properties of its zones that mean nothing here.
func (g gathering) warnOfUnreadZones(drafts []*draft) {
	unread := map[string][]string{}
	for _, d := range drafts {
		for key, text := range d.values {
			if d.kind == model.KindZone && text != "" && !among(key, zoneKeys) {
				unread[d.source.File] = append(unread[d.source.File], excerpt(key))
			}
		}
	}
	for _, file := range slices.Sorted(maps.Keys(unread)) {
		keys := slices.Compact(slices.Sorted(slices.Values(unread[file])))
		g.problems.warn(model.Source{File: file}, message("collect_zone_unread", model.Values{"count": len(keys), "properties": strings.Join(keys, ", ")}))
	}
}

// giveTrucksToZones adds each truck to the zones that it names.
func (g gathering) giveTrucksToZones() {
	for _, truck := range g.Trucks {
		for _, name := range splitAtAny(truck.Zone, ",;|") {
			at := slices.IndexFunc(g.Zones, func(z model.Zone) bool { return strings.EqualFold(z.ID, name) || strings.EqualFold(z.Name, name) })
			if at < 0 {
				g.problems.warn(truck.Source, message("collect_truck_zone_unknown", model.Values{"truck": excerpt(truck.ID), "name": excerpt(name)}))
			} else {
				g.Zones[at].Trucks, g.Zones[at].Circuit = append(g.Zones[at].Trucks, truck.ID), true
			}
		}
	}
}

// ratesAt gives the rules of the last zone that holds a point.
func (g gathering) ratesAt(at orb.Point) *model.CollectionRules {
	for _, zone := range slices.Backward(g.Zones) {
		if planar.MultiPolygonContains(zone.Shape, at) {
			return g.RulesOf(zone.ID)
		}
	}
	return &g.Rules
}
