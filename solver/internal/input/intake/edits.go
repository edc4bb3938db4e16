package intake

import (
	"iter"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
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
	// edits are the indexes of those that found it.
	edits []int
	// guesses are its approximate positions: see [model.Edit.Approximate].
	guesses []string
}

// editor applies edits to places, leaving the parsed files as they are.
type editor struct {
	*assembly
	// A place of the files gets its draft when an edit first looks at it.
	undrafted map[placeKey][]*original
	drafted   map[*original]*draft
	drafts    []*draft
	current   map[placeKey][]*draft
	// byName and followed find places whose ids have changed. The first is nil until it is needed.
	byName   map[placeKey][]*original
	followed map[placeKey]*draft
}

func (a *assembly) newEditor() *editor {
	a.schoolChosen = map[model.Source]bool{}
	e := &editor{
		assembly: a, undrafted: map[placeKey][]*original{}, drafted: map[*original]*draft{},
		current: map[placeKey][]*draft{}, followed: map[placeKey]*draft{},
	}
	for o := range originalsOf(a.files) {
		if !isSchoolKind(o.kind) {
			continue
		}
		// A school that pupils' columns describe gives way to the same one from a table of schools.
		if others := e.undrafted[o.placeKey]; o.kind == kindSchool && len(others) > 0 && a.isImplied(others[0]) && !a.isImplied(o) {
			e.undrafted[o.placeKey] = slices.Insert(others, 0, o)
		} else {
			e.undrafted[o.placeKey] = append(others, o)
		}
	}
	return e
}

// editorOf is for looking at what edits do, without a district.
func editorOf(files []*Parsed) *editor {
	a := &assembly{files: files, district: &locality.District{}, formerly: map[placeKey]*draft{}}
	a.align()
	return a.newEditor()
}

func (a *assembly) isImplied(o *original) bool {
	return slices.ContainsFunc(a.files, func(file *Parsed) bool { return file.tables != nil && file.tables.implied[o.source] })
}

func originalsOf(files []*Parsed) iter.Seq[*original] {
	return func(yield func(*original) bool) {
		for _, file := range files {
			for i := range file.originals {
				if !yield(&file.originals[i]) {
					return
				}
			}
		}
	}
}

// applyEdits puts copies in place of the files that the edits touch, and adds one for new places.
func (a *assembly) applyEdits(edits []model.Edit) {
	if len(edits) == 0 {
		return
	}
	e := a.newEditor()
	e.applyAll(edits)
	a.edits = edits
	added, changed := newCollector(""), map[string][]*draft{}
	a.guesses = map[guessKey]bool{}
	for _, d := range e.drafts {
		if a.noteGuesses(d); d.from == nil {
			d.readInto(added)
		} else if len(d.edits) > 0 {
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

func (e *editor) applyAll(edits []model.Edit) {
	for i, edit := range edits {
		if edit.Kind != model.KindStreet && edit.Kind != model.KindTime && !isCollectionKind(edit.Kind) {
			e.apply(edit, model.Source{Edit: i + 1})
		}
	}
}

// inFile undoes [assembly.stopID].
func (k placeKey) inFile() placeKey {
	if k.kind == kindStop {
		k.id = strings.TrimPrefix(k.id, StopPrefix)
	}
	return k
}

// apply gives the place that the edit found or added, or nil.
func (e *editor) apply(edit model.Edit, at model.Source) *draft {
	key := placeKey{edit.Kind, strings.TrimSpace(edit.ID)}
	warn := func(code string) *draft {
		e.problems.warn(at, message(code, model.Values{"id": excerpt(key.id), "kind": excerpt(edit.Kind), "action": excerpt(edit.Action)}))
		return nil
	}
	if !isSchoolKind(key.kind) && !isCollectionKind(key.kind) || key.id == "" ||
		!slices.Contains([]string{model.ActionAdd, model.ActionChange, model.ActionSet, model.ActionRemove}, edit.Action) {
		return warn("place_edit_malformed")
	}
	d := e.find(key, edit)
	switch {
	case d != nil:
	case e.isOneOfMany(key):
		return warn("place_edit_of_member")
	case edit.Action == model.ActionRemove:
		return warn("place_edit_target_gone")
	case edit.Action == model.ActionChange && edit.Was == nil:
		return warn("place_edit_target_unknown")
	case edit.Action == model.ActionChange:
		// The place was there once, and the edit waits for its return.
		return nil
	default:
		d = e.begin(&draft{placeKey: key, source: at, values: map[string]string{}})
	}
	if d.edits = append(d.edits, at.Edit-1); edit.Action == model.ActionRemove {
		d.removed = true
		e.release(d)
	} else {
		e.set(d, edit)
	}
	return d
}

func (e *editor) begin(d *draft) *draft {
	e.drafts, e.drafted[d.from] = append(e.drafts, d), d
	e.current[d.placeKey] = append(e.current[d.placeKey], d)
	return d
}

// release frees a place's id.
func (e *editor) release(d *draft) {
	e.current[d.placeKey] = slices.DeleteFunc(e.current[d.placeKey], func(other *draft) bool { return other == d })
}

// isOneOfMany is true of a rider of a fixed stop and of one bus of a fleet, which exist only as a count.
func (e *editor) isOneOfMany(key placeKey) bool {
	mark := strings.LastIndexByte(key.id, '#')
	if mark < 0 {
		return false
	}
	whole := placeKey{map[string]string{kindPupil: kindStop, kindBus: kindBus}[key.kind], key.id[:mark]}.inFile()
	return len(e.current[whole]) > 0 || slices.ContainsFunc(e.files, func(file *Parsed) bool {
		return slices.ContainsFunc(file.originals, func(o original) bool { return o.placeKey == whole })
	})
}

// set changes values. Whoever named the place by its old id or name still finds it.
func (e *editor) set(d *draft, edit model.Edit) {
	values := edit.Values
	if d.kind == kindPupil {
		values = withKeys(values, e.files...)
	}
	if d.hasMovedSince(edit.Was) || d.outranks(edit) {
		values = withoutHome(values)
	}
	if _, renamed := values["name"]; renamed && d.kind == kindSchool && d.values["name"] != "" {
		e.formerly[placeKey{d.kind, d.values["name"]}] = d
	}
	if d.isMovedBy(values) && (edit.Action != model.ActionSet || d.hasOnlyAnAddress()) {
		delete(d.values, "lon")
		delete(d.values, "lat")
	}
	d.forgetMovedPlaces(values)
	if values["school"] != "" {
		e.schoolChosen[d.source] = true
	}
	d.markGuesses(values, edit.Approximate)
	for name, text := range values {
		d.values[name] = plainValue(name, text)
	}
	if id := strings.TrimSpace(values["id"]); id != "" && id != d.id {
		e.formerly[d.placeKey] = d
		e.release(d)
		d.id = id
		e.current[d.placeKey] = append(e.holdersOf(d.placeKey), d)
	}
}

// isMovedBy is true of values that give another address, and no position for it.
func (d *draft) isMovedBy(values map[string]string) bool {
	old, address := homeOf(d.values).address, homeOf(values).address
	return old != "" && address != "" && !strings.EqualFold(old, address) && values["lon"] == "" && values["lat"] == ""
}

// hasOnlyAnAddress is true if the file gives the place no position.
func (d *draft) hasOnlyAnAddress() bool { return d.from != nil && isMissing(d.from.unplaced) }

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

// AddingVehicle gives the edit that adds a bus or a truck of the standard size at a garage.
func AddingVehicle(kind, id, garage string, at orb.Point) model.Edit {
	values := map[string]string{"lon": degrees(at.Lon()), "lat": degrees(at.Lat()), "garage": garage}
	return model.Edit{Kind: kind, Action: model.ActionAdd, ID: id, Values: values}
}
