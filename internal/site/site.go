// Package site makes the static site from its sources, with Go as the only tool: it compiles the
// solver to WebAssembly and bundles the TypeScript and CSS with esbuild. It also serves the result.
//
// Compiling takes seconds and is cached by the content of the Go sources. Bundling is quick and is
// done every time, so a site is never stale. A site can be served as soon as its first module is compiled.
package site

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

// Files holds the contents of files by their slash-separated names.
type Files map[string][]byte

// The names of the solver's modules among the site's files. The page starts with the first.
const (
	WasmName      = "solver.wasm"
	FullWasmName  = "solver-full.wasm.gz"
	AnnexWasmName = "solver-annex.wasm.gz"
)

// Options adjust a build.
type Options struct {
	// Minify shrinks the scripts and styles.
	Minify bool
	// Compiling, if not nil, is called before the slow step, which a warm cache avoids.
	Compiling func()
}

// Site is a site whose later modules may have yet to be compiled.
type Site struct {
	// Ready has all other files.
	Ready Files
	later []module
}

// Build makes the whole site from the module's sources, which may be a checkout or embedded.
func Build(ctx context.Context, sources fs.FS, options Options) (Files, error) {
	begun, err := Begin(ctx, sources, options)
	if err != nil {
		return nil, err
	}
	return begun.Finish()
}

// Begin makes what a first plan needs. The context also bounds the compiling of the rest.
func Begin(ctx context.Context, sources fs.FS, options Options) (*Site, error) {
	goSources, err := Read(sources, "go.mod", "go.sum", "catalogue", "internal/money", "internal/units", "internal/wording", "solver", "wasm")
	if err != nil {
		return nil, err
	}
	webSources, err := Read(sources, pageName, "catalogue", "web")
	if err != nil {
		return nil, err
	}
	all := modulesOf(ctx, goSources, options)
	ready, err := assemble(webSources, all, options.Minify)
	return &Site{ready, all.later()}, err
}

// Finish compiles the later modules in turn, and gives all files. The site may be served meanwhile.
func (s *Site) Finish() (Files, error) {
	files := maps.Clone(s.Ready)
	for _, m := range s.later {
		compiled, err := m.compiled()
		if err != nil {
			return nil, err
		}
		files[m.name] = compiled[WasmName]
	}
	return files, nil
}

// FromCheckout builds the site of the checkout that holds the working directory.
func FromCheckout(ctx context.Context, options Options) (Files, error) {
	root, err := CheckoutRoot(ctx)
	if err != nil {
		return nil, err
	}
	return Build(ctx, os.DirFS(root), options)
}

// CheckoutRoot gives the folder of the module that holds the working directory.
func CheckoutRoot(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return "", fmt.Errorf("go env GOMOD: %w", err)
	}
	goMod := strings.TrimSpace(string(out))
	if filepath.Base(goMod) != "go.mod" {
		return "", fmt.Errorf("run this inside a checkout of Schoolrun")
	}
	return filepath.Dir(goMod), nil
}

// Read gathers the files at and under the roots, leaving out Go tests and hidden files.
func Read(fsys fs.FS, roots ...string) (Files, error) {
	files := Files{}
	for _, root := range roots {
		err := fs.WalkDir(fsys, root, func(name string, entry fs.DirEntry, err error) error {
			switch base := path.Base(name); {
			case err != nil:
				return err
			case entry.IsDir() && base == "testdata":
				return fs.SkipDir
			case entry.IsDir() || strings.HasPrefix(base, ".") || strings.HasSuffix(base, "_test.go"):
				return nil
			}
			files[name], err = fs.ReadFile(fsys, name)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Write puts the files in a folder, which it makes if need be.
func (f Files) Write(dir string) error {
	for name, data := range f {
		target := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(target, data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// inTempDir runs a tool that wants its sources on disk.
func (f Files) inTempDir(work func(dir string) (Files, error)) (Files, error) {
	dir, err := os.MkdirTemp("", "schoolrun-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := f.Write(dir); err != nil {
		return nil, err
	}
	return work(dir)
}
