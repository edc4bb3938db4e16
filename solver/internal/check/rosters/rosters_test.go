package rosters

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/model"
)

func dayOf(t *testing.T, settings map[string]string, vehicles, areas, crews string) *fleet.Day {
	t.Helper()
	read := func(text string) fleet.Tables {
		tables, problems := fleet.ReadFile("table", []byte(text))
		if problems != nil {
			t.Fatal(problems)
		}
		return tables
	}
	day, problems := fleet.Input{Tables: fleet.Tables{Vehicles: read(vehicles).Vehicles, Areas: read(areas).Areas, Crews: read(crews).Crews}, Settings: settings}.Read()
	if day == nil {
		t.Fatal(problems)
	}
	return day
}

func TestEachBrokenRuleIsCaught(t *testing.T) {
	const vehicles = "Vehicle,Capacity (t),Cost per day,Wheelchairs,Garage,Available,Hours on end,Pinned to\n" +
		"own,8,400,1,West\npinned,8,400,1,West,,,South\nsmall,3,100,1,West\nplain,8,400,0,West\nbanned,8,400,1,West\nfar,8,400,1,East\n" +
		"broken,8,400,1,West,no\ntired,8,400,1,West,,20\nheld,8,400,1,West,,,Reserve\nspare,8,400,1,West\n"
	const areas = "Area,Load (t),Heaviest trip (t),Hours,Hours per trip,Usual vehicle,Wheelchairs,Garage,Not for\n" +
		"North,14,7,6,,own,1,West,banned\nSouth,16,,4,1\n"
	type roster = *fleet.Roster
	job := func(r roster, area int) *fleet.Job { return &r.Assignments[1].Jobs[area] }
	works := func(id string) func(roster) {
		return func(r roster) {
			r.Vehicles[slices.IndexFunc(r.Vehicles, func(e fleet.Entry) bool { return e.ID == id })].Duty = fleet.Works
		}
	}
	gives := func(area int, id string, trips int) func(roster) {
		return func(r roster) {
			works(id)(r)
			job(r, area).Vehicle, job(r, area).Trips = id, trips
		}
	}
	for _, c := range []struct {
		code  string
		spoil func(roster)
	}{
		{"", func(roster) {}},
		{"overload", gives(0, "small", 2)},
		{"overload", gives(1, "small", 2)},
		{"shift", gives(1, "small", 6)},
		{"trips", gives(0, "own", 1)},
		{"wheelchairs", gives(0, "plain", 2)},
		{"barred", gives(0, "banned", 2)},
		{"garage", gives(0, "far", 2)},
		{"twice", gives(0, "pinned", 2)},
		{"pin", gives(1, "spare", 2)},
		{"reason", gives(0, "spare", 2)},
		{"reason", func(r roster) { gives(0, "spare", 2)(r); job(r, 0).Reason = &model.Message{Code: "roster_why_away"} }},
		{"away", works("broken")},
		{"unrested", works("tired")},
		{"pin_reserve", works("held")},
		{"reserve", works("spare")},
		{"capacity", works("spare")},
		{"working", func(r roster) { r.Vehicles[0].Duty = fleet.Reserve }},
		{"not_working", func(r roster) { r.Vehicles[0].Duty = fleet.Reserve }},
		{"listed", func(r roster) { r.Vehicles = r.Vehicles[:9] }},
		{"cost", func(r roster) { job(r, 0).Cost *= 2 }},
		{"area", func(r roster) { job(r, 0).Area = "East" }},
		{"unserved", func(r roster) { r.Assignments = nil }},
		{"twice", func(r roster) { job(r, 1).Crew = job(r, 0).Crew }},
		{"pin", func(r roster) { job(r, 0).Crew = nil }},
		{"not_working", func(r roster) { job(r, 1).Crew = &model.Crew{ID: "C"} }},
	} {
		limits := map[string]string{"min_reserve": "7", "max_hours_on_end": "12", "max_load": "16", "min_working": "2"}
		day := dayOf(t, limits, vehicles, areas, "Crew,Driver,Available,Pinned to\nA,a,,North\nB,b\nC,c,no\n")
		r := day.Plan()
		c.spoil(r)
		faults := Judge(day, r)
		if isCaught := slices.ContainsFunc(faults, func(f model.Fault) bool { return f.Code == "roster_fault_"+c.code }); c.code == "" && faults != nil || c.code != "" && !isCaught {
			t.Errorf("want %q, got %v", c.code, faults)
		}
		for _, fault := range faults {
			if text := catalogue.Text("pt", fault.Message); strings.Contains(text, "{") || !catalogue.Has(fault.Code) {
				t.Error(text)
			}
		}
	}
}

func TestPlannedRostersBreakOnlyTheLimitsThatTheyOwnUpTo(t *testing.T) {
	feasible := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
		vehicles, areas := "Vehicle,Capacity,Cost per day,Cost per trip,Hours,Hours on end,Garage,Available,Pinned to\n", "Area,Load,Spread,Heaviest trip,Hours,Hours per trip,Usual vehicle,Garage\n"
		for v := range 3 + random.IntN(7) {
			vehicles += fmt.Sprintf("V%d,%d,%d,%d,%d,%d,%s,%s,%s\n", v, 3+random.IntN(7), random.IntN(50), random.IntN(9), random.IntN(340), random.IntN(14),
				pick("W", "W", "W", "E"), pick("", "", "", "", "no"), pick("", "", "", "", "", "", "A0", "A1", "reserve"))
		}
		hasUsual := random.IntN(2) == 0
		for a := range 1 + random.IntN(4) {
			areas += fmt.Sprintf("A%d,%d,2,%s,3,%s,%s,%s\n", a, 2+random.IntN(18), pick("", "5"), pick("", "1"), map[bool]string{true: fmt.Sprint("V", a)}[hasUsual], pick("", "W"))
		}
		limits := map[string]string{"max_hours_on_end": "12", "max_reserve": pick("", "3", "100%"), "min_load": pick("", "", "20"), "max_load": pick("", "", "25")}
		day := dayOf(t, limits, vehicles, areas, "Crew,Preferred areas,Available,Pinned to\nX,A1,,"+pick("", "A0")+"\nY,A1;A0,"+pick("", "no")+"\nZ\n")
		r := day.Plan()
		faults := Judge(day, r)
		isLimit := func(f model.Fault) bool {
			return slices.Contains([]string{"reserve", "capacity", "unserved"}, strings.TrimPrefix(f.Code, "roster_fault_"))
		}
		if r.Feasible {
			feasible++
		}
		if r.Feasible != (faults == nil) || len(slices.DeleteFunc(slices.Clone(faults), isLimit)) > 0 {
			t.Fatalf("seed %d: %v\n%v\n%s%s%v", seed, faults, r.Warnings, vehicles, areas, limits)
		}
	}
	if feasible < 300 {
		t.Errorf("only %d rosters were feasible", feasible)
	}
}
