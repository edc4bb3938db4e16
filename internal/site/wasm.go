package site

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"example.com/schoolrun/internal/site/branches"
	"example.com/schoolrun/internal/site/segments"
)

// ErrNoGo is returned when the solver must be compiled and the go command is not on PATH.
var ErrNoGo = errors.New("the go command is not on PATH")

// runtimeName is Go's own script for running WebAssembly. It must come from the same toolchain.
const runtimeName = "wasm_exec.js"

var buildArguments = []string{
	"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w",
	// The engine's inner loops go without bounds checks. Native builds and tests keep them.
	"-gcflags=example.com/schoolrun/solver/internal/engine/search=-B",
}

// coldPackages take little of a search's time. The core has them without inlining, which makes it smaller.
var coldPackages = []string{
	"encoding/json", "fmt", "os", "reflect", "time", "example.com/schoolrun/solver", "example.com/schoolrun/solver/internal/requests",
	"example.com/schoolrun/solver/internal/check", "example.com/schoolrun/solver/internal/input/demo", "example.com/schoolrun/solver/internal/input/osmfile",
	"example.com/schoolrun/solver/internal/output/report", "example.com/schoolrun/solver/internal/school/optimise", "example.com/schoolrun/solver/internal/streets/mend",
	"example.com/schoolrun/solver/internal/input/intake", "example.com/schoolrun/solver/internal/school/totals",
}

func argumentsFor(tags string) []string {
	arguments := append(slices.Clone(buildArguments), "-tags="+tags)
	for _, name := range coldPackages {
		if tags == coreTags {
			arguments = append(arguments, "-gcflags="+name+"=-l")
		}
	}
	return arguments
}

// The build tags of the two modules. See the package solver/internal/edition.
const (
	coreTags = "core"
	fullTags = ""
)

// module is one build of the solver.
type module struct {
	name, stamp string
	wasm        []byte
}

func (m module) address() string { return m.name + "?v=" + m.stamp }

// modules are both builds, which may be the same one, and the script that runs them.
type modules struct {
	core, full module
	runtime    []byte
}

// compileModules compiles what the cache lacks. With SCHOOLRUN_ONE_MODULE set the full module
// stands in for the core, which halves the wait after a change to Go code.
func compileModules(ctx context.Context, sources Files, options Options) (compiled modules, err error) {
	var announce sync.Once
	compile := func(name, tags string) (module, error) {
		stamp := moduleStamp(sources, tags)
		files, err := cached(ctx, stamp, func() (Files, error) {
			if options.Compiling != nil {
				announce.Do(options.Compiling)
			}
			return compileWasm(ctx, sources, tags)
		})
		compiled.runtime = files[runtimeName]
		return module{name, stamp, withStamp(segments.Pack(files[WasmName]), stamp)}, err
	}
	if os.Getenv("SCHOOLRUN_ONE_MODULE") != "" {
		compiled.full, err = compile(WasmName, fullTags)
		compiled.core = compiled.full
	} else if compiled.core, err = compile(WasmName, coreTags); err == nil {
		compiled.full, err = compile(FullWasmName, fullTags)
	}
	return compiled, err
}

// moduleStamp leaves out the page's own texts, which are not compiled in.
func moduleStamp(sources Files, tags string) string {
	compiledIn := maps.Clone(sources)
	maps.DeleteFunc(compiledIn, func(name string, _ []byte) bool { return strings.HasPrefix(name, "catalogue/page/") })
	return fingerprint(compiledIn, runtime.Version(), argumentsFor(tags))
}

// withStamp ends a module with a custom section that holds the stamp. Both lengths fit in one byte.
func withStamp(wasm []byte, stamp string) []byte {
	const customSection, name = 0, "schoolrun"
	return slices.Concat(wasm, []byte{customSection, byte(1 + len(name) + len(stamp)), byte(len(name))}, []byte(name+stamp))
}

// compileWasm gives the solver and its runtime script. It needs no network once the modules
// are in Go's cache, where building the program itself has put them.
func compileWasm(ctx context.Context, sources Files, tags string) (Files, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, ErrNoGo
	}
	return sources.inTempDir(func(dir string) (Files, error) {
		arguments := append(argumentsFor(tags), "-o", WasmName, "./wasm")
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
