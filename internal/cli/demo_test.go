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
