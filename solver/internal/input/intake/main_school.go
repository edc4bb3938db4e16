package intake

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// mainSchool is the one that a district had before it had others. It keeps what it had then: the
// riders who name no school, and the plain ids of its standard buses.
type mainSchool struct {
	id string
	// isPresumed is true if only the order of the files speaks for it. It then takes only the riders of
	// files that name no school at all, since a gap in a column may be a mistake.
	isPresumed bool
	// taken counts, for each file, the riders that it took when there were other schools.
	taken map[string]int
}

func (a *assembly) chooseMainSchool() {
	schools := a.district.Schools
	a.main.taken = map[string]int{}
	marked := slices.IndexFunc(schools, func(s model.School) bool { return orElse(s.Main, false) })
	switch {
	case marked >= 0:
		a.main.id = schools[marked].ID
	case len(schools) == 0 || schools[0].Main != nil:
	case len(schools) == 1:
		a.main.id = schools[0].ID
	case schools[0].Source.File != schools[1].Source.File:
		a.main.id, a.main.isPresumed = schools[0].ID, true
	}
}

// takes counts riders who name no school, if they are the main school's.
func (m *mainSchool) takes(file *Parsed, riders int) bool {
	if m.id == "" || m.isPresumed && !file.namesNoSchool {
		return false
	}
	m.taken[file.Summary.Name] += riders
	return true
}

// hasPlainBuses is false if a presumed school has riders who name it, as its buses always had its id then.
func (m *mainSchool) hasPlainBuses(school string, riders int) bool {
	for _, count := range m.taken {
		riders -= count
	}
	return school == m.id && (!m.isPresumed || riders <= 0)
}

func (a *assembly) warnOfMainSchool() {
	for _, file := range a.files {
		if count := a.main.taken[file.Summary.Name]; count > 0 {
			values := model.Values{"count": count, "school": excerpt(a.main.id)}
			a.problems.warn(model.Source{File: file.Summary.Name}, message("school_assumed", values))
		}
	}
}

// namesSchool is true if a pupil or a fixed stop says where its riders go.
func (p *Parsed) namesSchool() bool {
	return slices.ContainsFunc(p.pupils, func(e pupilEntry) bool { return e.School != "" }) ||
		slices.ContainsFunc(p.stops, func(e stopEntry) bool { return e.rider.School != "" })
}
