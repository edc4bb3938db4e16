package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"

	"example.com/schoolrun/internal/site"
)

// releasedSite builds the site as a release does.
func releasedSite(ctx context.Context, wasmOpt bool) (site.Files, error) {
	files, err := site.FromCheckout(ctx, site.Options{Minify: true})
	if err != nil {
		return nil, err
	}
	if wasmOpt {
		if err := files.Optimise(ctx); err != nil {
			fmt.Fprintln(os.Stderr, "bench: measuring the solver as Go compiled it:", err)
		}
	}
	return files, ctx.Err()
}

// otherSite has a checkout of another version build its own release, in its folder dist.
func otherSite(ctx context.Context, checkout string, wasmOpt bool) (site.Files, error) {
	command := exec.CommandContext(ctx, "go", "run", "./build", fmt.Sprint("-wasm-opt=", wasmOpt))
	command.Dir, command.Stderr = checkout, os.Stderr
	if err := command.Run(); err != nil {
		return nil, fmt.Errorf("building %s: %w", checkout, err)
	}
	return site.Read(os.DirFS(filepath.Join(checkout, "dist", "site")), ".")
}

// warmed serves the files once it has compressed them, which is no part of opening the page.
func warmed(files site.Files) http.Handler {
	host := files.Handler()
	for name := range files {
		request := httptest.NewRequest(http.MethodHead, "/"+name, nil)
		request.Header.Set("Accept-Encoding", "gzip")
		host.ServeHTTP(httptest.NewRecorder(), request)
	}
	return host
}
