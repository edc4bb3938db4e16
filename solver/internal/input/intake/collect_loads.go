package intake

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// load reads a figure with its low and high ones, of which any may be missing. It gives nil if all are.
func (g gathering) load(f *fields, name string) *model.Load {
	const mostKg = 1e8
	mean, low, high := f.number(name, 0, mostKg), f.number(name+"_low", 0, mostKg), f.number(name+"_high", 0, mostKg)
	if mean == nil && low == nil && high == nil {
		return nil
	}
	if mean == nil {
		mean = new((*cmp.Or(low, high) + *cmp.Or(high, low)) / 2)
	}
	load := g.Rules.Spread(*mean)
	load.LowKg, load.HighKg = orElse(low, load.LowKg), orElse(high, load.HighKg)
	if (load.LowKg > load.Kg || load.Kg > load.HighKg) && f.wrong == nil {
		f.wrong = new(message("collect_loads_out_of_order", model.Values{"name": name}))
	}
	return &model.Load{Kg: load.Kg, LowKg: min(load.LowKg, load.Kg), HighKg: max(load.HighKg, load.Kg)}
}

// totalLoad reads load_kg, or else estimates it from the producers, which it then gives too. It gives nil if neither is given.
func (g gathering) totalLoad(f *fields, rates *model.CollectionRules) (*model.Load, *locality.Producers) {
	const most = 1e7
	isCounted := false
	counted := func(name string) float64 {
		count := f.number(name, 0, most)
		isCounted = isCounted || count != nil
		return orElse(count, 0)
	}
	p := &locality.Producers{
		People: f.number("population", 0, most), Houses: counted("houses"), Flats: counted("flats"), Shops: counted("shops"),
		Clinics: counted("clinics"), Special: counted("special_sources"),
	}
	if load := g.load(f, "load_kg"); load != nil || !isCounted && p.People == nil {
		return load, nil
	}
	return new(p.Load(rates)), p
}

// addCorrection takes an edit of a street's load and message. An empty message clears the file's.
func (g gathering) addCorrection(d *draft, f *fields, line orb.LineString) *model.Message {
	if len(line) < 2 || slices.ContainsFunc(line, func(p orb.Point) bool { return !isLonLat(p) }) {
		return new(message("place_edit_malformed", model.Values{"kind": d.kind, "action": model.ActionSet}))
	}
	c := locality.Correction{Line: line, Load: g.load(f, "load_kg"), Source: d.source}
	if _, given := d.values["message"]; given {
		c.Message = new(f.text("message"))
	}
	if c.Load != nil || c.Message != nil {
		g.Corrections = append(g.Corrections, c)
	}
	return nil
}

// readMarks reads the streets' own values, once for all the parts of a feature.
func (g gathering) readMarks() {
	g.Marks = map[int]*locality.StreetMark{}
	byFeature := map[uintptr]*locality.StreetMark{}
	for i := range g.district.Streets {
		if street := &g.district.Streets[i]; street.Values != nil {
			feature := reflect.ValueOf(street.Values).Pointer()
			if byFeature[feature] == nil {
				byFeature[feature] = g.readMark(street)
			}
			g.Marks[i] = byFeature[feature]
		}
	}
	// Trucks keep out of lanes. The streets are copied, as other jobs share them.
	g.district.Streets = slices.Clone(g.district.Streets)
	for i, mark := range g.Marks {
		if street := &g.district.Streets[i]; mark.OnFoot {
			street.Forward, street.Backward, street.Walkable = false, false, true
		}
	}
}

func (g gathering) readMark(street *locality.Street) *locality.StreetMark {
	values := map[string]string{}
	for name, text := range street.Values {
		if values[name] = text; name == "collect" || name == "on_foot" {
			values[name] = plainValue("wheelchair", text)
		}
	}
	f := &fields{record: recordOf(values, model.Source{})}
	collect := optional(f, "collect", parseFlag)
	mark := &locality.StreetMark{
		Collect: orElse(collect, false), Skip: !orElse(collect, true), OnFoot: f.flag("on_foot"),
		Sides: orElse(optional(f, "sides", parseSides), 0), Message: f.text("message"),
	}
	mark.Load, mark.Producers = g.totalLoad(f, &g.Rules)
	mark.LoadPerKm = g.load(f, "load_kg_per_km")
	if f.wrong != nil {
		g.problems.warn(model.Source{}, named(cmp.Or(street.Name, locality.PositionText(street.Line[0])), f.wrong))
	}
	return mark
}
