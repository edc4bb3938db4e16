package requests

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/blocks/timetable"
	"example.com/schoolrun/solver/internal/collect"
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// InspectRequest asks what was understood of the files.
type InspectRequest struct {
	// Places asks for everything that goes on the map.
	Places bool `json:"places,omitempty"`
	// Language asks for the problems' texts.
	Language string `json:"language,omitempty"`
}

// Inspection is what a job understood of the files.
type Inspection interface {
	inspection()
	HasProblems() bool
}

func (SchoolInspection) inspection()     {}
func (CollectionInspection) inspection() {}
func (InstanceInspection) inspection()   {}
func (TimetableInspection) inspection()  {}

// Inspected is the part of an inspection that all jobs share.
type Inspected struct {
	// Ready says that no problem is fatal, so a search can start.
	Ready    bool            `json:"ready"`
	Problems []WordedProblem `json:"problems"`
	Files    []FileSummary   `json:"files"`
	Asked    InspectRequest  `json:"-"`
}

// HasProblems counts warnings too.
func (i Inspected) HasProblems() bool { return len(i.Problems) > 0 }

// Note adds problems.
func (i *Inspected) Note(problems []model.Problem) {
	i.Problems = append(lists.OrEmpty(i.Problems), i.Worded(problems)...)
}

// Worded adds the texts, if they were asked for.
func (i *Inspected) Worded(problems []model.Problem) (all []WordedProblem) {
	for _, problem := range problems {
		worded := WordedProblem{Problem: problem}
		if edition.Full && i.Asked.Language != "" {
			worded.Text = catalogue.Text(i.Asked.Language, problem.Message)
		}
		all = append(all, worded)
	}
	return all
}

// WordedProblem has its text, if the request named a language.
type WordedProblem struct {
	model.Problem
	Text string `json:"message,omitempty"`
}

// FileSummary says what one file holds.
type FileSummary struct {
	intake.Summary
	Bytes int    `json:"bytes"`
	Job   string `json:"job"` // ts: Job
	// Guesses say how the file was read. Readings override them.
	Guesses []intake.Guess `json:"guesses"`
	// Understood says in sentences what was made of a table's columns, and which were not used.
	Understood []WordedProblem `json:"understood,omitempty"`
}

// StreetTotals sum up the streets that a bus may drive.
type StreetTotals struct {
	Lines    int     `json:"lines"`
	Km       float64 `json:"km"`
	OnewayKm float64 `json:"oneway_km"`
	// OpenStreetMap says that the map owes it a credit.
	OpenStreetMap bool `json:"openstreetmap"`
}

func streetTotals(d *locality.District, network *streets.Network, openStreetMap bool) StreetTotals {
	km, onewayKm := network.Stats()
	return StreetTotals{len(d.Streets), toTheMetre(km), toTheMetre(onewayKm), openStreetMap}
}

func toTheMetre(km float64) float64 { return math.Round(km*1000) / 1000 }

// SchoolInspection is the input of school runs.
type SchoolInspection struct {
	Job string `json:"job"` // ts: "school"
	Inspected
	Streets StreetTotals `json:"streets"`
	Schools int          `json:"schools"`
	Pupils  int          `json:"pupils"`
	Stops   int          `json:"stops"`
	Buses   int          `json:"buses"`
	// Rules are those in force: defaults, then the files' settings, then the session's.
	Rules       model.Rules           `json:"rules"`
	ScopedRules []locality.ScopedRule `json:"scoped_rules"`
	// Grades has a name for each that some pupil is in, the youngest first.
	Grades    []string           `json:"grades"`
	Calendar  locality.Calendar  `json:"calendar"`
	Addresses intake.AddressList `json:"addresses"`
	Plane     *locality.Plane    `json:"plane,omitempty"`
	// Days are the school days, as in a DayVerdict, if they are not all alike.
	Days []string `json:"days,omitempty"`
	// Places are there if they were asked for, as Engine.inspect does.
	Places *Places `json:"places,omitempty"` // ts: Places
}

// Places are everything on the map but the streets.
type Places struct {
	Schools []model.School `json:"schools"`
	Pupils  []model.Pupil  `json:"pupils"`
	Stops   []model.Stop   `json:"stops"`
	Buses   []model.Bus    `json:"buses"`
	Garages []Garage       `json:"garages"`
	Hazards []model.Hazard `json:"hazards"`
	Areas   []model.Area   `json:"areas"`
	// MayNotCross and ToBeMet have the ids of those pupils, whether their record or a rule says so.
	MayNotCross []string `json:"may_not_cross,omitempty"`
	ToBeMet     []string `json:"to_be_met,omitempty"`
	// Further has the records under which a plan of the week has pupils at their other places.
	Further []model.Pupil `json:"further,omitempty"`
}

// Garage is where some of the buses that were given stand.
type Garage struct {
	Name  string    `json:"name,omitempty"`
	At    orb.Point `json:"at"`
	Buses int       `json:"buses"`
}

// OfSchool completes the inspection of a district.
func (i Inspected) OfSchool(d *locality.District, network *streets.Network, openStreetMap bool) SchoolInspection {
	if i.Ready {
		i.Note(patchWarnings(Health(d, network)))
	}
	reply := SchoolInspection{
		Job: "school", Inspected: i, Streets: streetTotals(d, network, openStreetMap),
		Schools: len(d.Schools), Pupils: len(d.Register()), Stops: len(d.Stops), Buses: len(d.Buses),
		Rules: d.Rules, ScopedRules: lists.OrEmpty(d.ScopedRules), Grades: lists.OrEmpty(d.Grades),
		Calendar: d.Calendar, Plane: d.Plane, Addresses: intake.ListAddresses(d, i.Asked.Places), Days: differentDays(d),
	}
	reply.Rules.MajorRoads, reply.Rules.FastRoads = lists.OrEmpty(d.Rules.MajorRoads), lists.OrEmpty(d.Rules.FastRoads)
	if i.Asked.Places {
		reply.Places = PlacesOf(d)
	}
	return reply
}

// PlacesOf gives a district's places.
func PlacesOf(d *locality.District) *Places {
	return &Places{
		lists.OrEmpty(d.Schools), lists.OrEmpty(d.Register()), lists.OrEmpty(d.Stops), lists.OrEmpty(d.Buses),
		garages(d.Buses), lists.OrEmpty(d.Hazards), lists.OrEmpty(d.Areas),
		pupilsWho(d, d.Rules.MayNotCross), pupilsWho(d, d.Rules.IsToBeMet), furtherRecords(d),
	}
}

func pupilsWho(d *locality.District, is func(*model.Pupil) bool) (ids []string) {
	for i := range d.Pupils {
		if is(&d.Pupils[i]) {
			ids = append(ids, d.Pupils[i].ID)
		}
	}
	return ids
}

func garages(buses []model.Bus) []Garage {
	list, indexes := []Garage{}, map[orb.Point]int{}
	for _, bus := range buses {
		if bus.Standard {
			continue
		}
		if _, known := indexes[bus.At]; !known {
			indexes[bus.At] = len(list)
			list = append(list, Garage{Name: bus.Garage, At: bus.At})
		}
		list[indexes[bus.At]].Buses++
	}
	return list
}

// CollectionInspection is the input of collection rounds.
type CollectionInspection struct {
	Job string `json:"job"` // ts: "collection"
	Inspected
	Streets StreetTotals `json:"streets"`
	Zones   int          `json:"zones"`
	// Trucks and Dumps count those that the user gave.
	Trucks int                   `json:"trucks"`
	Dumps  int                   `json:"dumps"`
	Work   WorkTotals            `json:"work"`
	Rules  model.CollectionRules `json:"rules"`
	Plane  *locality.Plane       `json:"plane,omitempty"`
	// Places are there if they were asked for, as Engine.inspect does.
	Places *CollectionPlaces `json:"places,omitempty"` // ts: CollectionPlaces
}

// WorkTotals count tasks by kind, and what they come to.
type WorkTotals struct {
	Streets  int        `json:"streets"`
	Lanes    int        `json:"lanes"`
	Points   int        `json:"points"`
	Excluded int        `json:"excluded"`
	Km       float64    `json:"km"`
	Load     model.Load `json:"load"`
}

// CollectionPlaces are everything on the map but the streets.
type CollectionPlaces struct {
	locality.Collection
	Tasks []model.Task `json:"tasks"`
}

// OfCollection completes the inspection of collection work.
func (i Inspected) OfCollection(d *locality.District, work *collect.Work, openStreetMap bool) CollectionInspection {
	c := work.Collection
	reply := CollectionInspection{
		Job: "collection", Inspected: i, Streets: streetTotals(d, work.Network, openStreetMap),
		Zones: len(c.Zones), Work: totalsOf(work.Tasks), Rules: c.Rules, Plane: d.Plane,
		Dumps: len(slices.DeleteFunc(slices.Clone(c.Dumps), func(d model.Dump) bool { return d.Standard })),
	}
	for _, truck := range c.Trucks {
		reply.Trucks += truck.Count
	}
	if i.Asked.Places {
		shown := locality.Collection{Zones: lists.OrEmpty(c.Zones), Points: lists.OrEmpty(c.Points), Trucks: c.Trucks, Dumps: lists.OrEmpty(c.Dumps)}
		reply.Places = &CollectionPlaces{shown, lists.OrEmpty(work.Tasks)}
	}
	return reply
}

func totalsOf(tasks []model.Task) (totals WorkTotals) {
	counts := map[string]*int{model.TaskStreet: &totals.Streets, model.TaskLane: &totals.Lanes, model.TaskPoint: &totals.Points}
	for i := range tasks {
		*counts[tasks[i].Kind]++
		if totals.Km, totals.Load = totals.Km+tasks[i].Metres/1000, totals.Load.Plus(tasks[i].Load); tasks[i].Excluded != nil {
			totals.Excluded++
		}
	}
	totals.Km = toTheMetre(totals.Km)
	return totals
}

// TimetableView is what a timetable's inspection and its blocks have in common.
type TimetableView struct {
	// Date is the chosen one, if the timetable is a feed.
	Date string `json:"date,omitempty"`
	// Calendar is a feed's, even if the chosen date has no service.
	Calendar *timetable.Calendar `json:"calendar,omitempty"`
	// Terminals include the garage, whose index is Garage. There are none after a fatal problem.
	Terminals []model.Terminal  `json:"terminals"`
	Garage    int               `json:"garage"`
	Rules     model.BlockRules  `json:"rules"`
	Driving   timetable.Driving `json:"driving"`
	// Notes say what was assumed, to be shown with the result.
	Notes []model.Message `json:"notes"`
}

// ViewOfDay gives a timetable's day as part of a reply.
func ViewOfDay(day *timetable.Day) TimetableView {
	view := TimetableView{Calendar: day.Calendar, Terminals: []model.Terminal{}, Rules: day.Rules, Driving: day.Driving, Notes: lists.OrEmpty(day.Notes)}
	if day.Timetable != nil {
		view.Date, view.Terminals, view.Garage = day.Date, day.Terminals, day.Garage
	}
	return view
}

// TimetableInspection is the input of blocks.
type TimetableInspection struct {
	Job string `json:"job"` // ts: "timetable"
	Inspected
	TimetableView
	Trips int      `json:"trips"`
	Lines []string `json:"lines"`
	// StreetLines counts the loaded streets, which the request streets gives.
	StreetLines   int  `json:"street_lines"`
	OpenStreetMap bool `json:"openstreetmap"`
}

// OfTimetable completes the inspection of a timetable.
func (i Inspected) OfTimetable(day *timetable.Day, streetLines int, openStreetMap bool) TimetableInspection {
	reply := TimetableInspection{"timetable", i, ViewOfDay(day), 0, []string{}, streetLines, openStreetMap}
	if day.Timetable != nil {
		for _, trip := range day.Trips {
			reply.Lines = append(reply.Lines, trip.Line)
		}
		slices.Sort(reply.Lines)
		reply.Trips, reply.Lines = len(day.Trips), slices.Compact(reply.Lines)
	}
	return reply
}

// RosterRequest asks what loading the attached list of pupils would change. It changes nothing.
type RosterRequest struct {
	Name string `json:"name"`
	// Reading is by default the one configured for the name.
	Reading map[string]string `json:"reading,omitempty"`
	// Merge asks for the list to be merged with the register field by field.
	Merge bool `json:"merge,omitempty"`
}

// RosterChange is what loading a list of pupils would do. With a fatal problem it should not be accepted.
type RosterChange struct {
	intake.PupilChanges
	Guesses []intake.Guess `json:"guesses"`
}
