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
	"example.com/schoolrun/solver/internal/input/demo", "example.com/schoolrun/solver/internal/input/osmfile",
	"example.com/schoolrun/solver/internal/output/report", "example.com/schoolrun/solver/internal/school/optimise", "example.com/schoolrun/solver/internal/streets/mend",
	"example.com/schoolrun/solver/internal/input/intake", "example.com/schoolrun/solver/internal/school/totals",
}

// recipe says how to compile one module.
type recipe struct {
	// main is the folder of the program, and tags are as in the packages edition and annex.
	main, tags string
	// reads reports whether the module is compiled from a source file.
	reads      func(name string) bool
	notInlined []string
	// isGzipped is for the large modules: many hosts would send them as they are, and some refuse them.
	isGzipped bool
}

const annexFolder = "solver/internal/annex/"

var (
	coreRecipe  = recipe{main: "wasm", tags: "core", reads: isSolverSource, notInlined: coldPackages}
	fullRecipe  = recipe{main: "wasm", reads: isSolverSource, isGzipped: true}
	annexRecipe = recipe{main: annexFolder + "wasm", tags: "annex", reads: isAnnexSource, isGzipped: true}
)

func isSolverSource(name string) bool { return !strings.HasPrefix(name, "catalogue/page/") }

func isAnnexSource(name string) bool {
	return name == "go.mod" || name == "go.sum" || strings.HasPrefix(name, annexFolder)
}

func (r recipe) arguments() []string {
	arguments := append(slices.Clone(buildArguments), "-tags="+r.tags)
	for _, name := range r.notInlined {
		arguments = append(arguments, "-gcflags="+name+"=-l")
	}
	return append(arguments, "-o", WasmName, "./"+r.main)
}

// module is a WebAssembly file whose address is known before it is compiled.
type module struct {
	name, stamp string
	// compiled waits for the one compilation, which the first call starts unless the cache has the
	// result. It gives the module as WasmName, and the script that runs it.
	compiled func() (Files, error)
}

func (m module) address() string { return m.name + "?v=" + m.stamp }

func (r recipe) module(ctx context.Context, name string, all Files, compiling func()) module {
	sources := maps.Clone(all)
	maps.DeleteFunc(sources, func(name string, _ []byte) bool { return !r.reads(name) })
	stamp := fingerprint(sources, runtime.Version(), r.arguments(), r.isGzipped)
	return module{name, stamp, sync.OnceValues(func() (Files, error) {
		return cached(ctx, stamp, func() (Files, error) {
			if compiling != nil {
				compiling()
			}
			files, err := compileWasm(ctx, sources, r.arguments())
			if err != nil {
				return nil, err
			}
			files[WasmName] = withStamp(segments.Pack(branches.Rewrite(files[WasmName])), stamp)
			if r.isGzipped {
				// The service worker looks for the stamp, and does not unpack the file.
				files[WasmName] = gzipWithComment(files[WasmName], stamp)
			}
			return files, nil
		})
	})}
}

type modules struct{ core, full, annex module }

// modulesOf compiles nothing yet. With SCHOOLRUN_ONE_MODULE set the full module stands in for the
// core, which halves the wait after a change to Go code.
func modulesOf(ctx context.Context, sources Files, options Options) modules {
	all := modules{
		coreRecipe.module(ctx, WasmName, sources, options.Compiling),
		fullRecipe.module(ctx, FullWasmName, sources, nil),
		annexRecipe.module(ctx, AnnexWasmName, sources, nil),
	}
	if os.Getenv("SCHOOLRUN_ONE_MODULE") != "" {
		all.core = fullRecipe.module(ctx, WasmName, sources, options.Compiling)
		all.full = all.core
	}
	return all
}

// later gives those that a first plan does not need, the one that is wanted soonest first.
func (m modules) later() []module {
	return slices.DeleteFunc([]module{m.full, m.annex}, func(other module) bool { return other.name == m.core.name })
}

// withStamp ends a module with a custom section that holds the stamp. Both lengths fit in one byte.
func withStamp(wasm []byte, stamp string) []byte {
	const customSection, name = 0, "schoolrun"
	return slices.Concat(wasm, []byte{customSection, byte(1 + len(name) + len(stamp)), byte(len(name))}, []byte(name+stamp))
}

// compileWasm gives the solver and its runtime script. It needs no network once the modules
// are in Go's cache, where building the program itself has put them.
func compileWasm(ctx context.Context, sources Files, arguments []string) (Files, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, ErrNoGo
	}
	return sources.inTempDir(func(dir string) (Files, error) {
		if _, err := runGo(ctx, dir, arguments...); err != nil {
			return nil, err
		}
		goRoot, err := runGo(ctx, dir, "env", "GOROOT")
		if err != nil {
			return nil, err
		}
		wasm, wasmErr := os.ReadFile(filepath.Join(dir, WasmName))
		script, scriptErr := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", runtimeName))
		return Files{WasmName: wasm, runtimeName: script}, errors.Join(wasmErr, scriptErr)
	})
}

func runGo(ctx context.Context, dir string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", arguments...)
	command.Dir = dir
	// The user's own flags, such as -race or -mod=vendor, are not meant for this build.
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "GOWORK=off", "GOFLAGS=-mod=readonly")
	// Collecting garbage less often saves the compiler about a seventh of its time.
	command.Env = append(command.Env, "GOGC=400")
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", arguments[0], err, &complaints)
	}
	return strings.TrimSpace(string(out)), nil
}
