package intake

import (
	"maps"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// IsAmbiguous is true of an edit that does not say whether it adds a pupil, school, stop or bus, or corrects one.
func IsAmbiguous(edit model.Edit) bool {
	return edit.Action == model.ActionSet && isSchoolKind(edit.Kind)
}

// UpgradeEdits turns each ambiguous edit into the addition or the change that it is with these files. A
// correction then no longer turns into a place of its own when its file goes.
func UpgradeEdits(files []*Parsed, edits []model.Edit) []model.Edit {
	e := editorOf(files)
	edits = slices.Clone(edits)
	for i := range edits {
		edit := &edits[i]
		if !isSchoolKind(edit.Kind) {
			continue
		}
		if IsAmbiguous(*edit) {
			e.upgrade(edit)
		}
		e.apply(*edit, model.Source{Edit: i + 1})
	}
	return edits
}

func (e *editor) upgrade(edit *model.Edit) {
	d := e.find(placeKey{edit.Kind, strings.TrimSpace(edit.ID)}, *edit)
	edit.Action = model.ActionChange
	switch {
	case d == nil && describesPlace(*edit):
		edit.Action = model.ActionAdd
	case d != nil:
		if d.isMovedBy(edit.Values) && !d.hasOnlyAnAddress() {
			// The old action left such a position alone.
			edit.Values = maps.Clone(edit.Values)
			edit.Values["lon"], edit.Values["lat"] = d.values["lon"], d.values["lat"]
		}
		edit.Was = identityOf(d.values)
	}
}

// describesPlace is true of an edit that has all that the first release's form asked of a new place.
func describesPlace(edit model.Edit) bool {
	has := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return edit.Values[name] != "" })
	}
	return has("lon", "address", "stop") && (edit.Kind == kindStop || edit.Kind == kindBus || has("name", "school", "start"))
}
