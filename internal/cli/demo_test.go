package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The README's other commands serve the page, build it and test it. The tests of the root package run the first two.
func TestTheCommandsOfTheReadmeRunAsWritten(t *testing.T) {
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	ran := 0
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllSubmatch(readme, -1) {
		for line := range strings.Lines(string(block[1])) {
			line, _, _ = strings.Cut(line, "#")
			line = strings.TrimSpace(line)
			if arguments, isOurs := strings.CutPrefix(line, "go run . "); isOurs {
				expect(t, statusDone, "", arguments)
				ran++
			} else if line != "" && line != "go run ." && line != "go run ./build" && line != "go test ./..." {
				t.Errorf("no test runs %q", line)
			}
		}
	}
	if ran < 2 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestTheDemosFilesServeEveryJobAndSpareChangedOnes(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, statusUsage, "folder", "demo")
	expect(t, statusDone, "", "demo -o a/b")
	t.Chdir("a/b")
	fromFeed := expect(t, statusDone, "loaded streets", "blocks timetable.zip streets.geojson")
	if fromTables := expect(t, statusDone, "from the table", "blocks trips.csv deadheads.csv"); fromTables.stdout != fromFeed.stdout {
		t.Error("the tables and the feed give different blocks")
	}
	expect(t, statusDone, "", "collect streets.geojson collection.geojson --iterations 5 --workers 1")
	expect(t, statusDone, "", "roster fleet.xlsx")
	expect(t, statusDone, "", "demo -o .")

	if err := os.WriteFile("places.geojson", []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := os.Remove("collection.geojson"); err != nil {
		t.Fatal(err)
	}
	expect(t, statusBadInput, "places.geojson", "demo -o .")
	kept, _ := os.ReadFile("places.geojson")
	if _, err := os.Stat("collection.geojson"); err == nil || string(kept) != "mine" {
		t.Errorf("something was written, and places.geojson has %.20q", kept)
	}
	expect(t, statusBadInput, "places.geojson", "demo -o places.geojson")
}

func TestLicences(t *testing.T) {
	if got := expect(t, statusDone, "", "licenses"); !strings.Contains(got.stdout, "github.com/spf13/cobra") {
		t.Errorf("got %.200s", got.stdout)
	}
}

func TestAYearCanBeTriedOnTheDemosFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, statusDone, "", "demo -o .")
	const town, search = " streets.geojson schools.geojson ", " --iterations 300 --workers 1"
	shows := func(got, want string) {
		t.Helper()
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in %.600s", want, got)
		}
	}
	planned := expect(t, statusDone, "Pupils served: 400. Not served: 0.", "plan -o plan.geojson"+town+"pupils.csv"+search)
	if strings.Contains(planned.stderr, "warning") {
		t.Errorf("the office's files are doubted: %s", planned.stderr)
	}
	shows(expect(t, statusDone, "", "bells streets.geojson places.geojson"+search).stdout, "1. Saves")
	shows(expect(t, statusDone, "", "check routes.csv streets.geojson places.geojson").stdout, "Buses: 14. Runs: 56.")
	expect(t, statusDone, "Pupils served: 401. Not served: 0.", "plan --from plan.geojson -o march.geojson"+town+"pupils-march.csv"+search)
	next := expect(t, statusDone, "", "rollover"+town+"pupils.csv").stdout
	shows(next, "Leaves Alderford High School")
	shows(next, "Orchard Primary School")
}
