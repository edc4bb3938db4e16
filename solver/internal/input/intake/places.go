package intake

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
)

// Limits far above any real district. They catch slips of the hand before memory does.
const (
	mostPupilsAtStop = 2_000
	mostBusesInFleet = 5_000
	mostSeats        = 300
	mostWalkM        = 10_000
	mostDoorTimeS    = 3_600
	mostRideMin      = 600
	mostCost         = 1_000_000
)

// pupilEntry is a pupil as read, before school, stop and position are checked.
type pupilEntry struct {
	model.Pupil
	// unplaced says why Home is not known.
	unplaced *model.Message
}

// stopEntry is a stop as read. If it is a fixed stop, its riders are copies of rider.
type stopEntry struct {
	model.Stop
	unplaced *model.Message
	rider    model.Pupil
}

// fleet is count buses of one kind, or with count nil a single bus that keeps its plain id.
type fleet struct {
	model.Bus
	count *int
	// letter begins the labels of standard buses.
	letter string
}

// givenID gives the id among the properties, else that of the feature itself.
func (f *fields) givenID() string {
	if id := f.text("id"); id != "" || !f.featureID.isScalar() {
		return id
	}
	return f.featureID.text()
}

func (f *fields) idFromSource() string {
	at := f.source
	return strings.TrimSuffix(at.File+":"+at.Sheet, ":") + ":" + strconv.Itoa(max(at.Feature, at.Row))
}

// site gives the position of a school or garage. One that has only an address is located later.
func (r *record) site() (orb.Point, *model.Message) {
	if !r.shape.given && r.get("address").text() != "" {
		return orb.Point{}, nil
	}
	return r.shape.point()
}

// id names a place that has no id after where it was read, so that it is not lost.
func (c *collector) id(f *fields) string {
	id := f.givenID()
	if id == "" {
		id = f.idFromSource()
		c.parsed.problems.warn(f.source, message("id_missing", model.Values{"id": id}))
	}
	return id
}

// insist makes it fatal if anything is wrong with a place that the whole plan depends on.
func (c *collector) insist(f *fields, wrongShape *model.Message) bool {
	wrong := cmp.Or(wrongShape, f.wrong)
	if wrong != nil {
		c.parsed.Summary.Skipped++
		c.parsed.problems.fail(f.source, named(cmp.Or(f.givenID(), f.idFromSource()), wrong))
	}
	return wrong == nil
}

// addSchool leaves a missing bell at 0, for Combine to fill in.
func (c *collector) addSchool(r *record) {
	f := &fields{record: r}
	at, unplaced := r.site()
	school := model.School{At: at, Source: r.source}
	f.read(&school, schoolColumns, false)
	school.ID = c.id(f)
	// Another program's file may use the name for something else.
	if isMain, wrong := parseFlag(r.get("main").text()); wrong == nil {
		school.Main = &isMain
	}
	f.checkBells(&school)
	if c.insist(f, unplaced) {
		c.parsed.schools = append(c.parsed.schools, school)
	}
}

// checkBells also reads those of single weekdays.
func (f *fields) checkBells(school *model.School) {
	if f.wrong == nil && school.End != 0 && school.End <= school.Start {
		f.wrong = new(message("bells_out_of_order", model.Values{"start": f.text("start"), "end": f.text("end")}))
	}
	f.readDayBells(school)
}

// needs reads what a pupil, or each rider of a fixed stop, asks of the journey.
func (f *fields) needs() model.Pupil {
	pupil := model.Pupil{Source: f.source}
	f.read(&pupil, pupilColumns, true)
	if pupil.Rides == "both" {
		pupil.Rides = ""
	}
	return pupil
}

func (c *collector) addPupil(r *record) {
	f := &fields{record: r}
	entry := pupilEntry{Pupil: f.needs()}
	f.read(&entry.Pupil, pupilColumns, false)
	entry.ID, entry.Alert, entry.Equipment = c.id(f), unlessNo(entry.Alert), unlessNo(entry.Equipment)
	entry.Home, entry.unplaced = r.shape.point()
	lon, lat := f.number("afternoon_lon", -180, 180), f.number("afternoon_lat", -90, 90)
	if lon != nil && lat != nil {
		entry.AfternoonHome = &orb.Point{*lon, *lat}
	} else if f.wrong == nil && (lon != nil || lat != nil) {
		f.wrong = new(message("afternoon_home_incomplete", nil))
	}
	c.readPlaces(f, &entry.Pupil)
	f.checkDates(entry.FirstDate, entry.LastDate)
	entry.Extra, entry.Excluded = c.extraColumns(r), f.wrong
	c.parsed.pupils = append(doubled(c.parsed.pupils), entry)
	c.parsed.Summary.Pupils++
}

// unlessNo empties a text such as "No" or "None", which would otherwise be printed as a warning.
func unlessNo(text string) string {
	if word := strings.ToLower(text); flagWords.Meaning(word) == "false" || word == "nenhum" || word == "nenhuma" {
		return ""
	}
	return text
}

// extraColumns gives the values of a pupil that have no meaning here, or nil.
func (c *collector) extraColumns(r *record) (extra map[string]string) {
	for _, p := range r.properties {
		if string(p.name) == "kind" || findField(pupilColumns, string(p.name)) != nil {
			continue
		}
		if text := p.value.text(); text != "" {
			if extra == nil {
				extra = map[string]string{}
			}
			extra[c.intern(textValue(strings.TrimPrefix(string(p.name), extraMark)))] = text
		}
	}
	return extra
}

func (c *collector) addStop(r *record) {
	f := &fields{record: r}
	entry := stopEntry{Stop: model.Stop{Source: r.source}}
	f.read(&entry.Stop, stopColumns, false)
	entry.ID = c.id(f)
	// Without its count, the stop's riders could not even be listed as unserved.
	if !c.insist(f, nil) {
		return
	}
	entry.At, entry.unplaced = r.shape.point()
	entry.rider = f.needs()
	entry.rider.Excluded = f.wrong
	c.parsed.stops = append(c.parsed.stops, entry)
	c.parsed.Summary.Pupils += entry.Pupils
}

func (c *collector) addFleet(r *record) {
	f := &fields{record: r}
	at, unplaced := r.site()
	entry := fleet{count: f.whole("count", mostBusesInFleet), Bus: model.Bus{At: at, Fleet: c.id(f), Source: r.source}}
	f.read(&entry.Bus, busColumns, false)
	entry.HasCostPerDay, entry.HasCostPerKm = f.get("cost_per_day").text() != "", f.get("cost_per_km").text() != ""
	entry.ID, entry.Status = entry.Fleet, c.busStatus(r, entry.Fleet)
	switch flagWords.Meaning(strings.ToLower(entry.Aide)) {
	case "true":
		entry.Aide = model.UnnamedAide
	case "false":
		entry.Aide = ""
	}
	if !edition.Full && entry.MustUse {
		c.parsed.problems.fail(model.Source{}, message(edition.Needed, nil))
	}
	f.checkDates(entry.OutFrom, entry.OutUntil)
	if f.wrong == nil && entry.OlderSeats > entry.Seats {
		f.wrong = new(message("older_seats_too_many", model.Values{"older": entry.OlderSeats, "seats": entry.Seats}))
	}
	if c.insist(f, unplaced) {
		c.parsed.fleets = append(c.parsed.fleets, entry)
		c.parsed.Summary.Buses += orElse(entry.count, 1)
	}
}

func shapeMessage(code string) *model.Message {
	if code == "" {
		return nil
	}
	return &model.Message{Code: code}
}

func (c *collector) addHazard(r *record) {
	f := &fields{record: r}
	hazard := model.Hazard{
		ID: cmp.Or(f.givenID(), f.idFromSource()), Name: f.text("name"), Water: f.flag("water"), Source: r.source,
	}
	var wrong string
	if r.shape.isLine() {
		hazard.Lines, wrong = r.shape.lines()
	} else {
		hazard.Areas, wrong = r.shape.polygons()
	}
	if c.insist(f, shapeMessage(wrong)) {
		c.parsed.hazards = append(c.parsed.hazards, hazard)
	}
}

func (c *collector) addArea(r *record) {
	f := &fields{record: r}
	outline, wrong := r.shape.polygons()
	area := model.Area{
		ID: cmp.Or(f.givenID(), f.idFromSource()), Name: f.text("name"), Shape: outline, Source: r.source,
		ClosedTo: splitList(r.get("closed_to").text()), ServedBy: splitList(r.get("served_by").text()), School: r.get("school").text(),
	}
	if edition.Full && area.School+area.Name == "" && r.get("kind").isNull() {
		area.School, area.Name = schoolOfZone(r)
	}
	if c.insist(f, shapeMessage(wrong)) {
		c.parsed.areas = append(c.parsed.areas, area)
	}
}
