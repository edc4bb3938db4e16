package handout_test

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// oneRound has a truck that passes into Oak Lane, collects there and in Mill Road, and unloads.
func oneRound() handout.Rounds {
	clock := model.Clock(7 * 3600)
	do := func(action, name, side string, kg float64, line ...orb.Point) model.Stretch {
		clock += 300
		return model.Stretch{
			Action: action, Name: name, Side: side, Line: line, Start: clock - 300, End: clock,
			Metres: geo.Length(orb.LineString(line)), Load: model.Load{Kg: kg},
		}
	}
	totals := model.RoundTotals{Km: 1.4, CollectKm: 0.7, Tonnes: 0.39, LowTonnes: 0.3, HighTonnes: 0.5, Seconds: 2100, TonnesPerKmHour: 0.478}
	trip := model.RoundTrip{Totals: totals, Stretches: []model.Stretch{
		do(model.StretchPass, "Oak Lane", "", 0, at(0, 0), at(100, 0)),
		do(model.StretchCollect, "Oak Lane", "both", 100, at(100, 0), at(300, 0)),
		do(model.StretchCollect, "Oak Lane", "both", 100, at(300, 0), at(500, 0)),
		do(model.StretchCollect, "Mill Road", "right", 150, at(500, 0), at(500, 300)),
		do(model.StretchPark, "<b>Steps</b>", "", 40, at(500, 300)),
		do(model.StretchPass, "Mill Road", "", 0, at(500, 300), at(500, 900)),
		do(model.StretchUnload, "Tip", "", 390, at(500, 900)),
	}}
	trip.Stretches[4].Task, trip.Stretches[4].WalkM = "lane", 80
	return handout.Rounds{
		Plan:  &model.CollectionPlan{Rounds: []model.Round{{Truck: "T#1", Trips: []model.RoundTrip{trip}, Totals: totals}}},
		Tasks: []model.Task{{ID: "lane", Lines: orb.MultiLineString{{at(500, 300), at(580, 300)}}}},
	}
}

func depotOf(rounds handout.Rounds, style paper.Style) *handout.Depot {
	return handout.NewDepot(style, &newTown().district, rounds, false)
}

// rowsOf gives the text of each row of a document's tables, with single spaces.
func rowsOf(document *paper.Document) (rows []string) {
	for _, row := range regexp.MustCompile(`<tr><td.*?</tr>`).FindAllString(string(document.Bytes()), -1) {
		rows = append(rows, strings.Join(strings.Fields(html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(row, " "))), " "))
	}
	return rows
}

func TestADriverIsToldWhereToCollectPassParkAndUnload(t *testing.T) {
	sheet := depotOf(oneRound(), paper.Style{}).Drivers(handout.Only{})
	want := []string{
		"07:00 Head east on Oak Lane Pass 100 m",
		"1 07:05 Carry on along Oak Lane Collect both sides 400 m 200",
		"2 07:15 Turn left into Mill Road Collect right side 300 m 150",
		"3 07:20 <b>Steps</b>: 80 m on foot Park 40",
		"07:25 Carry on along Mill Road Pass 600 m",
		"07:30 Tip Unload 390",
	}
	if got := rowsOf(sheet); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	for _, part := range []string{"1.4\u00a0km", "35\u00a0min", "0.39\u00a0t (0.3–0.5)", "0.478 t per km-hour"} {
		if !strings.Contains(string(sheet.Bytes()), part) {
			t.Errorf("the sheet lacks %q", part)
		}
	}
	if inMiles := depotOf(oneRound(), paper.Style{Miles: true}).Drivers(handout.Only{}); !strings.Contains(string(inMiles.Bytes()), "0.769 t per mi-hour") {
		t.Error("the yield is not converted to miles")
	}
}

func TestALongTripIsGivenInPartsThatLoseNoLine(t *testing.T) {
	rounds := oneRound()
	trip := &rounds.Plan.Rounds[0].Trips[0]
	trip.Stretches = slices.Repeat(trip.Stretches[4:5], 130)
	sheet := depotOf(rounds, paper.Style{}).Drivers(handout.Only{})
	if rows := rowsOf(sheet); len(rows) != 130 || !strings.HasPrefix(rows[129], "130 ") || strings.Count(string(sheet.Bytes()), "<figure>") != 3 {
		t.Errorf("got %d rows", len(rows))
	}
}

func TestWhatIsLeftOrBrokenIsOnTheSheetsAndInTheTables(t *testing.T) {
	rounds := oneRound()
	left := model.LeftTask{
		Task:   model.Task{ID: "x", Kind: model.TaskStreet, Name: "=Far Road", Metres: 200, Lines: orb.MultiLineString{{at(500, 0), at(700, 0)}}},
		Reason: model.Message{Code: "why_left"},
	}
	rounds.Plan.Left, rounds.Plan.Summary.ServedShare = []model.LeftTask{left, left}, 0.999
	rounds.Faults = []model.Fault{{Message: model.Message{Code: "what_broke"}, Bus: "T#1", Run: "1"}}
	d := depotOf(rounds, paper.Style{})
	all, own := d.Drivers(handout.Only{}), d.Drivers(handout.Only{Bus: "T#1"})
	if all.Sheets() != 2 || rowsOf(all)[0] != "=Far Road 400 m why_left" || own.Sheets() != 1 || !strings.Contains(string(own.Bytes()), "what_broke") {
		t.Errorf("%d and %d sheets, led by %q", all.Sheets(), own.Sheets(), rowsOf(all)[0])
	}
	if wall := string(d.Wall(handout.Only{}).Bytes()); !strings.Contains(wall, "2 streets or points are left; 99%") || !strings.Contains(wall, "1 rule is broken") {
		t.Error("the wall map hides what is left or broken")
	}
	for name, want := range map[string]string{"streets": `"T#1",1,4,"Collect","Mill Road","right side"`, "trips": "07:00,07:35,35,1.4,0.7,0.39", "left": `"'=Far Road"`, "faults": "what_broke"} {
		if got := string(export.CSV(paper.Style{}, d.Table(name, handout.Only{}))); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", name, want, got)
		}
	}
	if gpx, err := d.GPX(handout.Only{}); err != nil || strings.Count(string(gpx), "<rtept") != 4 || strings.Count(string(gpx), "<trkpt") != 6 {
		t.Errorf("%v\n%s", err, gpx)
	}
}
