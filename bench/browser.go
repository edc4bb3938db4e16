package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"

	"github.com/chromedp/chromedp"
	"github.com/evanw/esbuild/pkg/api"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

//go:embed probe.ts
var probeSource string

// tab is a fresh browser, and a server on loopback for it to visit.
type tab struct {
	context.Context
	url   string
	close func()
}

// openTab serves the site, and under /bench/ an empty page, probe.ts and the input files by number.
func openTab(ctx context.Context, host http.Handler, inputs []solver.File) (*tab, error) {
	probe := api.Transform(probeSource, api.TransformOptions{Loader: api.LoaderTS})
	if len(probe.Errors) > 0 {
		return nil, fmt.Errorf("probe.ts: %s", probe.Errors[0].Text)
	}
	mux := http.NewServeMux()
	mux.Handle("/", host)
	serve := func(name, mediaType string, data []byte) {
		mux.HandleFunc("/bench/"+name, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", mediaType)
			_, _ = w.Write(data)
		})
	}
	serve("{$}", "text/html", []byte("<!doctype html><title>bench</title>"))
	serve("probe.js", "text/javascript", probe.Code)
	for i, file := range inputs {
		serve(fmt.Sprint(i), "application/octet-stream", file.Data)
	}
	tabContext, stop, err := browser.Start(ctx)
	if err != nil {
		return nil, err
	}
	server := httptest.NewServer(mux)
	return &tab{tabContext, server.URL + "/", func() {
		stop()
		server.Close()
	}}, nil
}

// probe calls a function of probe.ts in the tab.
func probe[T any](t *tab, function string, arguments ...any) (T, error) {
	encoded, err := json.Marshal(append([]any{}, arguments...))
	if err != nil {
		return *new(T), err
	}
	call := fmt.Sprintf(`import("/bench/probe.js").then((probe) => probe.%s(...%s))`, function, encoded)
	return chromedp.Run(t, chromedp.Evaluate[T](call, chromedp.EvalAwaitPromise))
}

// browserSearch searches with the site's own engine client and workers, without the page.
type browserSearch struct{ host http.Handler }

func (s browserSearch) search(ctx context.Context, p problem, b budget) (answer, error) {
	t, err := openTab(ctx, s.host, p.files)
	if err != nil {
		return answer{}, err
	}
	defer t.close()
	if err := chromedp.Do(t, chromedp.Navigate(t.url+"bench/")); err != nil {
		return answer{}, err
	}
	var names []string
	for _, file := range p.files {
		names = append(names, filepath.Base(file.Name))
	}
	reply, err := probe[struct {
		Solution         string       `json:"solution"`
		Seconds          float64      `json:"seconds"`
		FirstPlanSeconds float64      `json:"firstPlanSeconds"`
		Iterations       float64      `json:"iterations"`
		MemoryBytes      float64      `json:"memoryBytes"`
		Proof            *model.Proof `json:"proof"`
	}](t, "search", object{
		"names": names, "settings": p.config.Settings, "instance": p.config.Instance, "workers": b.workers,
		"options": object{"seconds": b.seconds, "iterations": b.iterations, "seed": b.seed, "live": p.scenario, "method": b.method},
	})
	if err != nil {
		return answer{}, err
	}
	return answer{
		solution: []byte(reply.Solution), seconds: reply.Seconds, firstPlanSeconds: reply.FirstPlanSeconds,
		iterations: reply.Iterations, memoryBytes: reply.MemoryBytes, proof: reply.Proof,
	}, nil
}
