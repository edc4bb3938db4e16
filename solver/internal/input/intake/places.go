package intake

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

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
	school := model.School{
		ID: c.id(f), Name: f.text("name"), At: at, Address: r.get("address").text(), Group: f.text("group"), Source: r.source,
		Start: orElse(optional(f, "start", parseBell), 0), End: orElse(optional(f, "end", parseBell), 0),
	}
	if f.wrong == nil && school.End != 0 && school.End <= school.Start {
		f.wrong = new(message("bells_out_of_order", model.Values{"start": f.text("start"), "end": f.text("end")}))
	}
	if c.insist(f, unplaced) {
		c.parsed.schools = append(c.parsed.schools, school)
	}
}

// needs reads what a pupil, or each rider of a fixed stop, asks of the journey.
func (f *fields) needs() model.Pupil {
	pupil := model.Pupil{
		School: f.text("school"), Source: f.source,
		BoardingS: f.whole("boarding", mostDoorTimeS), AlightingS: f.whole("alighting", mostDoorTimeS),
		MaxRideMin: f.number("max_ride", 1, mostRideMin),
		Wheelchair: f.flag("wheelchair"), Attendant: f.flag("attendant"), Kerb: f.flag("kerb"),
	}
	rides := orElse(optional(f, "rides", func(text string) (string, *model.Message) {
		return parseChoice(text, "both", string(model.Morning), string(model.Afternoon))
	}), "both")
	if rides != "both" {
		pupil.Rides = model.Period(rides)
	}
	pupil.Days = orElse(optional(f, "days", func(text string) ([]string, *model.Message) {
		return parseChoices(text, weekdays()...)
	}), nil)
	return pupil
}

func (c *collector) addPupil(r *record) {
	f := &fields{record: r}
	entry := pupilEntry{Pupil: f.needs()}
	entry.ID, entry.Name, entry.Stop = c.id(f), f.text("name"), f.text("stop")
	entry.WalkM = f.number("walk", 0, mostWalkM)
	entry.Home, entry.unplaced = r.shape.point()
	lon, lat := f.number("afternoon_lon", -180, 180), f.number("afternoon_lat", -90, 90)
	if lon != nil && lat != nil {
		entry.AfternoonHome = &orb.Point{*lon, *lat}
	} else if f.wrong == nil && (lon != nil || lat != nil) {
		f.wrong = new(message("afternoon_home_incomplete", nil))
	}
	entry.Address, entry.Guardian = r.get("address").text(), r.get("guardian").text()
	entry.Phone, entry.Notes, entry.Extra = r.get("phone").text(), r.get("notes").text(), c.extraColumns(r)
	entry.Excluded = f.wrong
	c.parsed.pupils = append(c.parsed.pupils, entry)
	c.parsed.Summary.Pupils++
}

// extraColumns gives the values of a pupil that have no meaning here, or nil.
func (c *collector) extraColumns(r *record) (extra map[string]string) {
	for _, p := range r.properties {
		switch string(p.name) {
		case "kind", "id", "name", "school", "lon", "lat", "afternoon_lon", "afternoon_lat", "walk", "boarding", "alighting",
			"max_ride", "wheelchair", "attendant", "kerb", "rides", "days", "stop", "address", "guardian", "phone", "notes":
			continue
		}
		if text := p.value.text(); text != "" {
			if extra == nil {
				extra = map[string]string{}
			}
			extra[c.intern(textValue(string(p.name)))] = text
		}
	}
	return extra
}

func (c *collector) addStop(r *record) {
	f := &fields{record: r}
	entry := stopEntry{Stop: model.Stop{
		ID: c.id(f), Name: f.text("name"), Address: r.get("address").text(), Source: r.source,
		Pupils: orElse(f.whole("pupils", mostPupilsAtStop), 0),
	}}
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
	id := c.id(f)
	entry := fleet{count: f.whole("count", mostBusesInFleet), Bus: model.Bus{
		ID: id, Fleet: id, Garage: f.text("garage"), Address: r.get("address").text(), At: at, Source: r.source,
		Seats:              orElse(f.whole("seats", mostSeats), model.StandardSeats),
		Wheelchairs:        orElse(f.whole("wheelchairs", 30), 0),
		SeatsPerWheelchair: orElse(f.whole("seats_per_wheelchair", 20), 0),
		CostPerDay:         orElse(f.number("cost_per_day", 0, mostCost), model.StandardCostPerDay),
		CostPerKm:          orElse(f.number("cost_per_km", 0, mostCost), model.StandardCostPerKm),
	}}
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
		ClosedTo: splitList(r.get("closed_to").text()), ServedBy: splitList(r.get("served_by").text()),
	}
	if c.insist(f, shapeMessage(wrong)) {
		c.parsed.areas = append(c.parsed.areas, area)
	}
}
