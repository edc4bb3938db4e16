//go:build !core

package solver

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// studyFleet is that of Negreiros (1990, III.3), with the hours on end of its second example or none.
func studyFleet(tired bool) string {
	table := "Código;TON;TS;TSC;Custo\n"
	for i, row := range []string{
		"7,5;259;%d;730", "7,5;150;%d;650", "7,5;160;%d;900", "7,5;370;%d;256", "6,5;180;%d;367", "6,5;310;%d;268",
		"6,5;340;%d;150", "6,5;150;%d;460", "6,5;69;%d;670", "6,5;38;%d;390", "6,5;122;%d;556", "6,5;123;%d;874",
	} {
		hoursOnEnd := 0
		if tired {
			hoursOnEnd = []int{0, 13, 7, 8, 10, 14, 9, 5, 4, 7, 10, 12}[i]
		}
		table += fmt.Sprintf("%03d;"+row+"\n", i+1, hoursOnEnd)
	}
	return table
}

const studyAreas = "Trecho,Carga Média (kg),Desvio\n016,20470,4300\n010,18470,2600\n012,17300,4630\n002,15820,3740\n" +
	"014,14990,3610\n008,13130,3260\n006,12120,5120\n004,9500,3860\n"

func askRoster(request string, body any, attachment []byte, into any) ([]byte, error) {
	encoded, err := json.Marshal(body)
	if err != nil {
		return nil, err
	}
	reply, err := new(Session).Handle(request, encoded, attachment)
	if err != nil || into == nil {
		return reply.Attachment, err
	}
	return reply.Attachment, json.Unmarshal(reply.Body, into)
}

func fleetDayOf(t *testing.T, settings string, files ...string) requests.FleetDay {
	t.Helper()
	day := requests.FleetDay{Input: fleet.Input{Settings: map[string]string{}}}
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		day.Settings[key] = value
	}
	for _, file := range files {
		if _, err := askRoster("read_roster", requests.FileName{Name: "fleet"}, []byte(file), &day); err != nil {
			t.Fatal(err)
		}
	}
	return day
}

func rosterOf(t *testing.T, day requests.FleetDay) (planned fleet.Roster, reserve string) {
	t.Helper()
	if _, err := askRoster("roster", day, nil, &planned); err != nil {
		t.Fatal(err)
	}
	for _, vehicle := range planned.Vehicles {
		if vehicle.Duty == fleet.Reserve {
			reserve += " " + vehicle.ID
		}
	}
	return planned, strings.TrimSpace(reserve)
}

func closedFleet(t *testing.T, day requests.FleetDay, format string, workbook []byte) []byte {
	t.Helper()
	var closed fleet.Tables
	if _, err := askRoster("close_roster", day, nil, &closed); err != nil {
		t.Fatal(err)
	}
	file, err := askRoster("export_roster", requests.ExportRosterRequest{FleetDay: requests.FleetDay{Input: fleet.Input{Tables: closed}}, Content: "tables", Format: format}, workbook, nil)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestRosterGivesTheStudysReserves(t *testing.T) {
	for _, c := range []struct {
		tired             bool
		settings, reserve string
		costPerTonne      float64
	}{
		{false, "min_load=20 max_hours_on_end=12 max_reserve=3", "004 006 007", 814.31},
		{true, "min_load=30 max_hours_on_end=12 max_reserve=3", "002 004 006", 750.72},
		{true, "min_load=30 max_hours_on_end=10 max_reserve=4", "002 004 006 012", 616.26},
	} {
		for _, objective := range []string{"cost", "cost_per_capacity"} {
			r, reserve := rosterOf(t, fleetDayOf(t, c.settings+" min_reserve=1 max_load=100 minimise="+objective, studyFleet(c.tired), studyAreas))
			// The study misprints the last figure as 611.26.
			if reserve != c.reserve || !r.Exact || !r.Feasible || math.Abs(r.CostPerCapacity-c.costPerTonne) > 0.005 {
				t.Errorf("%s: the reserve is %s at %v a tonne: %v", c.settings, reserve, r.CostPerCapacity, r.Warnings)
			}
			for level, tonnes := range []float64{16.17, 20.47, 24.77} {
				if job := r.Assignments[level].Jobs[0]; job.Load != tonnes || job.Vehicle == "" {
					t.Errorf("%s: the first area is %+v", c.settings, job)
				}
			}
		}
	}
}

func TestImpossibleRosterNamesTheLimitAndPlansTheRest(t *testing.T) {
	for _, c := range []struct {
		settings, areas, said string
		served                int
	}{
		{"max_hours_on_end=10 max_reserve=2", studyAreas, "Raise the largest reserve to 3", 8},
		{"max_hours_on_end=7 max_reserve=6", studyAreas, "only 5 can, as these are past the limit on hours on end", 5},
		{"min_reserve=6", studyAreas, "Lower the smallest reserve to 4", 8},
		{"min_reserve=3 max_reserve=2", studyAreas, "The smallest reserve (3) is above", 8},
		{"min_load=80", studyAreas, "carry at most 75.5", 8},
		{"max_load=60", studyAreas, "carry at least 67", 8},
		{"min_load=68.2 max_load=68.4", studyAreas, "No choice of vehicles has a total load from 68.2 to 68.4", 8},
		{"min_working=13", studyAreas, "13 vehicles must work, and the fleet has 12", 8},
		{"", "area,load,most trips\nA,7,1\nB,8,1\n", "the load of B (8\u00a0t) in one trip", 1},
		{"", "area,load\nA,7\nB,8000\n", "in the same unit", 1},
		{"", "area,load,wheelchairs\nA,7,\nB,7,1\n", "for B has a place for a wheelchair", 1},
	} {
		r, _ := rosterOf(t, fleetDayOf(t, c.settings, studyFleet(true), c.areas))
		var said string
		for _, warning := range r.Warnings {
			said += catalogue.Problem("en", warning) + "\n"
		}
		served := 0
		for _, job := range r.Assignments[1].Jobs {
			served += min(1, job.Trips)
		}
		if r.Feasible || served != c.served || !strings.Contains(said, c.said) || strings.Contains(said, "{") {
			t.Errorf("%s: %d areas are served, and it says:\n%s", c.settings, served, said)
		}
	}
}

func TestBadFleetTablesAreNamedByFileRowAndCause(t *testing.T) {
	for table, said := range map[string]string{
		"vehicle,capacity,cost\nA,7,1\n\nB,big,1":      `fleet, row 4: capacity must be a number from 0.001 to 100000000, not "big"`,
		"vehículo,capacidad,coste\nA,7,1\nA,7,1":       "fleet, row 3: A is in row 2 too",
		"vehicle,capacity,cost\nA,7,":                  "fleet, row 2: cost is empty",
		"Fleet\nvehicle,capacity\nA,7":                 "fleet, row 2: No column gives the cost",
		"bus,seats,cost per day,count\nA,7,1,4":        "fleet, row 2: count is 4",
		"vehicle,capacity,cost,available\nA,7,1,maybe": "fleet, row 2: available must be yes or no",
		"vehicle,capacity,cost,hours\nA,7,1,-3":        "fleet, row 2: hours must be a number",
		"vehicle,capacity,cost":                        "fleet: There are no vehicles",
		"a,b\n1,2":                                     "fleet: No table of vehicles or areas",
	} {
		var day requests.FleetDay
		_, err := askRoster("read_roster", requests.FileName{Name: "fleet"}, []byte(table), &day)
		if err == nil {
			_, err = askRoster("roster", day, nil, nil)
		}
		if err == nil || !strings.Contains(err.Error(), said) {
			t.Errorf("%q: got %v, want %s", table, err, said)
		}
	}
}

func TestClosingAddsHoursAndKeepsTheOtherCells(t *testing.T) {
	const fleet = "Frota\nPlaca;Capacidade;Custo;Horas;Nota;Lat\n007;6.500;10,5;100;=1+1;-23,5\n8;6.500;20;12:30;0051\n9;6.500;30;310\n"
	day := fleetDayOf(t, "max_reserve=1", fleet, "área;carga;horas\nA;7000;7,25\nB;100\n")
	want := "\uFEFF\"Frota\";\"\";\"\";\"\";\"\";\"\";\"\"\r\n" +
		`"Placa";"Capacidade";"Custo";"Horas";"Nota";"Lat";"Hours on end"` + "\r\n" +
		`"007";6500;10,5;107,25;"'=1+1";-23,5;7,25` + "\r\n" + `"8";6500;20;20,5;"0051";;8` + "\r\n" + `"9";6500;30;310;;;` + "\r\n"
	closed := string(closedFleet(t, day, "csv", nil))
	if closed != want {
		t.Fatalf("got\n%s\nwant\n%s", closed, want)
	}
	// On the next day the second must rest, which clears its hours on end.
	again := string(closedFleet(t, fleetDayOf(t, "max_hours_on_end=7.5", closed), "csv", nil))
	if !strings.Contains(again, `115,25;"'=1+1";-23,5;15,25`) || !strings.Contains(again, `20,5;"0051";;0`) {
		t.Errorf("the second day gives\n%s", again)
	}
}

func TestVehiclesThatAreAlikeTakeTurns(t *testing.T) {
	fleet, rested := "bus,seats,cost\nA,40,1\nB,40,1\nC,40,1\n", ""
	for range 3 {
		day := fleetDayOf(t, "", fleet)
		_, reserve := rosterOf(t, day)
		fleet, rested = string(closedFleet(t, day, "csv", nil)), rested+reserve
	}
	if rested != "CBA" {
		t.Errorf("the reserves were %s", rested)
	}
}

func TestClosingAWorkbookLeavesItsOtherSheetsAndFormulas(t *testing.T) {
	for _, language := range []string{"en", "pt"} {
		example, err := askRoster("export_roster", requests.ExportRosterRequest{FleetDay: requests.FleetDay{Input: fleet.Input{Tables: fleet.Example(language), Language: language}}, Content: "tables", Format: "xlsx"}, nil, nil)
		book, unopened := excelize.OpenReader(bytes.NewReader(example))
		if err = errors.Join(err, unopened); err != nil {
			t.Fatal(err)
		}
		var saved bytes.Buffer
		sheet := book.GetSheetName(0)
		if err := errors.Join(book.SetCellFormula(sheet, "G2", "D2*2"), book.Write(&saved)); err != nil {
			t.Fatal(err)
		}
		day := fleetDayOf(t, "", saved.String())
		closed := closedFleet(t, day, "xlsx", saved.Bytes())
		before, _ := rosterOf(t, day)
		next := fleetDayOf(t, "", string(closed))
		after, _ := rosterOf(t, next)
		added := 0.0
		for i, vehicle := range after.Vehicles {
			added += vehicle.Hours - before.Vehicles[i].Hours
		}
		if book, err = excelize.OpenReader(bytes.NewReader(closed)); err != nil {
			t.Fatal(err)
		}
		if formula, _ := book.GetCellFormula(sheet, "G2"); formula != "D2*2" || added != 53 || !before.Feasible || !reflect.DeepEqual(next.Areas, day.Areas) {
			t.Errorf("%s: %v hours were added, the formula is %q and the areas %v", language, added, formula, next.Areas)
		}
	}
}

func TestProjectsGiveTablesThatKeepTheHours(t *testing.T) {
	run := func(bus string, pupils ...string) model.Run {
		return model.Run{Bus: bus, End: 5400, Visits: []model.Visit{{Board: pupils}, {Alight: pupils}}}
	}
	school := fleet.Project{
		Plan:   &model.Plan{Runs: []model.Run{run("lift", "chair"), run("big", "a", "b", "c"), run("big", "d")}},
		Pupils: []model.Pupil{{ID: "chair", Wheelchair: true}},
		Buses: []model.Bus{
			{ID: "lift", Seats: 2, Wheelchairs: 1, CostPerDay: 900}, {ID: "big", Seats: 3, CostPerDay: 800},
			{ID: "small", Seats: 2, CostPerDay: 100}, {ID: "unused", Seats: 48, Standard: true},
		},
	}
	collection := fleet.Project{
		Rounds: &model.CollectionPlan{Rounds: []model.Round{{Truck: "T#1", Fleet: "T", Totals: model.RoundTotals{Tonnes: 9, LowTonnes: 7, HighTonnes: 17, Seconds: 7200}}}},
		Trucks: []model.Truck{{ID: "T", Count: 2, CapacityKg: 8000, CostPerDay: 400}},
	}
	for _, language := range []string{"en", "pt"} {
		for _, c := range []struct {
			project fleet.Project
			reserve string
			trips   int
			hours   map[string]float64
		}{
			// The cheapest bus stands, as it suits neither day.
			{school, "small", 2, map[string]float64{"lift": 1.5, "big": 3, "small": 0}},
			{collection, "T#2", 3, map[string]float64{"T#1": 2, "T#2": 0}},
		} {
			var day, closed requests.FleetDay
			_, unmade := askRoster("roster_tables", requests.RosterTablesRequest{Project: c.project, Language: language}, nil, &day)
			first, reserve := rosterOf(t, day)
			_, unclosed := askRoster("close_roster", day, nil, &closed)
			_, err := askRoster("roster_tables", requests.RosterTablesRequest{Project: c.project, Earlier: closed.Vehicles}, nil, &day)
			if err = errors.Join(unmade, unclosed, err); err != nil {
				t.Fatal(err)
			}
			next, _ := rosterOf(t, day)
			hours := map[string]float64{}
			for _, vehicle := range next.Vehicles {
				hours[vehicle.ID] = vehicle.Hours
			}
			if !first.Feasible || reserve != c.reserve || first.Assignments[2].Trips != c.trips || first.Assignments[2].Cost != first.Cost || !maps.Equal(hours, c.hours) {
				t.Errorf("%s: the reserve is %s, and the hours %v: %+v", language, reserve, hours, first)
			}
		}
	}
}

func TestAVehicleThatIsOutOfServiceGetsNoArea(t *testing.T) {
	day := fleetDayOf(t, "", "Vehicle,Capacity,Cost,Status\nT1,8000,100,Out of service\nT2,8000,400,in service", "Area,Load\nZ1,7000")
	planned, _ := rosterOf(t, day)
	if planned.Vehicles[0].Duty != fleet.Away || planned.Vehicles[1].Duty != fleet.Works {
		t.Errorf("%+v", planned.Vehicles)
	}
}

func TestSmallRostersHaveTheRightVehiclesCostsAndReasons(t *testing.T) {
	const three = "Vehicle,Capacity (t),Cost per day,Hours,Available,Pinned to\n"
	const rounds = "Area,Load (kg),Heaviest trip (kg),Usual vehicle\nNorth,14000,7000,A\nSouth,5000,2500,B\n"
	for _, c := range []struct{ settings, vehicles, areas, want string }{
		{"", "Vehicle,Capacity,Cost per day\nA,8,400", "Area,Load\nZ,23", "A 400"},
		{"", "Veículo;Capacidade;Diária;Custo por viagem;Custo/km\nA;8;400;10;1,5", "Área;Carga;km\nZ;23;20", "A 460"},
		{"", "Vehicle,Capacity,Cost\nA,8,400", "Area,Load\nZ,23", "A 1200"},
		// The cheap one would need eight trips.
		{"trip_hours=1", three + "A,3,100\nB,8,400", "Area,Load,Hours\nZ,23,4", "B 400"},
		{"", three + "A,8,900\nB,3,800\nC,8,400\nD,3,100", rounds, "A 900; B 800"},
		{"", three + "A,8,900,,no\nB,3,800\nC,8,400\nD,3,100", rounds, "C 400 A is not available; B 800"},
		{"", three + "A,8,900,,no\nB,8,800\nD,3,100", rounds, "B 800 A is not available; D 100 B is needed for North"},
		{"", three + "A,8,900,301\nB,3,800\nC,8,400", rounds, "C 400 A is overdue for service; B 800"},
		{"", three + "A,8,900\nB,3,800\nC,8,400,,,south", rounds, "A 900; C 400 C is pinned here"},
		{"", three + "A,8,900\nB,3,800,,,Reserve\nD,3,100,,,North", rounds, "A 900; D 100 B is pinned elsewhere"},
		{"max_load=11 max_reserve=2", three + "A,8,900\nB,8,950\nD,3,100", rounds, "A 900; D 100 B stands, to meet the limits on the total load"},
		// One truck's two shifts are one day's cost, and the stand-in must carry the trips of both.
		{"", three + "A,8,900,,no\nC,8,400\nD,3,100", strings.Replace(rounds, ",B", ",A", 1), "C 400 A is not available"},
		// By cost alone, B would move to X and leave Y to C.
		{"", "Vehicle,Capacity,Cost,Available\nA,9,10,no\nB,9,20\nC,9,30", "Area,Load\nX,18\nY,9", "C 60; B 20"},
	} {
		r, _ := rosterOf(t, fleetDayOf(t, c.settings, c.vehicles, c.areas))
		var got []string
		for _, job := range r.Assignments[1].Jobs {
			if got = append(got, fmt.Sprint(job.Vehicle, " ", job.Cost)); job.Reason != nil {
				got[len(got)-1] += " " + catalogue.Text("en", *job.Reason)
			}
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.vehicles, strings.Join(got, "; "), c.want)
		}
	}
}
