//go:build unix

package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const quickly = " --iterations 20 --workers 1"

// enterOffice makes a small input for every job, and gives each command that writes, up to its output.
func enterOffice(t *testing.T) (commands map[string]string) {
	t.Helper()
	const town = `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"name":"Main"},"geometry":{"type":"LineString","coordinates":[[10,50],[10.01,50]]}},
		{"type":"Feature","properties":{"kind":"school","id":"S","start":"08:00","end":"14:00"},"geometry":{"type":"Point","coordinates":[10.001,50]}},
		{"type":"Feature","properties":{"kind":"pupil","id":"P"},"geometry":{"type":"Point","coordinates":[10.009,50]}},
		{"type":"Feature","properties":{"kind":"zone","id":"Z"},"geometry":{"type":"Polygon","coordinates":[[[9.99,49.99],[10.02,49.99],[10.02,50.01],[9.99,50.01],[9.99,49.99]]]}}]}`
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"town.geojson": town, "two.vrp": twoCustomers, "routes.csv": "bus,order,pupil\nbus#1,1,P\n",
		"fleet.csv": "Vehicle,Capacity,Cost\nT1,8,400\nT2,8,400\n", "areas.csv": "Area,Load\nNorth,5\n",
		"trips.csv": "trip,line,from,depart,to,arrive\nt,1,a,07:00,a,07:30\n", "deadheads.csv": "from,to,minutes\ngarage,a,5\na,garage,5\n",
	} {
		must(t, os.WriteFile(name, []byte(text), 0o644))
	}
	expect(t, 0, "", "plan town.geojson -o plan.geojson"+quickly)
	// The last file of each is the input that a test tries to replace.
	return map[string]string{
		"plan": "plan" + quickly + " town.geojson -o", "from": "plan" + quickly + " town.geojson --from routes.csv -o",
		"bells": "bells" + quickly + " town.geojson -o", "collect": "collect" + quickly + " town.geojson -o",
		"solve": "solve" + quickly + " two.vrp -o", "lp": "solve two.vrp --lp", "inspect": "inspect town.geojson -o",
		"check": "check plan.geojson town.geojson -o", "compare": "compare plan.geojson plan.geojson town.geojson -o",
		"export": "export --format csv plan.geojson town.geojson -o", "blocks": "blocks deadheads.csv trips.csv -o",
		"roster": "roster fleet.csv -o", "close": "roster fleet.csv areas.csv --close",
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func TestNoCommandReplacesAnInput(t *testing.T) {
	for name, command := range enterOffice(t) {
		words := strings.Fields(command)
		input := words[len(words)-2]
		before := contents(input)
		absolute, _ := filepath.Abs(input)
		must(t, os.Symlink(input, name+".soft"))
		must(t, os.Link(input, name+".hard"))
		for _, spelling := range []string{input, "./" + input, absolute, name + ".soft", name + ".hard"} {
			expect(t, 1, "overwrite this input", command+" "+spelling)
		}
		if contents(input) != before {
			t.Errorf("%s replaced %s", name, input)
		}
	}
	must(t, os.Mkdir("park", 0o755))
	must(t, os.WriteFile("park/Stops.txt", []byte("ID"), 0o644))
	expect(t, 1, "overwrite this input", "solve park -o park/Stops.txt")
	must(t, os.Symlink(".", "here"))
	here, _ := os.Getwd()
	expect(t, 2, "--close", "roster fleet.csv -o new.csv --close here/new.csv")
	expect(t, 2, "--feed", "blocks trips.csv deadheads.csv -o new.csv --feed "+here+"/new.csv")
}

func TestAPlanMayBeUpdatedInPlace(t *testing.T) {
	enterOffice(t)
	before := contents("plan.geojson")
	expect(t, 0, "", "plan town.geojson --set stop_s=90 --from plan.geojson -o ./plan.geojson"+quickly)
	if after := contents("plan.geojson"); after == before || !strings.Contains(after, `"schoolrun"`) {
		t.Errorf("not updated: %s", after)
	}
}

func TestNoFormReplacesAFilledOne(t *testing.T) {
	enterOffice(t)
	for i, command := range []string{"template pupil -o %d.csv", "template -o %d.xlsx", "roster --example -o %d.csv", "roster --example -o %d.xlsx"} {
		command = fmt.Sprintf(command, i)
		file := command[strings.LastIndex(command, " ")+1:]
		expect(t, 0, "", command)
		expect(t, 0, "", command)
		filled := contents(file) + "P1"
		must(t, os.WriteFile(file, []byte(filled), 0o644))
		if expect(t, 1, file+": This file may have been filled in", command); contents(file) != filled {
			t.Errorf("%s replaced the file", command)
		}
	}
}

// fullDisk, in the environment, makes the test binary a program that can write only 10 bytes to a file.
const fullDisk = "SCHOOLRUN_TEST_FULL_DISK"

func TestMain(m *testing.M) {
	if os.Getenv(fullDisk) != "" && syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 10, Max: 10}) == nil {
		got := runIn(context.Background(), nil, os.Args[1:]...)
		fmt.Print(got.stderr)
		os.Exit(got.status)
	}
	m.Run()
}

func TestAFailedWriteLeavesTheOlderFileWhole(t *testing.T) {
	commands := enterOffice(t)
	must(t, os.Mkdir("out", 0o755))
	program, err := os.Executable()
	must(t, err)
	t.Setenv(fullDisk, "yes")
	onAFullDisk := func(line string) {
		said, err := exec.Command(program, strings.Fields(line)...).CombinedOutput()
		left, _ := os.ReadDir("out")
		if err == nil || !strings.Contains(string(said), "too large") || len(left) != 1 || contents("out/drivers.html") != "older" {
			t.Errorf("%s: %v, %s, left %v", line, err, said, left)
		}
	}
	must(t, os.WriteFile("out/drivers.html", []byte("older"), 0o644))
	for _, command := range commands {
		onAFullDisk(command + " out/drivers.html")
		onAFullDisk(command + " out/new")
	}
	onAFullDisk("handouts plan.geojson town.geojson -o out")
	onAFullDisk("template -o out/new.csv")
}

func TestAFolderThatCannotBeWrittenIsReportedFirst(t *testing.T) {
	commands := enterOffice(t)
	must(t, os.Mkdir("read-only", 0o555))
	folders := []string{"two.vrp"}
	// Root may write anywhere.
	if os.Geteuid() != 0 {
		folders = append(folders, "read-only")
	}
	refused := func(line, folder string) {
		if got := expect(t, 1, folder, line); got.stdout != "" || strings.Contains(got.stderr, "iterations") {
			t.Errorf("%s: told only afterwards: %+v", line, got)
		}
	}
	for _, command := range commands {
		for _, folder := range append(folders, "missing") {
			refused(command+" "+folder+"/result", folder)
		}
	}
	for _, folder := range folders {
		refused("bells town.geojson"+quickly+" --plans "+folder+"/new/plans", folder)
		refused("handouts plan.geojson town.geojson -o "+folder, folder)
	}
}

func TestWritingKeepsLinksModesAndStreams(t *testing.T) {
	enterOffice(t)
	const inspect = "inspect two.vrp -o "
	want := expect(t, 0, "", inspect+"-").stdout
	defer syscall.Umask(syscall.Umask(0o027))
	must(t, os.Mkdir("out", 0o755))
	must(t, os.Symlink("../linked", "out/link"))
	for _, mode := range []os.FileMode{0o640, 0o600, 0o664} {
		// The first time, the link leads to no file yet.
		_ = os.Chmod("linked", mode)
		expect(t, 0, "", inspect+"out/link")
		link, _ := os.Readlink("out/link")
		if info, err := os.Stat("linked"); err != nil || info.Mode() != mode || link == "" || contents("linked") != want {
			t.Errorf("with mode %v: %v, %+v, link %q", mode, err, info, link)
		}
	}

	expect(t, 0, "", inspect+os.DevNull)
	log, err := os.Create("log")
	must(t, err)
	defer log.Close()
	fmt.Fprint(log, "before\n")
	expect(t, 0, "", fmt.Sprint(inspect, "/dev/fd/", log.Fd()))
	_, _ = log.Seek(0, io.SeekStart)
	if got, _ := io.ReadAll(log); string(got) != "before\n"+want {
		t.Errorf("an open file got %q", got)
	}
}
