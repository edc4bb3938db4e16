package site

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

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
	"-o", WasmName, "./wasm",
}

// compileWasm gives the solver and its runtime script. It needs no network once the modules
// are in Go's cache, where building the program itself has put them.
func compileWasm(ctx context.Context, sources Files) (Files, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, ErrNoGo
	}
	return sources.inTempDir(func(dir string) (Files, error) {
		if _, err := runGo(ctx, dir, buildArguments...); err != nil {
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
