package intake

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// PupilChanges says what loading a new list of pupils would do.
type PupilChanges struct {
	New       []model.Pupil `json:"new"`
	Moved     []PupilChange `json:"moved"`
	Changed   []PupilChange `json:"changed"`
	Gone      []model.Pupil `json:"gone"`
	Unchanged int           `json:"unchanged"`
	// Replaces lists the loaded files whose pupils give way to the new file's.
	Replaces []ReplacedFile `json:"replaces"`
	// Edits are the indexes of the edits that the new file overtakes. With Merge there are none.
	Edits []int `json:"edits"`
	// Merge is given if it was asked for, and the file lists pupils.
	Merge *Merge `json:"merge,omitempty"`
	// Problems are those that the new file would have.
	Problems []model.Problem `json:"problems"`
}

// PupilChange is one pupil in both lists.
type PupilChange struct {
	Before model.Pupil `json:"before"`
	After  model.Pupil `json:"after"`
	// Fields are the JSON names of what differs.
	Fields []string `json:"fields"`
	MovedM float64  `json:"moved_m,omitempty"`
}

// ReplacedFile is a loaded file that a new list of pupils replaces.
type ReplacedFile struct {
	Name string `json:"name"`
	// Whole is false if the file holds more that is still needed. It then stays, with the reading
	// skip=pupil.
	Whole bool `json:"whole"`
}

// CompareLists compares the register that the files and edits give with the one that they
// would give with the incoming file. Without merging, the list's rows replace the old ones whole, and
// an edit stays or goes whole, as programs written for the first release expect.
func CompareLists(files []*Parsed, incoming *Parsed, settings map[string]string, edits []model.Edit, merging bool) PupilChanges {
	change := PupilChanges{
		New: []model.Pupil{}, Moved: []PupilChange{}, Changed: []PupilChange{}, Gone: []model.Pupil{},
		Replaces: []ReplacedFile{}, Edits: []int{}, Problems: []model.Problem{},
	}
	name := incoming.Summary.Name
	if len(incoming.pupils) == 0 {
		if change.Problems = incoming.problems.list(); !incoming.problems.hasFatal() {
			change.Problems = append(change.Problems, model.Problem{
				Source: model.Source{File: name}, Message: message("roster_without_pupils", nil), Fatal: true,
			})
		}
		return change
	}
	next := change.replaceFiles(files, incoming, merging)
	before, _ := Combine(files, settings, edits...)
	if merging {
		change.Merge = mergeList(files, next, change.Replaces, edits)
		edits = change.Merge.Edits
	} else {
		edits = change.replaceEdits(files, next, edits)
	}
	after, problems := Combine(next, settings, edits...)
	for _, problem := range problems {
		if problem.File == name {
			change.Problems = append(change.Problems, problem)
		}
	}
	change.compare(before.Register(), after.Register(), unlocated(incoming, after))
	return change
}

// ReadingsAfter gives the readings of all files once the list, with its own, has been accepted.
func (r *PupilChanges) ReadingsAfter(readings map[string]map[string]string, list File) map[string]map[string]string {
	after := map[string]map[string]string{}
	maps.Copy(after, readings)
	for _, file := range r.Replaces {
		if delete(after, file.Name); !file.Whole {
			after[file.Name] = map[string]string{}
			maps.Copy(after[file.Name], readings[file.Name])
			after[file.Name]["skip"] = strings.Join(append(splitList(readings[file.Name]["skip"]), kindPupil), ",")
		}
	}
	if len(list.Reading) > 0 {
		after[list.Name] = list.Reading
	}
	return after
}

// replaceFiles gives the files after the change. A file gives way if it has the new one's name or
// any of its pupils, so that another school's list is left alone.
func (r *PupilChanges) replaceFiles(files []*Parsed, incoming *Parsed, despiteZeros bool) (next []*Parsed) {
	listed := make(map[string][]*pupilEntry, len(incoming.pupils))
	for i := range incoming.pupils {
		id := unpadded(incoming.pupils[i].ID)
		listed[id] = append(listed[id], &incoming.pupils[i])
	}
	isListed := func(old pupilEntry) bool {
		return slices.ContainsFunc(listed[unpadded(old.ID)], func(e *pupilEntry) bool {
			return e.ID == old.ID || despiteZeros && !areStrangers(map[string]string{"name": e.Name}, map[string]string{"name": old.Name})
		})
	}
	for _, file := range files {
		sameName := file.Summary.Name == incoming.Summary.Name
		if !sameName && !slices.ContainsFunc(file.pupils, isListed) {
			next = append(next, file)
			continue
		}
		whole := sameName || incoming.Summary.covers(file.Summary)
		r.Replaces = append(r.Replaces, ReplacedFile{file.Summary.Name, whole})
		if !whole {
			rest := *file
			rest.pupils = nil
			rest.originals = slices.DeleteFunc(slices.Clone(file.originals), func(o original) bool { return o.kind == kindPupil })
			next = append(next, &rest)
		}
	}
	return append(next, incoming)
}

// covers reports whether the file has every kind of thing that the other has.
func (s Summary) covers(other Summary) bool {
	counts := func(s Summary) []int {
		return []int{s.Streets, s.Schools, s.Stops, s.Buses, s.Hazards, s.Areas, s.Settings, s.Addresses, s.Scenery, s.Collection}
	}
	return slices.EqualFunc(counts(s), counts(other), func(own, theirs int) bool { return own > 0 || theirs == 0 })
}

// replaceEdits gives the edits that still apply. A correction outlives the change of files unless
// the new file says something new about the same thing.
func (r *PupilChanges) replaceEdits(files, next []*Parsed, edits []model.Edit) (kept []model.Edit) {
	was, is := firstOriginals(files), firstOriginals(next)
	for i, edit := range edits {
		key := placeKey{edit.Kind, strings.TrimSpace(edit.ID)}
		if edit.Kind == kindPupil && overtakes(was[key], is[key], edit) {
			r.Edits = append(r.Edits, i)
		} else {
			kept = append(kept, edit)
		}
	}
	return kept
}

func firstOriginals(files []*Parsed) map[placeKey]*original {
	first := map[placeKey]*original{}
	for o := range originalsOf(files) {
		first[o.placeKey] = cmp.Or(first[o.placeKey], o)
	}
	return first
}

func overtakes(was, is *original, edit model.Edit) bool {
	switch {
	case was == nil || is == nil:
		return was != is
	case &was.properties[0] == &is.properties[0]:
		// The pupil's file stays.
		return false
	case edit.Action == model.ActionRemove:
		return true
	}
	before, after := was.values(), is.values()
	names := slices.Collect(maps.Keys(edit.Values))
	if slices.ContainsFunc(names, isOfHome) {
		names = append(names, "lon", "lat", "address")
	}
	return slices.ContainsFunc(names, func(name string) bool { return before[name] != after[name] })
}

// unlocated marks the file's pupils who have neither coordinates nor an address that was found, by their ids without leading zeros.
func unlocated(file *Parsed, d *locality.District) map[string]bool {
	ids := map[string]bool{}
	for i := range file.pupils {
		ids[unpadded(file.pupils[i].ID)] = file.pupils[i].unplaced != nil
	}
	for _, match := range d.AddressMatches {
		if match.Kind == kindPupil && match.Doubt == nil {
			delete(ids, unpadded(match.ID))
		}
	}
	return ids
}

// compare takes a new address for a move where there is no position to tell.
func (r *PupilChanges) compare(before, after []model.Pupil, unlocated map[string]bool) {
	left := make(map[string]*model.Pupil, len(before))
	for i := range before {
		left[before[i].ID] = &before[i]
	}
	for i := range after {
		is := &after[i]
		was := left[is.ID]
		if was == nil {
			r.New = append(r.New, *is)
			continue
		}
		delete(left, is.ID)
		switch change := pupilChange(*was, *is); {
		case slices.Contains(change.Fields, "home") || unlocated[unpadded(is.ID)] && !strings.EqualFold(was.Address, is.Address):
			r.Moved = append(r.Moved, change)
		case len(change.Fields) > 0:
			r.Changed = append(r.Changed, change)
		default:
			r.Unchanged++
		}
	}
	for i := range before {
		if left[before[i].ID] != nil {
			r.Gone = append(r.Gone, before[i])
		}
	}
}

func pupilChange(was, is model.Pupil) PupilChange {
	change := PupilChange{Before: was, After: is}
	if apartM := geo.DistanceHaversine(was.Home, is.Home); apartM < leastMoveM {
		is.Home = was.Home
	} else if was.Home[0] != 0 && is.Home[0] != 0 {
		change.MovedM = math.Round(apartM)
	}
	was.Riding, is.Riding = nil, nil
	// A pupil holds nothing that JSON cannot.
	wasText, _ := json.Marshal(was)
	isText, _ := json.Marshal(is)
	if slices.Equal(wasText, isText) {
		return change
	}
	var before, after record
	before.properties, _ = newScanner(wasText).members(nil)
	after.properties, _ = newScanner(isText).members(nil)
	for _, p := range slices.Concat(before.properties, after.properties) {
		if name := string(p.name); !slices.Equal(before.get(name), after.get(name)) && !slices.Contains(change.Fields, name) {
			change.Fields = append(change.Fields, name)
		}
	}
	return change
}
