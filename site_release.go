//go:build release

package main

import (
	"context"
	"embed"
	"io/fs"

	"example.com/schoolrun/internal/site"
)

// A release carries the site that `go run ./build` has just written, and needs no Go.
//
//go:embed dist/site
var built embed.FS

func loadSite(context.Context, func()) (*site.Site, error) {
	folder, err := fs.Sub(built, "dist/site")
	if err != nil {
		return nil, err
	}
	files, err := site.Read(folder, ".")
	return &site.Site{Ready: files}, err
}
