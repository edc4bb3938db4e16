// Package intake turns users' files into a locality.District, or a locality.Collection, and a list
// of problems. It also matches addresses, and compares one list of pupils with the next.
//
// Parse reads one file on its own, which is the slow part. Combine joins parsed files, applies
// the settings and checks what only the whole can show, so a change of rules needs no new reading.
// A reader of a file format yields records (a shape and named values); what the records mean is
// decided apart from the format, in tags.go for streets and in places.go for the rest.
package intake

import (
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// File is one of the user's files.
type File struct {
	Name string
	Data []byte
	// Reading overrides what would be guessed about the file.
	Reading map[string]string
	// Beside has the other loose files of a Shapefile. See [ShapefilePart].
	Beside []File
}

// Summary says what was understood in one file.
//
//ts:name FileContents
type Summary struct {
	Name    string `json:"name"`
	Streets int    `json:"streets"`
	Schools int    `json:"schools"`
	// Pupils includes the riders of fixed stops.
	Pupils int `json:"pupils"`
	Stops  int `json:"stops"`
	// Buses counts vehicles, not features.
	Buses     int `json:"buses"`
	Hazards   int `json:"hazards"`
	Areas     int `json:"areas"`
	Settings  int `json:"settings"`
	Crossings int `json:"crossings"`
	Barriers  int `json:"barriers"`
	Addresses int `json:"addresses"`
	// Ranges counts the lines that give house numbers, and are not driven.
	Ranges int `json:"address_ranges,omitempty"`
	// PartOf names the .shp with which this file is read.
	PartOf string `json:"part_of,omitempty"`
	// Scenery counts the waters, parks, railways and names of places.
	Scenery int `json:"scenery,omitempty"`
	// Collection counts zones, collection points, kinds of truck and dumps.
	Collection int `json:"collection,omitempty"`
	// CalendarEntries counts the events or rows of a school calendar.
	CalendarEntries int `json:"calendar_entries,omitempty"`
	// Times counts the paces and the times of stops.
	Times int `json:"times,omitempty"`
	// Bells counts the rows of a table that gives only the bells of schools.
	Bells int `json:"bells,omitempty"`
	// Skipped counts the features of which nothing was kept.
	Skipped int `json:"skipped"`
	// OpenStreetMap is true if the streets carry its tags, so that its credit is due.
	OpenStreetMap bool `json:"openstreetmap"`
}

// Parsed is what one file holds. It keeps no reference to the file's bytes, and Combine changes
// nothing in it but what it remembers for the next time.
type Parsed struct {
	Summary Summary
	// Guesses are the file's preview.
	Guesses []Guess
	// Account says in sentences what was made of the columns of its tables.
	Account []model.Problem

	readingKeys   []string
	features      locality.StreetFeatures
	originals     []original
	tables        *tableState
	frame         frame
	lastConverted *convertedFile
	// memo is nil if the file adds nothing to the streets.
	memo    *streetMemo
	streets []locality.Street
	// ranges are lines that serve only to locate addresses.
	ranges []locality.Street
	// extent bounds the streets that a bus may drive. It is nil if there are none.
	extent   *orb.Bound
	schools  []model.School
	pupils   []pupilEntry
	stops    []stopEntry
	fleets   []fleet
	hazards  []model.Hazard
	areas    []model.Area
	zones    []zoneOutline
	times    locality.Times
	settings []setting
	problems problemList
	// namesNoSchool is true of a list that has no such column, whatever edits then say.
	namesNoSchool bool
	// holdsBackNew is true if the file is to mean what it did in format 1.
	holdsBackNew bool
	// offersNew is true if a warning is then to offer what is held back.
	offersNew     bool
	outlineLayers []outlineLayer
}

// Parse reads one file. Its problems are given by Combine.
func Parse(file File) *Parsed {
	if edition.Full {
		if _, ending := ShapefilePart(file.Name); ending != "" && ending != ".shp" {
			return parseShapefilePart(file)
		}
	}
	c := newCollector(file.Name)
	c.reading, c.parsed.readingKeys = file.Reading, slices.Sorted(maps.Keys(file.Reading))
	if refusal := c.read(file); refusal != nil {
		return refused(file.Name, *refusal)
	}
	return c.finish()
}

// refused gives a file of which nothing can be used.
func refused(name string, why model.Message) *Parsed {
	p := &Parsed{Summary: Summary{Name: name}}
	p.problems.fail(model.Source{File: name}, why)
	return p
}

// Combine joins the files into a district. The settings override the files' own.
// Fatal problems come first. With any of them the district can be shown but not planned.
func Combine(files []*Parsed, settings map[string]string, edits ...model.Edit) (*locality.District, []model.Problem) {
	a := &assembly{files: files, district: &locality.District{}, formerly: map[placeKey]*draft{}}
	if edition.Full {
		a.align()
		a.applyEdits(edits)
		a.gatherTimes(edits)
	} else if len(edits) > 0 {
		a.problems.fail(model.Source{}, message(edition.Needed, nil))
	}
	a.completeTables()
	for _, file := range a.files {
		a.problems.merge(&file.problems)
	}
	// What seems to be missing may be in a file that was refused.
	filesAreSound := !a.problems.hasFatal()
	scoped := a.readRules(files, settings)
	a.gatherMap()
	a.gatherSchools()
	a.chooseMainSchool()
	a.shiftBells()
	a.gatherStreets(edits, a.schoolTraffic())
	a.gatherStops()
	a.gatherPupils()
	a.warnOfMainSchool()
	a.gatherBuses()
	a.settlePupils(scoped)
	a.checkIDs()
	a.checkAreas()
	a.checkOpenings()
	a.settleWeek(edits)
	if edition.Full {
		a.askOfUnread()
	}
	if filesAreSound {
		a.checkReadings()
		a.checkComplete()
	}
	problems := a.problems.list()
	indexes.SortStable(problems, func(p, q model.Problem) int { return rank(p) - rank(q) })
	if CallByName(a.district, problems); edition.Full {
		leadWithNumbers(problems)
	}
	return a.district, problems
}

func rank(p model.Problem) int {
	if p.Fatal {
		return 0
	}
	return 1
}
