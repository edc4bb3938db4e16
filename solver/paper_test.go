package solver_test

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

var tagsAndSpaces = regexp.MustCompile(`(<[^>]*>|[\s\x{a0}])+`)

func printed(t *testing.T, session *solver.Session, request props) string {
	t.Helper()
	_, file := ask[props](t, session, "handout", asJSON(request), nil)
	_, body, _ := strings.Cut(string(file), "<main>")
	return html.UnescapeString(tagsAndSpaces.ReplaceAllString(body, " "))
}

func expectInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest, found := text, false
	for _, part := range parts {
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing or out of order in:\n%s", part, text)
		}
	}
}

func hhmm(time model.Clock) string { return time.String()[:5] }

func TestEveryTimeAndTotalOnPaperIsThePlans(t *testing.T) {
	s := newScene("periods", bothWays, "max_walk_m", "150").grid(8, 4).school("S", 100, -5).buses("B", 4, 9)
	for i := range 24 {
		s.pupil(fmt.Sprintf("p%02d", i), float64(130+61*i), float64(200*(i%5)+10))
	}
	plan, session := s.planForAll(t), s.session(t)
	sheet := func(kind, key, id string) string {
		return printed(t, session, props{"plan": plan.Plan, "kind": kind, key: id})
	}
	schools := sheet("schools", "school", "S")
	for _, run := range plan.Runs {
		first, last := run.Visits[0], run.Visits[len(run.Visits)-1]
		from, atSchool, pupils := first.Arrive, last.Arrive, len(last.Alight)
		if run.Period == model.Afternoon {
			from, atSchool, pupils = first.Depart, first.Depart, len(first.Board)
		}
		times := hhmm(from) + "–" + hhmm(last.Arrive)
		list := []string{"Run " + run.ID + " · " + times, "Set off at " + hhmm(run.Start)}
		for _, visit := range run.Visits {
			if visit.Place == "S" {
				list = append(list, hhmm(atSchool)+" · S", fmt.Sprint(pupils, " get"))
				continue
			}
			list = append(list, hhmm(visit.Arrive)+" · ")
			for _, id := range append(visit.Board, visit.Alight...) {
				expectInOrder(t, sheet("families", "pupil", id), run.Bus+" "+hhmm(visit.Arrive), hhmm(atSchool))
			}
		}
		drivers, km := sheet("drivers", "bus", run.Bus), strings.TrimSuffix(fmt.Sprintf("%.1f", run.Km), ".0")
		expectInOrder(t, drivers, run.ID+" "+times, fmt.Sprintf(" S %d %d %s km", len(run.Visits)-1, pupils, km))
		expectInOrder(t, drivers, list...)
		expectInOrder(t, sheet("phones", "bus", run.Bus), append([]string{"Run " + run.ID + " · " + times}, list[1:]...)...)
		expectInOrder(t, schools, fmt.Sprintf("%s %s %s %d 0", hhmm(atSchool), run.Bus, run.ID, pupils))
	}
}

func TestSheetsShowPlacesDaysAndOtherBells(t *testing.T) {
	daycare := at(2410, 10)
	s := newScene("periods", bothWays, "valid_from", "2027-03-01", "last_day", "2027-03-31").grid(15, 1).buses("B", 1, 9).
		school("S", 100, -5, props{"wed_end": "12:00"}).pupil("Ana", 1010, 10).
		pupil("Bo", 1610, 10, props{"afternoon_name": "Acorns", "afternoon_lon": daycare[0], "afternoon_lat": daycare[1], "afternoon_days": "tue,thu"})
	plan, session := s.planForAll(t), s.session(t)
	home, _ := plan.alighting("Bo")
	away, _ := plan.alighting("Bo@afternoon")
	usual, wednesday := hhmm(home.Arrive), hhmm(home.Arrive-2*3600)
	drivers := printed(t, session, props{"plan": plan.Plan, "kind": "drivers"})
	expectInOrder(t, drivers, "Up to 3 get on", usual+" (Wed "+wednesday+")", "only Mon, Wed, Fri", "Bo only Mon, Wed, Fri")
	expectInOrder(t, drivers, hhmm(away.Arrive)+" · ", "only Tue, Thu", "Bo only Tue, Thu Acorns")
	expectInOrder(t, printed(t, session, props{"plan": plan.Plan, "kind": "families", "pupil": "Bo"}),
		"only Mon, Fri B#1 "+usual+" Home", "only Wed B#1 "+wednesday+" Home", "only Tue, Thu B#1 "+hhmm(away.Arrive)+" Acorns")
	expectInOrder(t, printed(t, session, props{"plan": plan.Plan, "kind": "schools"}), "14:00 (Wed 12:00)", "Departures · Wed")
	expectInOrder(t, printed(t, session, props{"plan": plan.Plan, "kind": "drivers", "on": props{"day": "wed"}}), ") · Wed From", wednesday+" · ")
	there, _ := plan.boarding("Ana")
	expectInOrder(t, printed(t, session, props{"plan": plan.Plan, "kind": "families", "pupil": "Ana", "changed": true, "on": props{"delay_min": "60"}}),
		"School starts 60 min late", hhmm(there.Arrive+3600)+" was "+hhmm(there.Arrive))
	_, calendar := ask[props](t, session, "handout", asJSON(props{"plan": plan.Plan, "kind": "calendars", "pupil": "Bo"}), nil)
	expectInOrder(t, string(calendar), "BYDAY=MO,TU,WE,TH,FR;", "BYDAY=MO,FR;", "DTSTART:20270303T12", "BYDAY=WE;UNTIL=20270331", "BYDAY=TU,TH;")
}

func TestFamiliesAreToldOfOneWeekdaysBell(t *testing.T) {
	town := func(bells props) *scene {
		return newScene("periods", bothWays).grid(15, 1).buses("B", 1, 9).school("S", 100, -5, bells).
			pupil("Ana", 1010, 10).pupil("Bo", 1610, 10, props{"days": "mon,tue"})
	}
	plan, known := town(props{"wed_end": "12:00"}).planForAll(t).Plan, props{"S": []props{{"day": "wed", "end_s": 12 * 3600}}}
	for end, want := range map[string]string{"12:00": "", "11:30": "Wed: school now ends at 11:30, not 12:00.", "": "Wed: school now ends at 14:00, not 12:00."} {
		session := town(props{"wed_end": end}).session(t)
		told, _ := ask[struct{ Households int }](t, session, "families_to_tell", asJSON(props{"plan": plan, "published": plan, "day_bells": known}), nil)
		if told.Households != min(len(want), 1) {
			t.Errorf("ending at %q, %d families are to be told", end, told.Households)
		}
		notices := printed(t, session, props{"plan": plan, "kind": "families", "published": []props{{"plan": plan, "day_bells": known}}})
		if strings.Count(notices, "have changed") != told.Households || !strings.Contains(notices, want) || strings.Contains(notices, "Version 2") != (want != "") {
			t.Errorf("ending at %q, the notices say:\n%s", end, notices)
		}
	}
}
