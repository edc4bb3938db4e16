//go:build !release

package main

import (
	"context"
	"embed"

	"example.com/schoolrun/internal/site"
)

// The program carries the site's sources, so it serves the page as of its own build and needs no
// checkout at run time.
//
//go:embed go.mod go.sum index.html catalogue internal/money internal/units internal/wording solver wasm web
var sources embed.FS

func loadSite(ctx context.Context, compiling func()) (*site.Site, error) {
	return site.Begin(ctx, sources, site.Options{Compiling: compiling})
}
