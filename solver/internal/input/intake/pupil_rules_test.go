package intake_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const gradedSchools = "id,name,start,end,lon,lat,Grades\nE,Elm School,8:00,15:00,10.005,50,K-5\nH,Hill High,8:00,15:00,10.006,50,9-12\n"

// graded puts each pupil's row at one home, and writes the problems as "code@row".
func graded(t *testing.T, settings map[string]string, rows []string, more ...*intake.Parsed) (*locality.District, string) {
	t.Helper()
	list := rows[0] + ",lon,lat\n" + strings.Join(rows[1:], ",10.002,50\n") + ",10.002,50\n"
	d, problems := combine(t, append(more, parse("streets.geojson", oakStreet), parse("schools.csv", gradedSchools), parse("pupils.csv", list)), settings)
	for i := range problems {
		problems[i].Feature = problems[i].Row
	}
	return d, outline(problems)
}

func each[T any](d *locality.District, of func(*model.Pupil) T) (all []T) {
	for i := range d.Pupils {
		all = append(all, of(&d.Pupils[i]))
	}
	return all
}

func TestOfficesColumns(t *testing.T) {
	buses := parse("buses.csv", "Bus,Year,Capacity,HS Capacity,Aide,lon,lat\n1,2014,71,48,Pat,10,50\n2,2015,71,,Y,10,50\n3,2016,71,,no,10,50\n")
	for _, header := range []string{
		"id,School,Grade_Level,Must Be Met,Bus aide,Aide,Not before,Door to door",
		"id,Escola,Ano,Entregar ao responsável,Precisa de monitor,Monitor,Não antes de,Porta a porta",
	} {
		d, problems := graded(t, nil, []string{header, "a,E,K,Y,x,,7:50 AM,yes", "b,H,,,,yes,,", "c,H,8,,,,,"}, buses)
		requireEqual(t, problems, "")
		requireEqual(t, each(d, func(p *model.Pupil) string {
			return fmt.Sprint(p.Grade, "|", p.HighSchool, p.MustBeMet, p.NeedsAide, p.Attendant, p.NotBefore, d.Rules.WalkLimitM(p), len(p.Extra))
		}), []string{"K|false true true false 07:50:00 0 0", "|true false false true 00:00:00 400 0", "8|false false false false 00:00:00 400 0"})
		requireEqual(t, []any{d.Buses[0].OlderSeats, d.Buses[0].Aide, d.Buses[1].Aide, d.Buses[2].Aide}, []any{48, "Pat", model.UnnamedAide, ""})
		requireEqual(t, d.Grades, []string{"K", "8", "9-12"})
	}
	_, problems := graded(t, nil, []string{"id,school", "a,E"}, parse("buses.csv", "Bus,Capacity,HS Capacity,lon,lat\n1,48,71,10,50\n"))
	requireEqual(t, problems, "!older_seats_too_many@2")
}

func TestAGradeIsDoubtedOnlyIfItMatters(t *testing.T) {
	rows := []string{"id,school,grade", "a,E,1", "b,E,UG"}
	for setting, want := range map[string]string{"max_walk_m": "", "max_walk_m@E": "", "max_walk_m@K-2": "grade_unreadable@3"} {
		_, problems := graded(t, pairs(setting, "200"), rows)
		requireEqual(t, problems, want)
	}
}

func TestPupilsAreKeptApartBothWays(t *testing.T) {
	d, problems := graded(t, nil, []string{
		"id,name,school,Do not seat with", `1,Ana Lima,E,"Dias, Bia; 003"`, "2,Bia Dias,E,", `3,Caio Reis,E,"Ana Lima and Bia Dias, Nobody"`,
		"4,Duda Paz,E,", "5,Duda Paz,E,", "6,Eva Luz,E,duda paz",
	})
	requireEqual(t, problems, "apart_unknown@4 apart_ambiguous@7")
	requireEqual(t, each(d, func(p *model.Pupil) string { return fmt.Sprint(p.ApartFrom, p.ApartUnknown) }),
		[]string{"[2 3] []", "[1 3] []", "[1 2] [Nobody]", "[6] []", "[6] []", "[4 5] []"})
}

var sixPupils = []string{"id,school,grade,walk", "a,E,K,", "b,E,1,", "c,E,1,50", "d,E,5,", "e,H,9,", "f,H,,"}

func TestTheNarrowestRuleHolds(t *testing.T) {
	for want, settings := range map[string]map[string]string{
		"[200 200 50 400 400 400]": pairs("max_walk_m@K-2", "200"),
		"[400 400 50 400 900 900]": pairs("max_walk_m@9-12", "900"),
		"[100 200 50 300 500 500]": pairs("max_walk_m", "500", "max_walk_m@elm school", "300", "max_walk_m@K,1", "200", "max_walk_m@K", "100"),
		"[300 300 50 300 700 600]": pairs("max_walk_m@K-12", "600", "max_walk_m@E", "300", "max_walk_m@9th", "700"),
	} {
		d, problems := graded(t, settings, sixPupils)
		requireEqual(t, fmt.Sprint(each(d, d.Rules.WalkLimitM), problems), want)
	}
	d, _ := graded(t, pairs("kerb@Year 1-3", "yes", "earliest_pickup", "6:45", "earliest_pickup@H", "none"), sixPupils)
	requireEqual(t, each(d, d.Rules.MayNotCross), []bool{false, true, true, false, false, false})
	requireEqual(t, each(d, d.Rules.PickupFrom)[3:5], []model.Clock{6*3600 + 45*60, 0})
	requireEqual(t, d.ScopedRules, []locality.ScopedRule{
		{Key: "earliest_pickup@H", Rule: "earliest_pickup", Scope: "H", School: "H", Value: "none", Pupils: 2},
		{Key: "kerb@Year 1-3", Rule: "kerb", Scope: "Year 1-3", Value: "true", Pupils: 2},
	})
	if p := d.Pupils; p[1].Kerb || p[1].Rules != p[2].Rules || p[0].Rules != nil {
		t.Errorf("rules should be shared, and leave the pupils' own values alone: %+v", p)
	}
}

func TestAFilesRuleForSomeCanBeCancelled(t *testing.T) {
	file := parse("rules.json", `{"type":"FeatureCollection","features":[],"schoolrun":{"settings":{"seat_share@9-12":1.5}}}`)
	d, _ := graded(t, nil, sixPupils, file)
	requireEqual(t, each(d, d.Rules.SeatSixths), []int{6, 6, 6, 6, 9, 9})
	d, _ = graded(t, pairs("seat_share@9-12", ""), sixPupils, file)
	requireEqual(t, each(d, d.Rules.SeatSixths), []int{6, 6, 6, 6, 6, 6})
}

func TestEverySetOfRulesCanBeStartedFrom(t *testing.T) {
	rows := []string{"id,school,grade", "a,E,K", "b,E,3", "c,H,11"}
	for _, set := range intake.RuleSets {
		copied := map[string]string{"start_from": ""}
		for _, rule := range set.Settings() {
			copied[rule[0]] = rule[1]
		}
		want, _ := graded(t, copied, rows)
		d, problems := graded(t, pairs("start_from", set.Name), rows)
		d.Rules.StartFrom = ""
		requireEqual(t, []any{d.Rules, d.ScopedRules, problems, d.Rules.SlowDayIsRule}, []any{want.Rules, want.ScopedRules, "", false})
	}
	d, _ := graded(t, pairs("start_from", "us_district", "max_walk_m", "600", "max_ride_min@PK-5", ""), rows)
	requireEqual(t, []any{each(d, d.Rules.WalkLimitM), each(d, d.Rules.RideLimitS)}, []any{[]float64{402.34, 402.34, 600}, []int{3600, 3600, 3600}})
}

func TestBadRulesForSome(t *testing.T) {
	numbered := parse("more.csv", "id,name,start,end,lon,lat\n1,First,8:00,15:00,10.005,50\n")
	for setting, want := range map[string]string{
		"stop_s@K=5": "!scope_not_allowed", "walk@K=5": "!scope_not_allowed", "kerb@Oak=yes": "!scope_unknown", "kerb@=yes": "!scope_unknown",
		"kerb@K=maybe": "!expected_true_or_false", "kerb@6-8=yes": "scope_empty", "kerb@1=yes": "scope_ambiguous",
		"kerb@school 1=yes": "", "kerb@grade 1=yes": "",
	} {
		key, value, _ := strings.Cut(setting, "=")
		_, problems := graded(t, pairs(key, value), append(sixPupils[:7:7], "g,1,2,"), numbered)
		requireEqual(t, setting+" "+problems, setting+" "+want)
	}
}
