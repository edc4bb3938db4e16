package intake

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// draft is a place as the edits leave it.
type draft struct {
	placeKey
	// from is nil for a place that an edit added.
	from    *original
	source  model.Source
	values  map[string]string
	removed bool
}

// editor applies edits to places, leaving the parsed files as they are.
type editor struct {
	*assembly
	// originals has the places of the files that some edit names.
	originals map[placeKey]*original
	drafts    []*draft
	current   map[placeKey]*draft
}

// applyEdits puts copies in place of the files that the edits touch, and adds one for new places.
func (a *assembly) applyEdits(edits []model.Edit) {
	e := editor{assembly: a, originals: originalsNamed(a.files, edits), current: map[placeKey]*draft{}}
	for i, edit := range edits {
		if edit.Kind != model.KindStreet && !isCollectionKind(edit.Kind) {
			e.apply(edit, model.Source{Edit: i + 1})
		}
	}
	if len(e.drafts) == 0 {
		return
	}
	added, changed := newCollector(""), map[string][]*draft{}
	for _, d := range e.drafts {
		if d.from == nil {
			d.readInto(added)
		} else {
			changed[d.source.File] = append(changed[d.source.File], d)
		}
	}
	a.files = slices.Clone(a.files)
	for i, file := range a.files {
		if drafts := changed[file.Summary.Name]; drafts != nil {
			a.files[i] = file.redrafted(drafts)
		}
	}
	a.files = append(a.files, added.parsed)
}

// originalsNamed finds the first place of the files for each id in the edits.
func originalsNamed(files []*Parsed, edits []model.Edit) map[placeKey]*original {
	found := map[placeKey]*original{}
	for _, edit := range edits {
		if edit.Kind != model.KindStreet {
			key := placeKey{edit.Kind, strings.TrimSpace(edit.ID)}
			found[key], found[key.inFile()] = nil, nil
		}
	}
	for _, file := range files {
		for i := 0; i < len(file.originals) && len(found) > 0; i++ {
			if first, wanted := found[file.originals[i].placeKey]; wanted && first == nil {
				found[file.originals[i].placeKey] = &file.originals[i]
			}
		}
	}
	return found
}

// inFile undoes [assembly.stopID].
func (k placeKey) inFile() placeKey {
	if k.kind == kindStop {
		k.id = strings.TrimPrefix(k.id, StopPrefix)
	}
	return k
}

func (e *editor) apply(edit model.Edit, at model.Source) {
	key := placeKey{edit.Kind, strings.TrimSpace(edit.ID)}
	values := model.Values{"id": excerpt(key.id), "kind": excerpt(edit.Kind), "action": excerpt(edit.Action)}
	if !slices.Contains([]string{kindPupil, kindSchool, kindStop, kindBus}, key.kind) && !isCollectionKind(key.kind) || key.id == "" ||
		edit.Action != model.ActionSet && edit.Action != model.ActionRemove {
		e.problems.warn(at, message("place_edit_malformed", values))
		return
	}
	d := e.find(key)
	if d == nil {
		d = e.find(key.inFile())
	}
	switch {
	case d == nil && e.isOneOfMany(key):
		e.problems.warn(at, message("place_edit_of_member", values))
	case d == nil && edit.Action == model.ActionRemove:
		e.problems.warn(at, message("place_edit_target_gone", values))
	case edit.Action == model.ActionRemove:
		d.removed = true
		delete(e.current, d.placeKey)
	case d == nil:
		e.set(e.begin(&draft{placeKey: key, source: at, values: map[string]string{}}), edit.Values)
	default:
		e.set(d, edit.Values)
	}
}

func (e *editor) begin(d *draft) *draft {
	e.drafts, e.current[d.placeKey] = append(e.drafts, d), d
	return d
}

// find gives the place that now has the id, or nil.
func (e *editor) find(key placeKey) *draft {
	if o := e.originals[key]; o != nil && e.current[key] == nil {
		delete(e.originals, key)
		return e.begin(&draft{placeKey: key, from: o, source: o.source, values: o.values()})
	}
	return e.current[key]
}

// isOneOfMany is true of a rider of a fixed stop and of one bus of a fleet, which exist only as a count.
func (e *editor) isOneOfMany(key placeKey) bool {
	mark := strings.LastIndexByte(key.id, '#')
	if mark < 0 {
		return false
	}
	whole := placeKey{map[string]string{kindPupil: kindStop, kindBus: kindBus}[key.kind], key.id[:mark]}.inFile()
	return e.current[whole] != nil || slices.ContainsFunc(e.files, func(file *Parsed) bool {
		return slices.ContainsFunc(file.originals, func(o original) bool { return o.placeKey == whole })
	})
}

// set changes values. Whoever named the place by its old id or name still finds it.
func (e *editor) set(d *draft, values map[string]string) {
	if _, renamed := values["name"]; renamed && d.kind == kindSchool && d.values["name"] != "" {
		e.formerly[placeKey{d.kind, d.values["name"]}] = d
	}
	if d.leavesAddress(values["address"]) && values["lon"] == "" && values["lat"] == "" {
		delete(d.values, "lon")
		delete(d.values, "lat")
	}
	for name, text := range values {
		d.values[name] = plainValue(name, text)
	}
	if id := strings.TrimSpace(values["id"]); id != "" && id != d.id {
		e.formerly[d.placeKey] = d
		delete(e.current, d.placeKey)
		d.id = id
		e.current[d.placeKey] = d
	}
}

// leavesAddress is true if the file gave only an address, and this is another. A position that was
// confirmed or placed for the old one is then out of date.
func (d *draft) leavesAddress(address string) bool {
	old, address := d.values["address"], strings.TrimSpace(address)
	return d.from != nil && isMissing(d.from.unplaced) && old != "" && address != "" && !strings.EqualFold(old, address)
}

// presentID follows a place through changes of its id or name.
func (a *assembly) presentID(kind, id string) string {
	if d := a.formerly[placeKey{kind, id}]; d != nil && !d.removed {
		return d.id
	}
	return id
}

func (d *draft) readInto(c *collector) {
	if !d.removed {
		d.values["id"] = d.id
		c.addPlace(d.kind, recordOf(d.values, d.source))
	}
}

// redrafted gives a copy of the file in which the drafts take the places of their originals.
func (p *Parsed) redrafted(drafts []*draft) *Parsed {
	c := newCollector(p.Summary.Name)
	// One row of a table may give both a pupil and a school.
	stale := map[string]map[model.Source]bool{kindPupil: {}, kindSchool: {}, kindStop: {}, kindBus: {}, "": {}}
	for _, d := range drafts {
		stale[d.kind][d.source], stale[""][d.source] = true, true
		d.readInto(c)
	}
	edited, fresh := *p, c.parsed
	edited.pupils = replaced(p.pupils, fresh.pupils, stale[kindPupil], func(e *pupilEntry) model.Source { return e.Source })
	edited.schools = replaced(p.schools, fresh.schools, stale[kindSchool], func(s *model.School) model.Source { return s.Source })
	edited.stops = replaced(p.stops, fresh.stops, stale[kindStop], func(e *stopEntry) model.Source { return e.Source })
	edited.fleets = replaced(p.fleets, fresh.fleets, stale[kindBus], func(f *fleet) model.Source { return f.Source })
	edited.problems = p.problems.without(stale[""])
	edited.problems.merge(&fresh.problems)
	return &edited
}

// replaced swaps the stale entries for fresh ones, keeping the order of the file.
func replaced[T any](entries, fresh []T, stale map[model.Source]bool, source func(*T) model.Source) []T {
	if len(stale) == 0 {
		return entries
	}
	waiting := map[model.Source]*T{}
	for i := range fresh {
		waiting[source(&fresh[i])] = &fresh[i]
	}
	all := make([]T, 0, len(entries)+len(fresh))
	for i := range entries {
		if at := source(&entries[i]); !stale[at] {
			all = append(all, entries[i])
		} else if entry := waiting[at]; entry != nil {
			all = append(all, *entry)
			delete(waiting, at)
		}
	}
	// What is left was unusable in the file, and has been put right.
	return append(all, slices.DeleteFunc(fresh, func(entry T) bool { return waiting[source(&entry)] == nil })...)
}
