// Bench measures Schoolrun on benchmark instances and street scenarios, natively or as the released
// WebAssembly in Chromium, alone or beside other solvers; and it measures the page. It trusts no
// solver's own figures: each solution is written out, read back and judged.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"example.com/schoolrun/solver"
)

const usage = `usage: go run ./bench [flags] INSTANCE...
       go run ./bench --collect [flags] STREETS...
       go run ./bench --page [--against DIR] [--visits NAME,...] [--rounds N] [--data DIR] [--out DIR]
       go run ./bench --browsers [--rounds N]

INSTANCE is a benchmark file, a Park folder, a scenario <streets>.<kind>.geojson, or a folder of these.
Timetables are measured on their own: a folder with trips.csv and deadheads.csv, or a GTFS FEED.zip.
`

// settings are the command's flags.
type settings struct {
	target       string
	method       string
	maxRideGiven bool
	seconds      float64
	iterations   int64
	seed         uint64
	seeds        int
	workers      int
	parallel     int
	out          string
	config       solver.Config
	schools      int
	growth       bool
	hgs, vroom   string
	vroomLevel   int
	wasmOpt      bool
	page         bool
	browsers     bool
	against      string
	visits       []string
	rounds       int
	collect      bool
	data         string
	paths        []string
}

func main() {
	flags, err := parseFlags(os.Args[1:], os.Stderr)
	if errors.Is(err, pflag.ErrHelp) {
		return
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "bench: %v\n%s", err, usage)
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err = run(ctx, flags, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseFlags(arguments []string, help io.Writer) (settings, error) {
	var s settings
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() { fmt.Fprintf(help, "%s\n%s", usage, flags.FlagUsages()) }
	flags.StringVar(&s.target, "target", "native", "where to search: native or browser")
	flags.StringVar(&s.method, "method", "", "a published method in place of the default engine")
	flags.Float64Var(&s.seconds, "seconds", solver.DefaultSeconds, "length of each search, reading included")
	flags.Int64Var(&s.iterations, "iterations", 0, "a repeatable budget in place of seconds")
	flags.IntVar(&s.workers, "workers", 1, "cores for each search")
	flags.Uint64Var(&s.seed, "seed", 1, "the first seed")
	flags.IntVar(&s.seeds, "seeds", 1, "number of seeds to try on each instance")
	flags.IntVar(&s.parallel, "parallel", 1, "number of instances to work on at once")
	flags.StringVar(&s.out, "out", "", "folder to write solutions and plans to")
	round := flags.Bool("round", false, "round distances, or not with --round=false; left out, the file decides")
	flags.Float64Var(&s.config.Instance.MaxRideS, "max-ride", 2700, "ride limit of Park's instances, in seconds")
	rules := flags.StringArray("set", nil, "a scenario's rule, as KEY=VALUE")
	flags.IntVar(&s.schools, "schools", 0, "keep only the first N schools of a scenario")
	flags.BoolVar(&s.growth, "growth", false, "compare the first plan for a tenth of a scenario's schools and for all")
	flags.StringVar(&s.hgs, "hgs", "", "path of an HGS-CVRP binary to compare with")
	flags.StringVar(&s.vroom, "vroom", "", "path of a VROOM binary to compare with")
	flags.IntVar(&s.vroomLevel, "vroom-level", 5, "VROOM's exploration level, 0 to 5")
	flags.BoolVar(&s.wasmOpt, "wasm-opt", true, "optimise the solver with wasm-opt, as a release does")
	flags.BoolVar(&s.page, "page", false, "measure the page")
	flags.BoolVar(&s.browsers, "browsers", false, "time the page's first live plan in Chromium, Firefox and WebKit")
	flags.StringVar(&s.against, "against", "", "a checkout of another version, whose page is measured in turn")
	flags.StringSliceVar(&s.visits, "visits", slices.DeleteFunc(visitNames(), func(name string) bool { return name == coldVisit }),
		"what to measure of the page; "+coldVisit+" is a first start with empty caches")
	flags.IntVar(&s.rounds, "rounds", 1, "number of times to make each visit")
	flags.BoolVar(&s.collect, "collect", false, "plan collection rounds for a zone in the middle of each street file")
	flags.StringVar(&s.data, "data", os.Getenv("SCHOOLRUN_DATA"), "folder with streets/ and scenarios/, for --page")
	err := flags.Parse(arguments)
	if err != nil {
		return s, err
	}
	if flags.Changed("round") {
		s.config.Instance.Round = round
	}
	s.paths, s.maxRideGiven = flags.Args(), flags.Changed("max-ride")
	if s.config.Settings, err = parseRules(*rules); err != nil {
		return s, err
	}
	return s, s.validate()
}

func parseRules(pairs []string) (map[string]string, error) {
	rules := map[string]string{}
	for _, pair := range pairs {
		key, value, found := strings.Cut(pair, "=")
		if !found {
			return nil, fmt.Errorf("--set %s: write KEY=VALUE", pair)
		}
		rules[key] = value
	}
	return rules, nil
}

func (s settings) validate() error {
	switch {
	case s.target != "native" && s.target != "browser":
		return errors.New("--target is native or browser")
	case !(s.seconds > 0 && s.config.Instance.MaxRideS > 0) || min(s.workers, s.seeds, s.parallel, s.rounds) < 1:
		return errors.New("--seconds, --max-ride, --workers, --seeds, --parallel and --rounds must be above 0")
	case s.iterations < 0 || s.schools < 0:
		return errors.New("--iterations and --schools cannot be negative")
	case s.iterations > 0 && s.hgs+s.vroom != "":
		return errors.New("other solvers are compared by --seconds, not --iterations")
	case s.method != "" && (s.page || s.growth):
		return errors.New("--page and --growth measure the default engine, and take no --method")
	case slices.ContainsFunc(s.visits, func(name string) bool { return !slices.Contains(visitNames(), name) }):
		return errors.New("--visits takes " + strings.Join(visitNames(), ", "))
	case s.against != "" && !s.page:
		return errors.New("--against compares pages, and needs --page")
	case s.page && s.data == "":
		return errors.New("--page needs --data or SCHOOLRUN_DATA")
	case s.browsers && s.page:
		return errors.New("give either --page or --browsers")
	case (s.page || s.browsers) == (len(s.paths) > 0):
		return errors.New("give either instances or --page")
	}
	return nil
}

func run(ctx context.Context, s settings, out io.Writer) error {
	if s.page {
		return measurePage(ctx, s, out)
	}
	if s.browsers {
		return measureBrowsers(ctx, s, out)
	}
	if s.collect {
		return measureCollection(ctx, s, out)
	}
	if timetables := findTimetables(s.paths); timetables != nil {
		return measureBlocks(ctx, s, timetables, out)
	}
	problems, err := findProblems(s)
	if err != nil {
		return err
	}
	for i := range problems {
		// The default has found Park's listed values. Other instances would refuse it.
		if !s.maxRideGiven {
			problems[i].config.Instance.MaxRideS = 0
		}
	}
	contenders, err := chooseContenders(ctx, s)
	if err != nil {
		return err
	}
	if s.growth {
		return measureGrowth(ctx, s, contenders[0], problems, out)
	}
	return compare(ctx, s, contenders, problems, out)
}
