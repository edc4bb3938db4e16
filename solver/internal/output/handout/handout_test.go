package handout_test

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/xuri/excelize/v2"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func at(east, north float64) orb.Point { return orb.Point{20 + east/111195, 1 + north/111195} }

// town has one bus that takes four pupils to school. A fifth has no seat, and a sixth walks.
type town struct {
	district locality.District
	plan     model.Plan
	faults   []model.Fault
	style    paper.Style
}

func newTown() *town {
	w := &town{}
	w.district = locality.District{
		Rules: model.DefaultRules(),
		Streets: []locality.Street{
			{Name: "Oak Lane", Class: "residential", Line: orb.LineString{at(0, 0), at(500, 0), at(1000, 0)}, Forward: true, Backward: true},
			{Name: "Mill Road", Class: "residential", Line: orb.LineString{at(500, 0), at(500, 900)}, Forward: true, Backward: true},
		},
		Schools: []model.School{{ID: "S", Name: "Hill School", At: at(500, 900), Start: 8 * 3600, End: 15 * 3600}},
		Stops:   []model.Stop{{ID: "T", Name: "The Pump", At: at(400, 0)}},
		Buses:   []model.Bus{{ID: "B1", Seats: 4}},
		Pupils: []model.Pupil{
			{ID: "007", Name: "Ana Lima", Home: at(100, 10), Guardian: "Rita Lima", Phone: "+55 51 3210-4567", Address: "14 Oak Lane", Wheelchair: true, Notes: "Ring twice"},
			{ID: "008", Name: "Beto Lima", Home: at(100, 10), Guardian: "Rita Lima", Phone: "+55 51 3210-4567", Address: "14 Oak Lane"},
			{ID: "009", Name: "Caio Prado", Home: at(100, 10), Address: "14 Oak Lane"},
			{ID: "010", Name: "Dora Gonçalves", Home: at(390, 10), Address: "52 Oak Lane, Hilltown"},
			{ID: "011", Name: "Eva Nunes", Home: at(900, 10)},
			{ID: "012", Name: "Fabio Reis", Home: at(510, 800)},
		},
	}
	w.district.Rules.Periods = []model.Period{model.Morning}
	for i := range w.district.Pupils {
		w.district.Pupils[i].School = "S"
	}
	const seven = 7 * 3600
	w.plan = model.Plan{
		Runs: []model.Run{{
			ID: "R1", Bus: "B1", Period: model.Morning, Start: seven, End: seven + 2500, Km: 1.4,
			Line: orb.LineString{at(0, 0), at(100, 0), at(400, 0), at(500, 0), at(500, 900)},
			Visits: []model.Visit{
				// An imported plan names a door after its pupil.
				{Place: "007", Name: "Ana Lima", At: at(100, 0), Vertex: 1, Arrive: seven + 119, Depart: seven + 400, Board: []string{"007", "008"}},
				{Place: "T", Name: "The Pump", At: at(400, 0), Vertex: 2, Arrive: seven + 600, Depart: seven + 630, Board: []string{"009", "010"}},
				{Place: "S", At: at(500, 900), Vertex: 4, Arrive: seven + 2400, Depart: seven + 2500, Alight: []string{"007", "008", "009", "010"}},
			},
		}},
		Walks:    []model.Walk{{Pupil: "009", Place: "T", Metres: 310, Line: orb.LineString{at(100, 10), at(100, 0), at(400, 0)}}},
		Walkers:  []model.Walker{{Pupil: "012", Metres: 110}},
		Unserved: []model.Unserved{{Pupil: "011", Reason: model.Message{Code: "no_reason_but_this"}}},
	}
	w.faults = []model.Fault{{
		Message: model.Message{Code: "fault_siblings_split", Values: model.Values{"pupil": "009", "other": "007"}}, Run: "R1", Bus: "B1", Pupil: "009",
	}}
	return w
}

func (w *town) office() *handout.Office {
	return handout.New(w.style, &w.district, &w.plan, givenFaults(w.faults), true)
}

// sheets gives the text of each sheet.
func sheets(d *paper.Document) (texts []string) {
	tags := regexp.MustCompile(`(<[^>]*>|[\s\x{a0}])+`)
	for _, sheet := range strings.Split(string(d.Bytes()), "<section")[1:] {
		texts = append(texts, html.UnescapeString(tags.ReplaceAllString("<"+sheet, " ")))
	}
	return texts
}

func expectInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing or out of order in:\n%s", part, text)
		}
	}
}

func expectNone(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q is in:\n%s", part, text)
		}
	}
}

func TestDriversSheet(t *testing.T) {
	w := newTown()
	all := sheets(w.office().Drivers(handout.Only{}))
	if len(all) != 2 {
		t.Fatalf("%d sheets", len(all))
	}
	expectInOrder(t, all[0], "For the office", "1 rule is broken", "Caio Prado", "1 pupil has no bus", "Eva Nunes", "no_reason_but_this")
	expectInOrder(t, all[1], "Bus B1", "07:00–07:41 · 1 run · 1.4 km · 42 min paid", "R1 07:01–07:40 To Hill School 2 4 1.4 km",
		"Run R1 · 07:01–07:40 · To Hill School", "1 rule is broken",
		"Head east on Oak Lane 100 m", "1 300 m 07:01 · Ana Lima until 07:06", "14 Oak Lane", "Ana Lima Wheelchair Ring twice Beto Lima",
		"2 100 m 07:10 · The Pump", "Oak Lane, 100 m west of Mill Road", "Caio Prado", "Turn left into Mill Road 900 m", "07:40 · Hill School", "4 get off")
	expectNone(t, all[1], "OpenStreetMap", "Rita Lima", "Tick sheet")
	expectInOrder(t, sheets(w.office().DriversWith(handout.Only{Bus: "B1"}, handout.Extras{Maps: true, Contacts: true, Ticks: "2027-02"}))[0],
		"OpenStreetMap", "Contacts", "Ana Lima R1 stop 1 14 Oak Lane Rita Lima +55 51 3210-4567", "February 2027", "M 01", "F 05 M 08", "F 26 1 Ana Lima")

	w.style = paper.Style{Language: "pt", Miles: true, Feet: true, Hour12: true}
	one := sheets(w.office().Drivers(handout.Only{Bus: "B1"}))
	expectInOrder(t, one[0], "Ônibus B1", "330 ft", "7:01 am", "Cadeira de rodas", "Vire à esquerda: Mill Road 0,6 mi")
}

func TestNoticesShowOneFamilyEach(t *testing.T) {
	w := newTown()
	// A neighbour in the same block boards at the Limas' door.
	w.district.Pupils = append(w.district.Pupils, model.Pupil{ID: "013", Name: "Gil Torres", School: "S", Home: at(100, 10)})
	visits := w.plan.Runs[0].Visits
	visits[0].Board, visits[2].Alight = append(visits[0].Board, "013"), append(visits[2].Alight, "013")
	notices := sheets(w.office().Families(handout.Only{}))
	families := [][]string{{"Lima", "007", "008"}, {"Prado", "009"}, {"Gonçalves", "010"}, {"Nunes", "011"}, {"Reis", "012"}, {"Torres", "013"}}
	if len(notices) != len(families) {
		t.Fatalf("%d notices", len(notices))
	}
	for i, notice := range notices {
		expectInOrder(t, notice, families[i][0])
		expectNone(t, notice, slices.Concat(slices.Concat(families[:i], families[i+1:])...)...)
	}
	expectInOrder(t, notices[0], "Ana Lima, Beto Lima", "B1 07:01 Oak Lane", "07:40", "At the door", "Home")
	expectInOrder(t, notices[1], "may change", "07:10 The Pump", "310 m")
	expectInOrder(t, notices[3], "No bus has been found")
	expectInOrder(t, notices[4], "walking distance")
	if one := sheets(w.office().Families(handout.Only{Pupil: "008"})); !slices.Equal(one, notices[:1]) {
		t.Errorf("one pupil's notice differs: %q", one)
	}
}

func TestNoticesHideStopNamesThatTellOfAChild(t *testing.T) {
	for name, shown := range map[string]bool{
		"The Pump": true, "Stop 12": true, "Oak Lane / Mill Road": true,
		"Casa da Dora": false, "GONCALVES' gate": false, "52 Oak Lane": false, "Oak Ln 52": false, "Eva Nunes": false, "Pupil 010": false,
	} {
		w := newTown()
		w.district.Stops[0].Name = name
		if notice := sheets(w.office().Families(handout.Only{Pupil: "009"}))[0]; strings.Contains(notice, name) != shown {
			t.Errorf("%s: %s", name, notice)
		}
	}
}

func TestStrangersWithPlaceholdersAreNoFamily(t *testing.T) {
	w := newTown()
	for i := range 3 {
		w.district.Pupils[i].Guardian, w.district.Pupils[i].Phone = "not given", "(51) 0000-0000"
	}
	if got := w.office().Families(handout.Only{}).Sheets(); got != 6 {
		t.Errorf("%d notices for 6 pupils", got)
	}
}

func TestArrivalListAndWall(t *testing.T) {
	w := newTown()
	expectInOrder(t, sheets(w.office().Schools(handout.Only{}))[0], "Hill School", "08:00", "1 rule is broken", "Eva Nunes",
		"Arrivals", "07:40 B1 R1 4 1", "Ana Lima Wheelchair Ring twice Beto Lima Caio Prado Dora", "walks to school", "Fabio Reis")
	wall := sheets(w.office().Wall(handout.Only{}))[0]
	expectInOrder(t, wall, "1 pupil has no bus", "1 rule is broken", "Hill School", "Bus B1")
	expectNone(t, wall, "Lima", "Nunes", "Prado")
}

func TestAPlanFromElsewhereMayLackAnything(t *testing.T) {
	w := newTown()
	w.plan.Runs[0].Visits[1].Vertex, w.plan.Runs[0].Visits[1].Board = -1, []string{"stranger"}
	w.plan.Runs = append(w.plan.Runs, model.Run{ID: "R2", Bus: "unknown", Period: model.Midday},
		model.Run{ID: "R2", Bus: "B1", Period: model.Afternoon, Visits: []model.Visit{{Place: "nowhere", Vertex: 9}}})
	o := w.office()
	expectInOrder(t, strings.Join(sheets(o.Drivers(handout.Only{})), ""), "3 pupils have no bus", "has no ride for this pupil", "stranger", "Bus unknown")
	for _, d := range []*paper.Document{o.Families(handout.Only{}), o.Schools(handout.Only{}), o.Wall(handout.Only{})} {
		if d.Sheets() == 0 || bytes.Contains(d.Bytes(), []byte("NaN")) {
			t.Errorf("%s is empty or broken", d.Title)
		}
	}
}

const (
	markup  = `<img src=x onerror=alert(1)>`
	formula = "=1+1"
)

func townOfOddNames() *town {
	w := newTown()
	d := &w.district
	d.Pupils[0].Name, d.Pupils[0].Notes, d.Pupils[0].Extra = formula, markup, map[string]string{"@class": "-2+3"}
	d.Pupils[1].Name, d.Pupils[1].Guardian, d.Pupils[1].Address, d.Pupils[4].Name = markup, markup, markup, markup
	d.Schools[0].Name, d.Stops[0].Name, d.Streets[1].Name, w.plan.Runs[0].Bus = markup, markup, markup, markup
	return w
}

func TestNamesStayTextOnSheets(t *testing.T) {
	o := townOfOddNames().office()
	for _, write := range []func(handout.Only) *paper.Document{o.Drivers, o.Families, o.Schools, o.Wall} {
		d := write(handout.Only{})
		expectNone(t, string(d.Bytes()), "<img", " style=", "<script")
		expectInOrder(t, strings.Join(sheets(d), ""), markup)
	}
}

func TestNamesStayTextInCSV(t *testing.T) {
	w := townOfOddNames()
	w.district.Pupils[0].Grade = "K"
	for language, separator := range map[string]rune{"en": ',', "pt": ';'} {
		w.style.Language = language
		data := export.CSV(w.style, w.office().Table("pupils", handout.Only{}))
		reader := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF"))))
		reader.Comma = separator
		rows, err := reader.ReadAll()
		if err != nil || len(rows) != 1+len(w.district.Pupils) {
			t.Fatalf("%v in:\n%s", err, data)
		}
		expectInOrder(t, strings.Join(slices.Concat(rows...), "|"), "|'@class|"+map[string]string{"en": "Grade", "pt": "Série"}[language]+"|007|'=1+1|"+markup, "|07:01|07:40|", "|'+55 51 3210-4567|", "|'-2+3|K|", "no_reason_but_this")
		expectInOrder(t, string(data), `"007"`)
	}
}

func TestNamesStayTextInXLSX(t *testing.T) {
	o := townOfOddNames().office()
	var tables []export.Table
	for _, name := range new(handout.Office).TableNames() {
		tables = append(tables, o.Table(name, handout.Only{}))
	}
	data, err := export.XLSX(paper.Style{}, tables)
	if again, _ := export.XLSX(paper.Style{}, tables); err != nil || !bytes.Equal(data, again) {
		t.Fatalf("error %v, or the same tables give other bytes", err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	for cell, want := range map[string]string{"A2": "007", "B2": formula, "C2": markup, "Q2": "+55 51 3210-4567"} {
		got, _ := book.GetCellValue("Pupils", cell)
		kind, _ := book.GetCellType("Pupils", cell)
		if asFormula, _ := book.GetCellFormula("Pupils", cell); got != want || kind != excelize.CellTypeSharedString || asFormula != "" {
			t.Errorf("%s is %q of type %v, want the text %q", cell, got, kind, want)
		}
	}
	stops, _ := book.GetRows("Stops")
	faults, _ := book.GetRows("Broken rules")
	if len(stops) != 4 || stops[2][6] != "07:10" || len(faults) != 2 {
		t.Errorf("stops %q, faults %q", stops, faults)
	}
}

func TestGPX(t *testing.T) {
	data, err := townOfOddNames().office().GPX(handout.Only{})
	var file struct {
		Stops []string `xml:"rte>rtept>name"`
		Track []struct {
			Lat float64 `xml:"lat,attr"`
		} `xml:"trk>trkseg>trkpt"`
	}
	if err != nil || xml.Unmarshal(data, &file) != nil || len(file.Stops) != 3 || file.Stops[1] != "2. "+markup || len(file.Track) != 5 || file.Track[0].Lat != 1 {
		t.Errorf("error %v in:\n%s", err, data)
	}
}

func TestSheetsSayTheWordBusOnce(t *testing.T) {
	for id, name := range map[string]string{
		"bus#7": "7", "Bus 12": "12", "Ônibus 3": "3", "north-bus#2": "north#2", "Busy Bee": "Busy Bee", "minibus#1": "minibus#1",
	} {
		w := newTown()
		w.district.Buses[0].ID, w.plan.Runs[0].Bus = id, id
		w.faults[0].Message = model.Message{Code: "fault_unknown_bus", Values: model.Values{"run": "R1", "bus": id}}
		o := w.office()
		for _, d := range []*paper.Document{o.Drivers(handout.Only{}), o.Families(handout.Only{}), o.Schools(handout.Only{}), o.Wall(handout.Only{})} {
			text := strings.Join(sheets(d), "")
			expectInOrder(t, text, "Bus ", name+" ")
			if name != id {
				expectNone(t, text, "Bus "+id, "bus "+id)
			}
		}
	}
}

func TestTheWallMapMarksABusWithItsOwnNumber(t *testing.T) {
	for id, legend := range map[string]string{"bus#7": "7 Bus 7", "B7": "B7 Bus B7", "Yellow": "1 Bus Yellow", "Van 3": "3 Van 3"} {
		w := newTown()
		w.district.Buses[0].ID, w.plan.Runs[0].Bus = id, id
		expectInOrder(t, strings.Join(sheets(w.office().Wall(handout.Only{})), ""), legend)
	}
}

func TestTheDriverIsToldOfRulesAndFamiliesAreNot(t *testing.T) {
	w := newTown()
	pupils := w.district.Pupils
	pupils[1].NeedsAide, pupils[1].NotBefore, pupils[1].ApartFrom = true, 7*3600, []string{"010"}
	pupils[3].Rules = &model.Rules{Kerb: true, MustBeMet: true}
	expectInOrder(t, strings.Join(sheets(w.office().Drivers(handout.Only{Bus: "B1"})), ""),
		"Beto Lima Needs the aide Not before 07:00 Apart from Dora Gonçalves", "Dora Gonçalves Must be met Must not cross")
	expectNone(t, sheets(w.office().Families(handout.Only{Pupil: "008"}))[0], "Dora")
}

// givenFaults is a judge whose verdict is known beforehand.
type givenFaults []model.Fault

func (f givenFaults) Plan(*model.Plan) []model.Fault { return f }

func (givenFaults) Approaches(*model.Plan) []model.Approach { return nil }
