package intake

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// zoneWords and the words for a kind of school tell no zone from another.
const zoneWords sheet.Glossary = "zone attendance area catchment boundary district zona abrangencia zoneamento school escola escuela de da do"

// schoolOfZone gives what an outline's properties call its school: a field that is headed so, or else its name.
func schoolOfZone(r *record) (school, name string) {
	for _, p := range r.properties {
		h, text := headingOf(string(p.name)), p.value.text()
		switch isName := h.value == "" || h.value == "name"; {
		case text == "":
		case h.owner == kindSchool && (isName || school == "" && h.value == "id"):
			school = text
		case h.owner == "" && isName || strings.HasSuffix(squeezed(string(p.name)), "name") || zoneWords.Has(squeezed(string(p.name))) && !isNumeric(text):
			name = cmp.Or(name, text)
		}
	}
	return school, name
}

// areAttendanceZones is true of outlines with no kind that name schools, or whose file does.
func (c *collector) areAttendanceZones() bool {
	zones := c.parsed.zones[len(c.parsed.zones)-min(len(c.parsed.zones), c.outlines.all):]
	if c.holdsBackNew() || len(zones) == 0 || len(zones) != len(c.unlabelled) {
		return false
	}
	school, name := schoolOfZone(&c.unlabelled[0])
	title := cmp.Or(c.layerName, c.parsed.Summary.Name)
	return school != "" || name != "" && (isAroundSchools(title) || kindInName(title) == kindSchool || isSchoolName(name))
}

// addAttendanceZones takes the outlines that [collector.areAttendanceZones] found.
func (c *collector) addAttendanceZones() {
	for i, zone := range c.parsed.zones[len(c.parsed.zones)-len(c.unlabelled):] {
		area := model.Area{ID: (&fields{record: &c.unlabelled[i]}).idFromSource(), Shape: zone.Shape.Clone(), Source: zone.Source}
		area.School, area.Name = schoolOfZone(&c.unlabelled[i])
		c.parsed.areas = append(c.parsed.areas, area)
	}
}

// schoolsNamedBy also finds "Bridge Street Elementary" by "Bridge St zone". Several schools of one name are shifts.
func schoolsNamedBy(text string, schools []*model.School) []*model.School {
	those := func(fits func(*model.School) bool) []*model.School {
		return slices.DeleteFunc(slices.Clone(schools), func(school *model.School) bool { return !fits(school) })
	}
	wanted := slices.DeleteFunc(strings.Fields(sheet.Fold(text)), zoneWords.Has)
	found := those(func(s *model.School) bool { return looseName(s.ID) == looseName(text) || sameWords(s.Name, text) })
	if len(found) == 0 && len(wanted) > 0 {
		found = those(func(s *model.School) bool { return hasWords(s.Name, wanted) })
	}
	if text == "" || slices.ContainsFunc(found, func(s *model.School) bool { return s.Name != found[0].Name }) {
		return nil
	}
	return found
}

// hasWords takes a word's first and last letter for the word, as in "St" and "Rd".
func hasWords(text string, wanted []string) bool {
	has := strings.Fields(sheet.Fold(text))
	return !slices.ContainsFunc(wanted, func(word string) bool {
		return !slices.ContainsFunc(has, func(own string) bool { return own == word || own[:1]+own[len(own)-1:] == word })
	})
}

// attendanceZone is an area with its school.
type attendanceZone struct {
	*model.Area
	school *model.School
	// called is what a pupil who lives there would write.
	called string
}

// isForZones is true of an area that is not there to keep buses out.
func isForZones(area model.Area) bool {
	return area.School != "" || area.Name != "" && area.ClosedTo == nil && area.ServedBy == nil
}

// assignByZones gives each pupil who names no school that of the zone in which they live. Where zones overlap, their grade decides.
func (a *assembly) assignByZones() {
	zones := a.attendanceZones()
	for _, file := range a.files {
		assigned := 0
		for i := 0; i < len(file.pupils) && zones != nil && !file.holdsBackNew; i++ {
			if pupil := &file.pupils[i]; pupil.School == "" && pupil.unplaced == nil {
				pupil.School = zonedSchool(&pupil.Pupil, zones)
				assigned += ints.OneIf(pupil.School != "")
			}
		}
		if assigned > 0 {
			// A pupil outside every zone must not be sent to the first school.
			file.namesNoSchool = false
			a.problems.warn(model.Source{File: file.Summary.Name}, message("school_by_zone", model.Values{"count": assigned}))
		}
	}
}

func (a *assembly) attendanceZones() (zones []attendanceZone) {
	var schools []*model.School
	isNeeded := false
	for _, file := range a.files {
		for i := range file.schools {
			schools = append(schools, &file.schools[i])
		}
		isNeeded = isNeeded || slices.ContainsFunc(file.pupils, func(p pupilEntry) bool { return p.School == "" })
	}
	for _, file := range a.files {
		file.areas = slices.Clone(file.areas)
		for i := range file.areas {
			area := &file.areas[i]
			text := cmp.Or(area.School, area.Name)
			switch found := schoolsNamedBy(text, schools); {
			case !isForZones(*area):
			case len(found) == 1:
				area.School, zones = found[0].ID, append(zones, attendanceZone{area, found[0], found[0].ID})
			case len(found) > 1:
				area.School, zones = found[0].Name, append(zones, attendanceZone{area, found[0], found[0].Name})
			case isNeeded && len(schools) > 1:
				a.problems.warn(area.Source, message("zone_school_unknown", model.Values{"school": excerpt(text)}))
			}
		}
	}
	return zones
}

// zonedSchool gives "" unless just one school fits.
func zonedSchool(pupil *model.Pupil, zones []attendanceZone) (school string) {
	grade := parseGrades(pupil.Grade)
	for _, zone := range zones {
		taught := parseGrades(zone.school.Grades)
		if zone.called == school || grade.set != 0 && taught.set != 0 && grade.at(taught).set&taught.set == 0 || !planar.MultiPolygonContains(zone.Shape, pupil.Home) {
			continue
		}
		if school != "" {
			return ""
		}
		school = zone.called
	}
	return school
}
