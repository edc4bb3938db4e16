package instance

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/catalogue"
)

const (
	smallVRPLIB = `NAME : small
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 1 1
4 0 8
DEMAND_SECTION
1 0
2 6
3 4
4 5
DEPOT_SECTION
1
-1
EOF
`
	smallChristofides = "2 10 30 2\n0 0\n3 4 6\n0 8 5\n"
	smallMixedFleet   = "// a comment\n2 2 999999.0 0.0 1 1\n1 6 7 1.0\n1 20 0 2.5\n0 0\n3 4 6\n0 8 5\n"
	smallCordeau      = "2 1 2 2\n0 10\n40 20\n1 3 4 1 6 1 2 1 2\n2 20 8 0 5 1 2 1 2\n3 0 0 0 0 0 0\n4 20 0 0 0 0 0\n"
	smallSchittekat   = "2 3 2 2 1.5\n0 0\n3 4\n0 8\n3 5\n4 4\n0 9\n"
	smallSchools      = "ID\tX\tY\tAMEARLY\tAMLATE\r\nA\t0\t0\t800\t810\r\nB\t8800\t0\t815\t830\r\n"
	smallStops        = "ID\tX_COORD\tY_COORD\tEP_ID\tSTUDENT_COUNT\ns1\t0\t8800\tA\t40\ns2\t0\t4400\tA\t30\ns3\t4400\t0\tB\t10\n"
)

func filesOf(texts ...string) (files []File) {
	for i, text := range texts {
		files = append(files, File{Name: fmt.Sprintf("set/file%d.txt", i), Data: []byte(text)})
	}
	return files
}

func mustRead(t *testing.T, options Options, texts ...string) *Instance {
	t.Helper()
	in, problems := Read(filesOf(texts...), options)
	if problems != nil {
		t.Fatalf("refused: %+v", problems)
	}
	return in
}

// edited is smallVRPLIB with each old text replaced by the new one after it.
func edited(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(smallVRPLIB) }

func explicit(layout, weights string) string {
	return edited("EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT: "+layout,
		"NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 1\n4 0 8", "EDGE_WEIGHT_SECTION\n"+weights)
}

func TestFleetsAndDepots(t *testing.T) {
	twoDepots := "DEPOT_SECTION\n3\n4"
	for name, c := range map[string]struct {
		text    string
		depots  []int
		fleet   []VehicleType
		service float64
	}{
		"vrplib": {smallVRPLIB, []int{0}, []VehicleType{{0, 0, 10, 0, 1, 0}}, 0},
		"limits": {
			edited("CAPACITY : 10", "CAPACITY:10\nVEHICLES: 2\nDISTANCE : 50\nSERVICE_TIME : 3"),
			[]int{0}, []VehicleType{{0, 2, 10, 0, 1, 50}}, 3,
		},
		"other depots": {edited("DEPOT_SECTION\n1", twoDepots), []int{2, 3}, []VehicleType{{2, 0, 10, 0, 1, 0}, {3, 0, 10, 0, 1, 0}}, 0},
		"listed vehicles": {
			edited("DEPOT_SECTION\n1", "VEHICLES: 3\nVEHICLES_DEPOT_SECTION\n1 3\n2 4\n3 3\nCAPACITY_SECTION\n1 7\n2 9\n3 7\n"+twoDepots),
			[]int{2, 3}, []VehicleType{{2, 2, 7, 0, 1, 0}, {3, 1, 9, 0, 1, 0}}, 0,
		},
		"christofides": {smallChristofides, []int{0}, []VehicleType{{0, 0, 10, 0, 1, 30}}, 2},
		"mixed fleet":  {smallMixedFleet, []int{0}, []VehicleType{{0, 1, 6, 7, 1, 0}, {0, 1, 20, 0, 2.5, 0}}, 0},
		"cordeau":      {smallCordeau, []int{0, 3}, []VehicleType{{0, 1, 10, 0, 1, 0}, {3, 1, 20, 0, 1, 40}}, 1},
	} {
		in := mustRead(t, Options{}, c.text)
		if !reflect.DeepEqual(in.Depots, c.depots) || !reflect.DeepEqual(in.Fleet, c.fleet) {
			t.Errorf("%s: depots %v, fleet %v", name, in.Depots, in.Fleet)
		}
		if want := (Node{At: orb.Point{3, 4}, Demand: 6, Service: c.service}); in.Nodes[1] != want {
			t.Errorf("%s: node 1 is %+v", name, in.Nodes[1])
		}
	}
}

func TestMetricsAndRounding(t *testing.T) {
	yes, no := true, false
	decimals := edited("2 3 4", "2 3.0 4.0")
	for name, c := range map[string]struct {
		text  string
		round *bool
		want  float64
	}{
		"integers round":     {smallVRPLIB, nil, 4},
		"unless told not to": {smallVRPLIB, &no, math.Sqrt(13)},
		"decimals do not":    {decimals, nil, math.Sqrt(13)},
		"unless told to":     {decimals, &yes, 4},
		"manhattan":          {edited("EUC_2D", "MAN_2D"), nil, 5},
		"maximum":            {edited("EUC_2D", "MAX_2D"), nil, 3},
		"ceiling":            {edited("EUC_2D", "CEIL_2D", "3 1 1", "3 2 3"), nil, 2},
		"pseudo-Euclidean":   {edited("EUC_2D", "ATT"), nil, 2},
		// The first two cities of TSPLIB's burma14.
		"geographic": {edited("EUC_2D", "GEO", "2 3 4", "2 16.47 96.10", "3 1 1", "3 16.47 94.44"), nil, 153},
	} {
		if got := mustRead(t, Options{Round: c.round}, c.text).Distance(1, 2); got != c.want {
			t.Errorf("%s: distance %v, want %v", name, got, c.want)
		}
	}
}

func TestMatrixLayouts(t *testing.T) {
	want := []float64{0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0}
	for layouts, weights := range map[string]string{
		"FULL_MATRIX":                   "0 1 2 3 1 0\n4 5 2 4 0 6 3 5 6\n0",
		"LOWER_ROW UPPER_COL":           "1\n2 4\n3 5 6",
		"UPPER_ROW LOWER_COL":           "1 2 3 4 5 6",
		"LOWER_DIAG_ROW UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
		"UPPER_DIAG_ROW LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
	} {
		for layout := range strings.FieldsSeq(layouts) {
			if got := mustRead(t, Options{}, explicit(layout, weights)).Matrix; !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %v", layout, got)
			}
		}
	}
	in := mustRead(t, Options{}, explicit("FULL_MATRIX", "9999 1.5 2 3 7 0 4 5 2 4 0 6 3 5 6 0"))
	if in.Distance(0, 1) != 1.5 || in.Distance(1, 0) != 7 || in.Distance(0, 0) != 0 {
		t.Errorf("asymmetric distances are wrong: %v", in.Matrix)
	}
}

func TestMatrixOfARectangleIsDrawnAsOne(t *testing.T) {
	in := mustRead(t, Options{}, explicit("UPPER_ROW", "3 5 4 4 5 3"))
	for a := range in.Nodes {
		for b := range in.Nodes {
			if drawn := Euclidean.Between(in.Nodes[a].At, in.Nodes[b].At); math.Abs(drawn-in.Distance(a, b)) > 1e-6 {
				t.Errorf("%d to %d is drawn %v long, not %v", a, b, drawn, in.Distance(a, b))
			}
		}
	}
}

func TestRefusalsNameRowAndCause(t *testing.T) {
	for _, c := range []struct {
		code  string
		row   int
		texts []string
	}{
		{"instance_unknown_format", 0, []string{"id,lon,lat\n1,2,3\n"}},
		{"instance_one_at_a_time", 0, []string{smallVRPLIB, smallCordeau}},
		{"instance_park_pair", 0, []string{smallStops}},
		{"instance_unsupported", 2, []string{edited("CVRP", "VRPTW")}},
		{"instance_unsupported", 19, []string{edited("EOF", "TIME_WINDOW_SECTION\n1 0 9")}},
		{"instance_unsupported", 4, []string{edited("EUC_2D", "EUC_3D")}},
		{"instance_out_of_range", 3, []string{edited("DIMENSION : 4", "DIMENSION : 4000000000")}},
		{"instance_out_of_range", 13, []string{edited("2 6", "2 -6")}},
		{"instance_not_number", 8, []string{edited("2 3 4", "2 NaN 4")}},
		{"instance_not_whole", 13, []string{edited("2 6", "2 6.5")}},
		{"instance_row_length", 8, []string{edited("2 3 4", "2 3")}},
		{"instance_listed_twice", 9, []string{edited("3 1 1", "2 1 1")}},
		{"instance_section_short", 10, []string{edited("DIMENSION : 4", "DIMENSION : 5")}},
		{"instance_section_short", 8, []string{explicit("LOWER_ROW", "1 2 3")}},
		{"instance_extra_rows", 10, []string{edited("DIMENSION : 4", "DIMENSION : 3")}},
		{"instance_missing", 0, []string{edited("CAPACITY : 10\n", "")}},
		{"instance_missing", 0, []string{edited("DEPOT_SECTION", "VEHICLES: 2\nDEPOT_SECTION\n2")}},
		{"instance_not_depot", 0, []string{edited("EOF", "VEHICLES: 1\nVEHICLES_DEPOT_SECTION\n1 2")}},
		{"instance_ends_early", 4, []string{"3" + smallChristofides[1:]}},
		{"instance_cordeau_type", 1, []string{"6" + smallCordeau[1:]}},
		{"instance_unknown_school", 5, []string{smallSchools, smallStops + "s4 0 0 C 1"}},
		{"instance_bad_bell", 4, []string{smallStops, smallSchools + "C 0 0 875 900"}},
	} {
		in, problems := Read(filesOf(c.texts...), Options{})
		if in != nil || len(problems) != 1 || problems[0].Code != c.code || problems[0].Row != c.row || !problems[0].Fatal {
			t.Errorf("want %s at row %d, got %+v", c.code, c.row, problems)
		} else if text := catalogue.Problem("pt", problems[0]); !catalogue.Has(c.code) || strings.Contains(text, "{") {
			t.Errorf("%s reads %q", c.code, text)
		}
	}
}

func TestSniffLeavesUsersFilesAlone(t *testing.T) {
	for _, text := range []string{"", `{"type": "FeatureCollection"}`, "name,type\nAna,pupil", "name\tschool\nAna\tA", "1,2,3,4\n5,6"} {
		if Sniff("pupils.txt", []byte(text)) {
			t.Errorf("%q was taken for an instance", text)
		}
	}
}

func TestDamagedFilesAreReadWholeOrRefused(t *testing.T) {
	texts := []string{
		smallVRPLIB, explicit("UPPER_ROW", "3 5 4 4 5 3"), smallChristofides, smallMixedFleet, smallCordeau, smallSchittekat, smallStops,
	}
	insertions := []string{"", "\n", " ", "0", "-1", "9e9", "\nDIMENSION: 2\n", "\nVEHICLES: 2\n", "\nCAPACITY_SECTION\n", "\nEOF\n", "\xff"}
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom(texts).Draw(t, "file")
		var others []string
		if text == smallStops {
			others = []string{smallSchools}
		}
		from := rapid.IntRange(0, len(text)).Draw(t, "from")
		to := min(len(text), from+rapid.IntRange(0, 30).Draw(t, "cut"))
		damaged := text[:from] + rapid.SampledFrom(insertions).Draw(t, "insertion") + text[to:]
		in, problems := Read(filesOf(append(others, damaged)...), Options{})
		if (in == nil) == (problems == nil) {
			t.Fatalf("instance %v with problems %v", in, problems)
		}
		if in != nil {
			if cost, _ := Verify(in, oneRouteEach(in)); math.IsNaN(cost) || cost < 0 {
				t.Fatalf("cost %v", cost)
			}
		}
	})
}
