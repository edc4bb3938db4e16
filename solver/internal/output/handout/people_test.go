package handout_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

var all = handout.Only{}

func unixMs(month time.Month, day int) float64 {
	return float64(time.Date(2027, month, day, 12, 0, 0, 0, time.UTC).UnixMilli())
}

func (w *town) issued(published ...handout.Publication) *handout.Office {
	return w.office().Issued(handout.Issue{Published: published, UnixMs: unixMs(time.March, 3)})
}

func joined(files []export.File) (text string) {
	for _, file := range files {
		text += file.Name + "\n" + string(file.Data)
	}
	return text
}

// outputs gives all that goes to one reader or another, by kind.
func outputs(o *handout.Office) map[string]string {
	drivers := o.DriversWith(all, handout.Extras{Contacts: true, Ticks: "2027-03"}).Bytes()
	office, drivers, _ := bytes.Cut(drivers, []byte("</section>"))
	lists, extras, _ := bytes.Cut(drivers, []byte("<h2>Contacts"))
	return map[string]string{
		"office": string(office), "drivers": string(lists), "extras": string(extras), "phones": joined(o.Phones(all)),
		"schools": string(o.Schools(all).Bytes()), "wall": string(o.Wall(all).Bytes()), "families": string(o.Families(all).Bytes()),
		"calendars": joined(o.Calendars(all)), "merge": string(export.CSV(o.Style, o.Table(handout.MailMerge, all))),
	}
}

func TestAlertsAreOnlyForTheDriverAndTheSchool(t *testing.T) {
	w := newTown()
	for i := range w.district.Pupils {
		p := &w.district.Pupils[i]
		p.Alert, p.Equipment, p.MustBeMet, p.Extra = "Epilepsy", "Harness", true, map[string]string{"Class": "4B", "Debt": "owing"}
	}
	w.district.Rules.PrintColumns += ";Class"
	for kind, text := range outputs(w.issued()) {
		for _, part := range []string{`alert">Alert: Epilepsy`, "Epilepsy", "Harness", "Must be met", "Class: 4B"} {
			if strings.Contains(text, part) != slices.Contains([]string{"drivers", "phones", "schools"}, kind) {
				t.Errorf("%s is wrong about %q", kind, part)
			}
		}
		expectNone(t, text, "owing")
	}
	expectInOrder(t, fmt.Sprint(w.office().Table("pupils", all)), "Medical alert", "Epilepsy Harness")
	w.district.Rules.PrintColumns = "equipment"
	expectNone(t, outputs(w.issued())["drivers"], "Epilepsy")
}

func TestEverySheetSaysWhoseItIsAndFromWhen(t *testing.T) {
	w := newTown()
	w.district.Rules.DistrictName, w.district.Rules.DistrictPhone = "Hill District", "555-0100"
	o := w.issued()
	for _, sheet := range slices.Concat(sheets(o.Drivers(all)), sheets(o.Families(all)), sheets(o.Schools(all)), sheets(o.Wall(all))) {
		expectInOrder(t, sheet, "Hill District 555-0100 Version 1 (", "Mon–Fri From 3 March 2027")
	}
	other := newTown().plan
	other.Runs[0].Visits[0].Arrive -= 60
	same, older := handout.Publication{Plan: &w.plan, UnixMs: unixMs(time.February, 1)}, handout.Publication{Plan: &other}
	stale := handout.Publication{Plan: &other, Settings: map[string]string{"valid_from": "2027-01-04"}}
	for name, c := range map[string]struct {
		validFrom string
		published []handout.Publication
		want      []string
	}{
		"as published":         {"", []handout.Publication{{}, older, same}, []string{"Version 3 ", "From 1 February"}},
		"changed since":        {"", []handout.Publication{same, older}, []string{"Version 3 ", "From 3 March"}},
		"with a date":          {"2027-01-04", []handout.Publication{older}, []string{"Version 2 ", "From 4 January"}},
		"with the last's date": {"2027-01-04", []handout.Publication{stale}, []string{"Version 2 ", "From 3 March"}},
	} {
		w.district.Rules.ValidFrom = c.validFrom
		t.Run(name, func(t *testing.T) { expectInOrder(t, sheets(w.issued(c.published...).Wall(all))[0], c.want...) })
	}
}

func TestNoticesOfChangeShowOldBesideNew(t *testing.T) {
	w, before := newTown(), newTown().plan
	before.Runs[0].Visits[1].Arrive, before.Runs[0].Visits[1].At = 7*3600+300, at(500, 0)
	before.Runs[0].Visits[1].Name = "Gil's gate"
	w.district.Rules.NoticeText, w.district.Rules.NoticeTextPT = "Wear a coat.\nBe kind.", "Leve um casaco."
	w.district.Pupils[3].Language, w.district.Pupils[3].Email = "Português (Brasil)", "dora@example.org"
	o := w.issued(handout.Publication{Plan: &before})
	notices := sheets(o.Families(handout.Only{Changed: true}))
	if len(notices) != 2 {
		t.Fatalf("%d notices", len(notices))
	}
	expectInOrder(t, notices[0], "Caio Prado", "have changed", "07:10 was 07:05", "The Pump was ", "Mill Road", "Wear a coat. Be kind.")
	expectInOrder(t, notices[1], "Dora", "Versão 2", "3 de março de 2027", "07:10 era 07:05", "Leve um casaco.")
	expectNone(t, notices[0]+notices[1], "Gil")
	rows := o.Table(handout.MailMerge, handout.Only{Pupils: []string{"007", "010"}}).Rows
	expectInOrder(t, fmt.Sprint(rows), "Ana Lima, Beto Lima", "Bus B1 is at the stop at 07:01, and at school at 07:40.", "en No",
		"dora@example.org", "passa na parada às 07:10", "(era ", "07:05)", "pt Yes", o.Calendars(handout.Only{Pupil: "010"})[0].Name)
}

func TestMessagesAndCalendarsShowOneFamilyEach(t *testing.T) {
	o := newTown().issued()
	families := [][]string{{"Lima", "007", "008"}, {"Prado", "009"}, {"Gonçalves", "010"}, {"Nunes", "011"}, {"Reis", "012"}}
	for i, family := range families {
		only := handout.Only{Pupil: family[1]}
		text := fmt.Sprint(o.Table(handout.MailMerge, only).Rows) + regexp.MustCompile(`UID:.*|\d{8}T\d{6}|\r\n `).ReplaceAllString(joined(o.Calendars(only)), "")
		expectInOrder(t, text, family[0])
		expectNone(t, text, slices.Concat(slices.Concat(families[:i], families[i+1:])...)...)
	}
}

func TestACalendarFollowsTheRFC(t *testing.T) {
	w := townOfOddNames()
	w.district.Pupils[2].Name, w.district.Pupils[2].Days = "Zoë;a,b\\c\r\nEND:VEVENT"+strings.Repeat("ç", 80), []string{"mon", "wed"}
	w.district.Calendar = locality.Calendar{Last: "2027-03-19", Holidays: []locality.Dates{{From: "2027-03-08", To: "2027-03-09"}}}
	text := string(w.issued().Calendars(handout.Only{Pupil: "009"})[0].Data)
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\r\n"), "\r\n") {
		if len(line) > 75 || !utf8.ValidString(line) || strings.ContainsAny(line, "\r\n") {
			t.Errorf("bad line %q", line)
		}
	}
	expectInOrder(t, strings.ReplaceAll(text, "\r\n ", ""), "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:", "UID:", "DTSTAMP:",
		"DTSTART:20270303T071000\r\nDTEND:20270303T074000\r\nRRULE:FREQ=WEEKLY;BYDAY=WE,MO;UNTIL=20270317T071000\r\nEXDATE:20270308T071000\r\nSUMMARY:",
		`Zoë\;a\,b\\c\nEND:VEVENT`+strings.Repeat("ç", 80)+"\r\n", "END:VEVENT\r\nEND:VCALENDAR\r\n")
}

func TestUsersTextStaysTextInEveryOutput(t *testing.T) {
	w := townOfOddNames()
	rules := &w.district.Rules
	rules.DistrictName, rules.DistrictPhone, rules.NoticeText = `"}</style>`+markup, markup, markup
	w.district.Buses[0] = model.Bus{ID: markup, Driver: markup, DriverPhone: markup, Aide: markup, Contractor: formula, Plate: markup}
	w.district.Pupils[0].Alert, w.district.Pupils[0].Equipment, w.district.Pupils[0].Email = markup, markup, formula
	o := w.issued()
	for kind, text := range outputs(o) {
		if kind != "calendars" && kind != "merge" {
			expectNone(t, text, "<img", "<script", `"}</style>`)
		}
	}
	for _, table := range []string{handout.MailMerge, "buses"} {
		text := string(export.CSV(w.style, o.Table(table, all)))
		expectInOrder(t, text, `"'=1+1`)
		expectNone(t, text, `"=`)
	}
	if name := o.Phones(all)[0].Name; name != "Bus-img-src-x-onerror-alert-1.html" {
		t.Errorf("the file is called %s", name)
	}
}

func TestAPhoneSheetHoldsOneBusAndSendsNothing(t *testing.T) {
	w := newTown()
	second := newTown().plan.Runs[0]
	second.ID, second.Bus, second.Visits = "R2", "B2", second.Visits[1:]
	second.Visits[0].Board, second.Visits[1].Alight = []string{"011"}, []string{"011"}
	w.plan.Runs, w.district.Pupils[0].ApartFrom = append(w.plan.Runs, second), []string{"011"}
	files := w.office().Phones(all)
	text := string(files[0].Data)
	expectInOrder(t, text, "default-src 'none'", "form-action 'none'", "Run R1", "Stop 1 of 2", "Head east on Oak Lane", `<input type="checkbox"><span>Ana Lima`, "<svg",
		"Stop 2 of 2", "Caio Prado", "Turn left into Mill Road")
	expectNone(t, text, "Nunes", "Reis", "<script", "<form", "://", "url(", "src=")
	expectNone(t, string(files[1].Data), "Lima", "Prado")
}

func TestARunHasOnePairOfTimesAndADriverPaidHours(t *testing.T) {
	w := newTown()
	w.district.Buses = []model.Bus{{ID: "B1", Driver: "Jo Reed", Contractor: "Reed Coaches"}, {ID: "B9", Status: model.BusSpare}}
	there := &w.plan.Runs[0]
	there.Line = append(there.Line, there.Line[0])
	back := model.Run{ID: "R2", Bus: "B1", Period: model.Afternoon, Start: 14*3600 + 3000, End: 16 * 3600, Line: there.Line, Visits: []model.Visit{
		{Place: "S", Vertex: 4, Arrive: 15 * 3600, Depart: 15*3600 + 300, Board: []string{"009"}},
		{Place: "T", Vertex: 4, Arrive: 15*3600 + 1200, Depart: 15*3600 + 1300, Alight: []string{"009"}},
	}}
	w.plan.Runs = append(w.plan.Runs, back)
	o := w.office()
	expectInOrder(t, sheets(o.Drivers(handout.Only{Bus: "B1"}))[0], "Bus B1 · Jo Reed Reed Coaches", "07:00–16:00", "1 h 52 min paid", "R2 15:05–15:20", "Run R2 · 15:05–15:20")
	expectInOrder(t, string(export.CSV(w.style, o.Table("runs", all))), `"Leaves","Arrives"`, `"R1"`, "07:01,07:40", `"R2"`, "15:05,15:20", `14:50,16:00,"Jo Reed"`)
	expectInOrder(t, string(export.CSV(w.style, o.Table("buses", all))), `"B1",2,07:00,16:00,1.86,1.4,"Bus B1","Jo Reed"`, `"B9",0`, `"Spare"`)
}

func TestAGuessedHomeIsMarkedForItsDriverAndItsFamily(t *testing.T) {
	w := newTown()
	expectNone(t, fmt.Sprint(outputs(w.issued())), "approximate", "exact address")
	p := &w.district.Pupils[0]
	w.district.AddressMatches = []locality.AddressMatch{{Kind: "pupil", ID: p.ID, Guess: &p.Home}}
	texts := outputs(w.issued())
	for kind, part := range map[string]string{"drivers": "Position is approximate", "phones": "Position is approximate", "merge": "exact address"} {
		expectInOrder(t, texts[kind], part)
	}
	if count := strings.Count(texts["families"], "exact address"); count != 1 {
		t.Errorf("%d families are warned", count)
	}
}
