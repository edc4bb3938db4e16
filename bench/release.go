package main

import (
	"context"
	"fmt"
	"net/http"
	"os"

	"example.com/schoolrun/internal/site"
)

// releasedSite builds the site as a release does, and serves it.
func releasedSite(ctx context.Context, wasmOpt bool) (http.Handler, error) {
	files, err := site.FromCheckout(ctx, site.Options{Minify: true})
	if err != nil {
		return nil, err
	}
	if wasmOpt {
		if err := files.Optimise(ctx); err != nil {
			fmt.Fprintln(os.Stderr, "bench: measuring the solver as Go compiled it:", err)
		}
	}
	return files.Handler(), ctx.Err()
}
