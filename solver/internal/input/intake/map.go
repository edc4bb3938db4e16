package intake

import (
	"maps"
	"reflect"
	"slices"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/internal/streets/mend"
	"example.com/schoolrun/solver/model"
)

// streetMemo remembers the streets last made from a file and those after it. While they and the
// street edits are unchanged, Combine gives the very same slices, and a network can be reused.
type streetMemo struct {
	from   []*streetMemo
	joined locality.District

	// settled is joined as it is for the traffic.
	traffic      *traffic
	settled      locality.District
	termWarnings []model.Problem

	edits    []numberedEdit
	edited   locality.District
	warnings []model.Problem
}

type numberedEdit struct {
	number int
	edit   model.Edit
}

// gatherStreets joins the files' streets, closes their gaps, settles their terms and applies the edits to them.
func (a *assembly) gatherStreets(edits []model.Edit, t traffic) {
	var from []*streetMemo
	for _, file := range a.files {
		if file.memo != nil {
			from = append(from, file.memo)
		}
	}
	if from == nil {
		return
	}
	memo := from[0]
	if !slices.Equal(memo.from, from) {
		*memo = streetMemo{from: from, joined: joinStreets(a.files)}
		memo.edited = memo.joined
	}
	if memo.settle(&t); edition.Full {
		memo.edit(a.editsInForce(edits))
	}
	a.district.Streets, a.district.StreetFeatures = memo.edited.Streets, memo.edited.StreetFeatures
	for _, warning := range slices.Concat(memo.termWarnings, memo.warnings) {
		a.problems.add(warning)
	}
}

func joinStreets(files []*Parsed) (d locality.District) {
	for _, file := range files {
		d.Streets = extended(d.Streets, file.streets)
		d.TurnRules = extended(d.TurnRules, file.features.TurnRules)
		d.Barriers = extended(d.Barriers, file.features.Barriers)
		d.Crossings = extended(d.Crossings, file.features.Crossings)
		d.Obstacles = extended(d.Obstacles, file.features.Obstacles)
		d.RailCrossings = extended(d.RailCrossings, file.features.RailCrossings)
		d.TurningPlaces = extended(d.TurningPlaces, file.features.TurningPlaces)
		d.Exits, d.Scenery = extended(d.Exits, file.features.Exits), extended(d.Scenery, file.features.Scenery)
		d.Addresses = extended(d.Addresses, file.features.Addresses)
	}
	mend.JoinGaps(&d)
	return d
}

// extended shares the list of one file, the usual case, instead of copying it.
func extended[T any](list, more []T) []T {
	if len(list) == 0 {
		return slices.Clip(more)
	}
	return append(list, more...)
}

func (m *streetMemo) settle(t *traffic) {
	matters := t.bearsOnAny(&m.joined)
	if !matters {
		t = &traffic{}
	}
	if reflect.DeepEqual(m.traffic, t) {
		return
	}
	if m.traffic, m.settled, m.termWarnings = t, m.joined, nil; matters {
		m.termWarnings = t.settle(&m.settled)
	}
	m.edits, m.edited, m.warnings = nil, m.settled, nil
}

func (m *streetMemo) edit(edits []model.Edit) {
	var wanted []numberedEdit
	for i, edit := range edits {
		if edit.Kind == model.KindStreet {
			edit.Points, edit.Values = slices.Clone(edit.Points), maps.Clone(edit.Values)
			wanted = append(wanted, numberedEdit{i, edit})
		}
	}
	// Warnings name edits by number, so only they are affected when edits to places come and go.
	same := slices.EqualFunc(m.edits, wanted, func(a, b numberedEdit) bool {
		return reflect.DeepEqual(a.edit, b.edit) && (a.number == b.number || len(m.warnings) == 0)
	})
	if !same {
		m.edits, m.edited = wanted, m.settled
		m.warnings = mend.Apply(&m.edited, edits)
	}
}
