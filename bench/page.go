package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"example.com/schoolrun/internal/site"
	"example.com/schoolrun/solver"
)

const (
	// The point of the window at which files are dropped and the map is dragged.
	mapX, mapY = 820, 380
	// patience bounds each visit, so that a page that hangs is reported.
	patience = 5 * time.Minute
)

// pageBench measures one build of the page as a user meets it: each visit is a first one, in a fresh browser.
type pageBench struct {
	settings
	build, checkout string
	host            http.Handler
	figures         *figures
	report          io.Writer
	sentBytes       atomic.Int64
}

type pageVisit struct {
	name string
	make func(*pageBench, context.Context) error
}

// pageVisits are what --visits chooses from.
var pageVisits = []pageVisit{
	{"demo", withScenario("", func(*pageBench, *tab, string) error { return nil })},
	{"bangor", withScenario("bangor-maine.stops", planThen((*pageBench).download))},
	{"porto-alegre", withScenario("porto-alegre.door", planThen((*pageBench).download))},
	{"office", withScenario("porto-alegre.door", planThen((*pageBench).workOn))},
	{"register", withScenario("milan.city", (*pageBench).searchRegister)},
	{"streets", withScenario("milan.city", (*pageBench).showStreets)},
	{"pan", withScenario("milan.city", planThen((*pageBench).pan))},
	{"milan", withScenario("milan.city", planThen((*pageBench).followSearch))},
	{coldVisit, (*pageBench).startCold},
}

// coldVisit takes minutes, so it is made only when asked for.
const coldVisit = "cold"

func visitNames() (names []string) {
	for _, visit := range pageVisits {
		names = append(names, visit.name)
	}
	return names
}

func measurePage(ctx context.Context, s settings, out io.Writer) error {
	// That shortcut for developers would measure another site than users get.
	if err := os.Unsetenv("SCHOOLRUN_ONE_MODULE"); err != nil {
		return err
	}
	root, err := site.CheckoutRoot(ctx)
	if err != nil {
		return err
	}
	var all figures
	builds := []*pageBench{{settings: s, build: thisBuild, checkout: root, figures: &all, report: out}}
	if s.against != "" {
		builds = append(builds, &pageBench{settings: s, build: otherBuild, checkout: s.against, figures: &all, report: out})
		// Its plans must not take the place of ours.
		builds[1].out = ""
	}
	for _, b := range builds {
		if err := b.serve(ctx); err != nil {
			return err
		}
	}
	// The builds take turns, so that both meet the same machine. A failure does not waste what has been measured.
	var failures []error
	for range s.rounds {
		for _, name := range s.visits {
			for _, b := range builds {
				if err := pageVisits[slices.Index(visitNames(), name)].make(b, ctx); err != nil {
					failures = append(failures, fmt.Errorf("%s, %s build: %w", name, b.build, err))
				}
			}
		}
	}
	fmt.Fprintln(out)
	return errors.Join(append(failures, all.write(out))...)
}

func (b *pageBench) serve(ctx context.Context) (err error) {
	var files site.Files
	if b.build == thisBuild {
		files, err = releasedSite(ctx, b.wasmOpt)
	} else {
		files, err = otherSite(ctx, b.checkout, b.wasmOpt)
	}
	if err != nil {
		return err
	}
	b.host = warmed(files)
	largest := 0
	for _, data := range files {
		largest = max(largest, len(data))
	}
	b.note("the largest file, MiB", float64(largest)/(1<<20))
	return nil
}

func (b *pageBench) note(name string, value float64) {
	fmt.Fprintf(b.report, "%s build: %s: %.2f\n", b.build, name, value)
	b.figures.note(b.build, name, value)
}

// steps are what a visitor does with the scenario at a path.
type steps func(b *pageBench, t *tab, path string) error

func withScenario(scenario string, then steps) func(*pageBench, context.Context) error {
	return func(b *pageBench, ctx context.Context) error { return b.visit(ctx, scenario, then) }
}

// countingWriter adds the bodies of responses to a total.
type countingWriter struct {
	http.ResponseWriter
	total *atomic.Int64
}

func (w countingWriter) Write(data []byte) (int, error) {
	w.total.Add(int64(len(data)))
	return w.ResponseWriter.Write(data)
}

// visit opens the page, waits for the demo's first live plan, and takes the steps with a scenario.
func (b *pageBench) visit(ctx context.Context, scenario string, then steps) error {
	path, err := filepath.Abs(filepath.Join(b.data, "scenarios", scenario+".geojson"))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	t, err := openTab(ctx, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		b.host.ServeHTTP(countingWriter{w, &b.sentBytes}, r)
	}), nil)
	if err != nil {
		return err
	}
	defer t.close()

	b.sentBytes.Store(0)
	if _, err := chromedp.Call(t, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: watchWorkers}); err != nil {
		return err
	}
	if err := chromedp.Do(t, chromedp.Navigate(t.url)); err != nil {
		return err
	}
	liveMs, err := probe[float64](t, "liveRoutesShown")
	if err != nil {
		return err
	}
	shownMs, err := probe[float64](t, "routesShown", 0)
	if err != nil {
		return err
	}
	b.note("demo: sent before its first live plan, MB gzipped", float64(b.sentBytes.Load())/1e6)
	b.note("demo: opening to routes, s", shownMs/1000)
	b.note("demo: opening to the first live plan, s", liveMs/1000)
	return then(b, t, path)
}

// planThen gives the steps that drop a scenario, wait for its routes, and go on from there.
func planThen(then func(*pageBench, *tab, problem) error) steps {
	return func(b *pageBench, t *tab, path string) error {
		p, err := loadProblem(path, solver.Config{})
		if err != nil {
			return err
		}
		if err := b.timeDrop(t, scenarioPaths(path), "routesShown", p.name+": drop to routes, s"); err != nil {
			return err
		}
		return then(b, t, p)
	}
}

// showStreets drops a scenario's streets alone, and waits until they are painted.
func (b *pageBench) showStreets(t *tab, path string) error {
	streets := scenarioPaths(path)[:1]
	return b.timeDrop(t, streets, "streetsShown", filepath.Base(streets[0])+": drop to streets, s")
}

// timeDrop reports how long after a drop a function of probe.ts sees what it waits for.
func (b *pageBench) timeDrop(t *tab, paths []string, awaited, what string) error {
	droppedMs, err := drop(t, paths)
	if err != nil {
		return err
	}
	shownMs, err := probe[float64](t, awaited, droppedMs)
	if err != nil {
		return err
	}
	b.note(what, (shownMs-droppedMs)/1000)
	return nil
}

// drop drags files in from the desktop, and gives the page's time just before.
func drop(t *tab, paths []string) (beforeMs float64, err error) {
	if beforeMs, err = chromedp.Run(t, chromedp.Evaluate[float64]("performance.now()")); err != nil {
		return 0, err
	}
	const copyOperation = 1
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: copyOperation}
	for _, kind := range []input.DispatchDragEventType{
		input.DispatchDragEventTypeDragEnter, input.DispatchDragEventTypeDragOver, input.DispatchDragEventTypeDrop,
	} {
		if _, err := chromedp.Call(t, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: mapX, Y: mapY, Data: data}); err != nil {
			return 0, err
		}
	}
	return beforeMs, nil
}

// download lets the page's own search end, then saves the plan with the page's button and judges it.
func (b *pageBench) download(t *tab, p problem) error {
	if b.out == "" {
		return nil
	}
	folder, err := os.MkdirTemp("", "schoolrun-download-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if _, err := chromedp.CallBrowser(t, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder,
	}); err != nil {
		return err
	}
	if _, err := probe[chromedp.Void](t, "searchEnded"); err != nil {
		return err
	}
	if err := click(t, "#step-share", "#download"); err != nil {
		return err
	}
	done := trial{problem: p, seed: b.seed}
	if done.solution, err = awaitDownload(t, folder); err != nil {
		return err
	}
	if err := save(b.settings, done); err != nil {
		return err
	}
	found, err := judge(p, done.solution)
	if err != nil {
		return err
	}
	fmt.Fprintf(b.report, "%s: the downloaded plan has %d buses, %.1f km, %d unserved, %d faults\n",
		p.name, found.summary.Buses, found.summary.Km, found.summary.Unserved, len(found.faults))
	if len(found.faults) > 0 {
		return errors.New(found.faults[0])
	}
	return nil
}

// awaitDownload relies on the browser giving a file its name only when it is whole.
func awaitDownload(ctx context.Context, folder string) ([]byte, error) {
	for ctx.Err() == nil {
		if names, _ := fs.Glob(os.DirFS(folder), "*.geojson"); len(names) > 0 {
			return os.ReadFile(filepath.Join(folder, names[0]))
		}
		time.Sleep(100 * time.Millisecond)
	}
	return nil, ctx.Err()
}
