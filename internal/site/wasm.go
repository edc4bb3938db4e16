package site

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"example.com/schoolrun/internal/site/branches"
)

// ErrNoGo is returned when the solver must be compiled and the go command is not on PATH.
var ErrNoGo = errors.New("the go command is not on PATH")

// runtimeName is Go's own script for running WebAssembly. It must come from the same toolchain.
const runtimeName = "wasm_exec.js"

var buildArguments = []string{
	"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w",
	// The engine's inner loops go without bounds checks. Native builds and tests keep them.
	"-gcflags=example.com/schoolrun/solver/internal/search=-B",
}

// The build tags of the two modules. See the package solver/internal/edition.
const (
	coreTags = "core"
	fullTags = ""
)

// compileModules gives both modules and the runtime script. With SCHOOLRUN_ONE_MODULE set it gives
// only the full module, in the place of the core, which halves the wait after a change to Go code.
func compileModules(ctx context.Context, sources Files, options Options) (Files, error) {
	compiling := func() {}
	if options.Compiling != nil {
		compiling = sync.OnceFunc(options.Compiling)
	}
	full, err := cachedWasm(ctx, sources, fullTags, compiling)
	if err != nil || os.Getenv("SCHOOLRUN_ONE_MODULE") != "" {
		return full, err
	}
	files, err := cachedWasm(ctx, sources, coreTags, compiling)
	if err != nil {
		return nil, err
	}
	files[FullWasmName] = full[WasmName]
	return files, nil
}

// compileWasm gives the solver and its runtime script. It needs no network once the modules
// are in Go's cache, where building the program itself has put them.
func compileWasm(ctx context.Context, sources Files, tags string) (Files, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, ErrNoGo
	}
	return sources.inTempDir(func(dir string) (Files, error) {
		arguments := slices.Concat(buildArguments, []string{"-tags=" + tags, "-o", WasmName, "./wasm"})
		if _, err := runGo(ctx, dir, arguments...); err != nil {
			return nil, err
		}
		goRoot, err := runGo(ctx, dir, "env", "GOROOT")
		if err != nil {
			return nil, err
		}
		wasm, wasmErr := os.ReadFile(filepath.Join(dir, WasmName))
		script, scriptErr := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", runtimeName))
		return Files{WasmName: branches.Rewrite(wasm), runtimeName: script}, errors.Join(wasmErr, scriptErr)
	})
}

func runGo(ctx context.Context, dir string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", arguments...)
	command.Dir = dir
	// The user's own flags, such as -race or -mod=vendor, are not meant for this build.
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "GOWORK=off", "GOFLAGS=-mod=readonly")
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", arguments[0], err, &complaints)
	}
	return strings.TrimSpace(string(out)), nil
}
