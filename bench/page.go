package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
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

// pageBench measures the page as a user meets it: each visit is a first one, in a fresh browser.
type pageBench struct {
	settings
	host      http.Handler
	report    io.Writer
	sentBytes atomic.Int64
}

func measurePage(ctx context.Context, s settings, out io.Writer) error {
	host, err := releasedSite(ctx, s.wasmOpt)
	if err != nil {
		return err
	}
	// This waits for the server to compress the solver, which is no part of opening the page.
	request := httptest.NewRequest(http.MethodGet, "/"+site.WasmName, nil)
	request.Header.Set("Accept-Encoding", "gzip")
	host.ServeHTTP(httptest.NewRecorder(), request)

	b := &pageBench{settings: s, host: host, report: out}
	for _, visit := range []struct {
		scenario string
		steps    func(t *tab, path string) error
	}{
		{"bangor-maine.stops", b.planThen(b.download)},
		{"porto-alegre.door", b.planThen(b.download)},
		{"porto-alegre.door", b.planThen(b.workOn)},
		{"milan.city", b.searchRegister},
		{"milan.city", b.showStreets},
		{"milan.city", b.planThen(b.pan)},
	} {
		if err := b.visit(ctx, visit.scenario, visit.steps); err != nil {
			return fmt.Errorf("%s: %w", visit.scenario, err)
		}
	}
	return nil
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

// visit opens the page, waits for the demo's routes, and takes the steps with a scenario.
func (b *pageBench) visit(ctx context.Context, scenario string, steps func(t *tab, path string) error) error {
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
	if err := chromedp.Do(t, chromedp.Navigate(t.url)); err != nil {
		return err
	}
	demoMs, err := probe[float64](t, "routesShown", 0)
	if err != nil {
		return err
	}
	fmt.Fprintf(b.report, "demo: routes %.2f s after opening, with %.2f MB sent gzipped\n", demoMs/1000, float64(b.sentBytes.Load())/1e6)
	return steps(t, path)
}

// planThen gives the steps that drop a scenario, wait for its routes, and go on from there.
func (b *pageBench) planThen(then func(*tab, problem) error) func(*tab, string) error {
	return func(t *tab, path string) error {
		p, err := loadProblem(path, solver.Config{})
		if err != nil {
			return err
		}
		if err := b.timeDrop(t, scenarioPaths(path), "routesShown", p.name+": routes"); err != nil {
			return err
		}
		return then(t, p)
	}
}

// showStreets drops a scenario's streets alone, and waits until they are painted.
func (b *pageBench) showStreets(t *tab, path string) error {
	streets := scenarioPaths(path)[:1]
	return b.timeDrop(t, streets, "streetsShown", filepath.Base(streets[0])+": streets")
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
	fmt.Fprintf(b.report, "%s %.2f s after the drop\n", what, (shownMs-droppedMs)/1000)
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
