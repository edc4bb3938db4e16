package intake

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// keepApart turns the ids and names in ApartFrom into ids, and has each pupil of a pair list the other.
func (a *assembly) keepApart() {
	pupils := a.district.Pupils
	index, written := pupilIndex{a, map[string][]int{}, map[string][]int{}}, make([][]string, len(pupils))
	for i := range pupils {
		p := &pupils[i]
		index.byID[p.ID] = []int{i}
		for _, key := range slices.Compact([]string{nameKey(p.ID), nameKey(p.Name)}) {
			index.byName[key] = append(index.byName[key], i)
		}
		written[i], p.ApartFrom = p.ApartFrom, nil
	}
	for i := range pupils {
		p := &pupils[i]
		for _, name := range index.split(written[i]) {
			others := slices.DeleteFunc(slices.Clone(index.find(name)), func(other int) bool { return other == i })
			values := model.Values{"id": excerpt(cmp.Or(p.Name, p.ID)), "value": excerpt(name), "count": len(others)}
			if len(others) == 0 {
				p.ApartUnknown = append(p.ApartUnknown, name)
				a.problems.warn(p.Source, message("apart_unknown", values))
			} else if len(others) > 1 {
				a.problems.warn(p.Source, message("apart_ambiguous", values))
			}
			for _, other := range others {
				if q := &pupils[other]; !slices.Contains(p.ApartFrom, q.ID) {
					p.ApartFrom, q.ApartFrom = append(p.ApartFrom, q.ID), append(q.ApartFrom, p.ID)
				}
			}
		}
	}
}

type pupilIndex struct {
	*assembly
	byID, byName map[string][]int
}

// nameKey is the same for "Young, Olivia" and "olivia young".
func nameKey(name string) string {
	return strings.Join(slices.Sorted(strings.FieldsSeq(unpadded(sheet.Fold(name)))), " ")
}

func (x pupilIndex) find(name string) []int {
	for _, id := range []string{name, x.presentID(kindPupil, name)} {
		if found := x.byID[id]; found != nil {
			return found
		}
	}
	if key := nameKey(name); key != "" {
		return x.byName[key]
	}
	return nil
}

// split parts the items that are several pupils. A comma or an "and" may also stand within one name.
func (x pupilIndex) split(items []string) (names []string) {
	for _, item := range items {
		if x.find(item) != nil {
			names = append(names, item)
			continue
		}
		for _, part := range splitList(item) {
			if x.find(part) == nil {
				part = strings.NewReplacer(" and ", ",", " e ", ",", " y ", ",", "&", ",", "/", ",").Replace(part)
			}
			names = append(names, splitList(part)...)
		}
	}
	return names
}
