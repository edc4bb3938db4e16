package instance

import (
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/schoolrun/internal/shareddata"
)

func readShared(t *testing.T, path string) *Instance {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(path, "*.txt"))
	if paths == nil {
		paths = []string{path}
	}
	var files []File
	for _, name := range paths {
		data, err := os.ReadFile(name)
		if err != nil || !Sniff(name, data) {
			t.Fatalf("%s is not recognised: %v", name, err)
		}
		files = append(files, File{Name: name, Data: data})
	}
	in, problems := Read(files, Options{})
	if problems != nil {
		t.Fatalf("refused: %+v", problems)
	}
	return in
}

func TestEveryPublishedSetIsReadUnderItsOwnRules(t *testing.T) {
	root := shareddata.Path(t, "benchmarks")
	for pattern, want := range map[string]struct {
		kind    Kind
		rounded bool
	}{
		"cvrp-x/*.vrp":             {Capacitated, true},
		"cvrp-belgium/*.vrp":       {Capacitated, true},
		"cvrp-cmt/*.vrp":           {Capacitated, false},
		"cvrp-cmt/orlib/*.txt":     {Capacitated, false},
		"hfvrp/*.txt":              {Capacitated, false},
		"mdvrp/*.txt":              {Capacitated, false},
		"sbrp-schittekat/*.xpress": {StopSelection, false},
		"sbrp-park/*B0?":           {ManySchools, false},
	} {
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		if paths == nil {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			in := readShared(t, path)
			if in.Kind != want.kind || in.Rounded != want.rounded || !strings.HasPrefix(filepath.Base(path), in.Name) {
				t.Errorf("%s: %s, %s, rounded %v", path, in.Name, in.Kind, in.Rounded)
			}
		}
	}
}

func TestBothFormsOfChristofidesAgree(t *testing.T) {
	newer := readShared(t, shareddata.Path(t, "benchmarks/cvrp-cmt/CMT1.vrp"))
	older := readShared(t, shareddata.Path(t, "benchmarks/cvrp-cmt/orlib/vrpnc1.txt"))
	if !slices.Equal(newer.Nodes, older.Nodes) || !slices.Equal(newer.Fleet, older.Fleet) {
		t.Error("the two forms differ")
	}
}

// merged joins each route to the one before, or each bus to one before, wherever that breaks no
// rule. It also returns the last such attempt that did break one.
func merged(in *Instance) (sound, broken *Solution) {
	sound = oneRouteEach(in)
	for i := 1; i < min(len(sound.Routes), 150); i++ {
		attempt := &Solution{Routes: slices.Clone(sound.Routes), StopOf: sound.StopOf, Buses: slices.Clone(sound.Buses)}
		if in.Kind == ManySchools && i%2 == 0 {
			attempt.Buses[i], attempt.Buses[i-1] = slices.Concat(sound.Buses[i-1], sound.Buses[i]), nil
		} else {
			attempt.Routes[i].Nodes, attempt.Routes[i-1].Nodes = slices.Concat(sound.Routes[i-1].Nodes, sound.Routes[i].Nodes), nil
		}
		if _, faults := Verify(in, attempt); faults == nil {
			sound = attempt
		} else {
			broken = attempt
		}
	}
	return sound, broken
}

func TestVerifyAgreesWithTheIndependentScript(t *testing.T) {
	script := shareddata.Tool(t, "verify_solution.py")
	for _, name := range []string{
		"cvrp-x/X-n101-k25.vrp", "cvrp-cmt/CMT6.vrp", "sbrp-schittekat/inst9-4s5-50-c25-w5.xpress", "sbrp-park/RSRB01",
	} {
		path := shareddata.Path(t, "benchmarks/"+name)
		in := readShared(t, path)
		sound, broken := merged(in)
		for _, solution := range []*Solution{sound, broken} {
			file := filepath.Join(t.TempDir(), "a.sol")
			if err := os.WriteFile(file, []byte(Format(in, solution)), 0o600); err != nil {
				t.Fatal(err)
			}
			output, err := exec.CommandContext(t.Context(), "python3", script, path, file).CombinedOutput()
			if errors.Is(err, exec.ErrNotFound) {
				t.Skip("python3 is not installed")
			}
			theirs, _ := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
			ours, faults := Verify(in, solution)
			if solution == sound && (faults != nil || math.Abs(ours-theirs) > 0.006) ||
				solution == broken && !strings.HasPrefix(string(output), "broken rule") {
				t.Errorf("%s: cost %v and faults %v, but the script says %s", name, ours, faults, output)
			}
		}
	}
}
