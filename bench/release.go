package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"path/filepath"

	"example.com/schoolrun/internal/site"
)

// releasedSite builds the site as a release does, and serves it.
func releasedSite(ctx context.Context, wasmOpt bool) (http.Handler, error) {
	files, err := site.FromCheckout(ctx, site.Options{Minify: true})
	if err != nil {
		return nil, err
	}
	if wasmOpt {
		if err := optimise(ctx, files); err != nil {
			fmt.Fprintln(os.Stderr, "bench: measuring the solver as Go compiled it:", err)
		}
	}
	return files.Handler(), ctx.Err()
}

// optimise keeps the last result of wasm-opt, which is slow, in the user's cache.
func optimise(ctx context.Context, files site.Files) error {
	cache, err := os.UserCacheDir()
	if err != nil {
		return files.Optimise(ctx)
	}
	folder := filepath.Join(cache, "schoolrun-bench")
	name := fmt.Sprintf("%x.wasm", sha256.Sum256(files[site.WasmName]))
	if kept, err := os.ReadFile(filepath.Join(folder, name)); err == nil {
		files[site.WasmName] = kept
		return nil
	}
	fmt.Fprintln(os.Stderr, "bench: running wasm-opt, which --wasm-opt=false skips")
	if err := files.Optimise(ctx); err != nil {
		return err
	}
	// A cache that cannot be written costs only time.
	_ = os.RemoveAll(folder)
	if partial := name + ".partial"; (site.Files{partial: files[site.WasmName]}).Write(folder) == nil {
		_ = os.Rename(filepath.Join(folder, partial), filepath.Join(folder, name))
	}
	return nil
}
