package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// namedWard is a grid of three streets each way, with a point on the first.
func namedWard() (w ward) {
	for i, name := range []string{"Oak Street", "Elm Street", "Ash Road"} {
		w = w.street(name, nil, 0, float64(100*i), 100, float64(100*i), 200, float64(100*i))
	}
	for i, name := range []string{"West Avenue", "Middle Avenue", "Harbour Avenue"} {
		w = w.street(name, nil, float64(100*i), 0, float64(100*i), 100, float64(100*i), 200)
	}
	return w.allZoned().place("collection_point", "bin", tagged{"name": "Market"}, 100, -5).place("dump", "tip", tagged{"name": "Old Quarry"}, 200, 205)
}

// accountOf gives each round's work in order, or sorted, as "North: Ash Oak | Elm". A bar is an unloading.
func accountOf(plan *model.CollectionPlan, inOrder bool) string {
	var rounds []string
	for _, round := range plan.Rounds {
		var words []string
		for _, s := range stretchesOf(&model.CollectionPlan{Rounds: []model.Round{round}}, "") {
			if s.Task != "" {
				words = append(words, strings.Fields(s.Name)[0])
			} else if s.Action == model.StretchUnload && inOrder {
				words = append(words, "|")
			}
		}
		if !inOrder {
			slices.Sort(words)
		}
		rounds = append(rounds, round.Truck+": "+strings.Join(words, " "))
	}
	return strings.Join(rounds, "; ")
}

func (w ward) file() string {
	data, _ := json.Marshal(tagged{"type": "FeatureCollection", "features": w})
	return string(data)
}

func TestTodaysRoundsAsOfficesHoldThem(t *testing.T) {
	var mercator []string
	for _, p := range []orb.Point{wardPoint(0, 200), wardPoint(200, 200)} {
		p = project.WGS84.ToMercator(p)
		mercator = append(mercator, fmt.Sprintf("[%f,%f]", p[0], p[1]))
	}
	a, b := wardPoint(0, 103), wardPoint(200, 103)
	for _, c := range []struct {
		name, text, want, problems string
		inOrder                    bool
	}{
		{name: "merged.csv", text: "Refuse rounds\nRound,Street\nN,ASH RD\n,elm st.\nS,Oak\n", want: "N: Ash Ash Elm Elm; S: Market Oak Oak"},
		{name: "listas.csv", text: "Roteiro;Ruas\nN;Ash Road, Elm Street\nS;Oak Street\n", want: "N: Ash Ash Elm Elm; S: Market Oak Oak"},
		{name: "columns.csv", text: "N,S\nAsh Road,Oak Street\nElm Street,\n", want: "N: Ash Ash Elm Elm; S: Market Oak Oak"},
		{name: "corners.csv", text: "Truck,Street,From,To\n1,Elm St,West Ave,Middle Ave\n2,Elm St,,\n2,West Ave between Elm St and Ash Rd,,\n", want: "1: Elm; 2: Elm West"},
		{
			name: "ordered.csv", text: "Route,No.,Street\nA,3,Old Quarry\nA,1,Ash Road\nA,2,Market\nA,4,Elm Street\n",
			want: "A: Ash Ash Market | Elm Elm |", inOrder: true,
		},
		{
			name: "shared.csv", text: "Round,Street\nN,Ash Road\nN,West Avenue\nS,Oak Street\nS,West Avenue\n",
			want: "N: Ash Ash West; S: Market Oak Oak West", problems: "rounds_shared",
		},
		{
			name: "flawed.csv", text: "Round,Street,From,To\nN,Harbor Avenue,,\nN,Nowhere Lane,,\nN,Ash Road,Oak Street,Middle Avenue\n",
			want: "N: Ash Ash Harbour Harbour", problems: "routes_rows_rejected rounds_street_alike@2 rounds_unknown_street@3 rounds_no_corner@4",
		},
		{
			name: "areas.geojson", want: "N: Ash Ash Harbour Middle West; S: Market Oak Oak",
			text: ward{}.with(tagged{"name": "N"}, "Polygon", -9, 130, 209, 130, 209, 209, -9, 209).with(tagged{"name": "S"}, "Polygon", -9, -9, 209, -9, 209, 30, -9, 30).file(),
		},
		{
			name: "track.geojson", text: ward{}.with(tagged{"route": 7}, "LineString", 204, 4, 204, 204, -4, 196, 4, 100, 100, 105).file(),
			want: "7: Harbour Harbour Ash Ash West Elm |", inOrder: true,
		},
		{
			name: "mercator.geojson", want: "1: Ash Ash",
			text: `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3857"}},"features":[{"type":"Feature","properties":{},` +
				`"geometry":{"type":"LineString","coordinates":[` + strings.Join(mercator, ",") + `]}}]}`,
		},
		{
			name: "rounds.kml", want: "Blue: Elm Elm",
			text: fmt.Sprintf(`<kml><Document><Placemark><name>Blue</name><LineString><coordinates>%f,%f %f,%f</coordinates></LineString></Placemark></Document></kml>`, a[0], a[1], b[0], b[1]),
		},
	} {
		result, err := namedWard().session("").Check(solver.File{Name: c.name, Data: []byte(c.text)})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		var problems []string
		for _, p := range result.Warnings {
			problems = append(problems, strings.TrimSuffix(fmt.Sprint(p.Code, "@", p.Row), "@0"))
		}
		if got := accountOf(result.Rounds, c.inOrder); got != c.want || strings.Join(problems, " ") != c.problems || len(result.Faults) > 0 {
			t.Errorf("%s: %s, problems %v, faults %v", c.name, got, problems, result.Faults)
		}
		if left := result.Rounds.Left; left[0].Reason.Code != "rounds_not_today" {
			t.Errorf("%s: left for %v", c.name, left[0].Reason)
		}
	}
	for text, code := range map[string]string{"a,b\n1,2\n": "gives no rounds", "Round,Street\nN,Nowhere\n": "none of the streets"} {
		if _, err := namedWard().session("").Check(solver.File{Name: "bad.csv", Data: []byte(text)}); err == nil || !strings.Contains(err.Error(), code) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestTodaysRoundsGetTheFleetsTrucksAndAreFitted(t *testing.T) {
	s := namedWard().withTrucks("Truck 07", 1, 150).withTrucks("big", 1, 8000).session("")
	table := "Round,Truck,Trip,Street\nN,7,1,Ash Road\nN,7,1,Elm Street\nS,9,1,Oak Street\nW,,1,West Avenue\n"
	answer, err := s.Handle("read_routes", []byte(`{"name":"today.csv"}`), []byte(table))
	var read struct {
		Rounds   *model.CollectionPlan
		NewBuses []model.Edit `json:"new_buses"`
	}
	if err != nil || json.Unmarshal(answer.Body, &read) != nil {
		t.Fatal(err)
	}
	if got := accountOf(read.Rounds, false); got != "Truck 07: Ash Ash Elm Elm; big: Market Oak Oak Oak; W: West West" || len(read.NewBuses) != 2 || read.NewBuses[0].ID != "9" {
		t.Errorf("%s, new trucks %v", got, read.NewBuses)
	}
	if opened := askRounds(t, s, "open_rounds", tagged{"plan": read.Rounds}); !opened.faulted("overload") || !opened.faulted("truck") {
		t.Errorf("faults: %v", opened.Faults)
	}
	fittedWhole(t, s, read.Rounds)
}

func TestAnExportedTableOfStreetsComesBackAsTheSameRounds(t *testing.T) {
	s := busyWard().withTrucks("T", 3, 4000).session("shift_min=80")
	plan := collected(t, s)
	for _, language := range []string{"en", "pt"} {
		body, _ := json.Marshal(tagged{"rounds": plan, "format": "csv", "table": "streets", "language": language})
		exported, err := s.Handle("export", body, nil)
		if err != nil {
			t.Fatal(err)
		}
		read, err := s.Check(solver.File{Name: "streets.csv", Data: exported.Attachment})
		if err != nil || len(read.Warnings)+len(read.Faults) > 0 {
			t.Fatal(err, read.Warnings, read.Faults)
		}
		if !maps.Equal(trucksByTask(read.Rounds), trucksByTask(plan)) || accountOf(read.Rounds, true) != accountOf(plan, true) || read.Cost > plan.Summary.Cost+0.5 {
			t.Errorf("%s: %+v, from %+v", language, read.Rounds.Summary, plan.Summary)
		}
	}
}
