package site

import (
	"context"
	"fmt"
	"os"
	"os/exec"

	"example.com/schoolrun/internal/site/segments"
)

// Optimise passes the solver's modules through Binaryen's wasm-opt, which makes them quicker but
// takes minutes unless the cache has the result. After an error the files still make a working site.
func (f Files) Optimise(ctx context.Context) error {
	for _, name := range []string{WasmName, FullWasmName, AnnexWasmName} {
		if f[name] == nil {
			continue
		}
		optimised, err := changeContent(f[name], func(wasm []byte) ([]byte, error) {
			module := Files{WasmName: wasm}
			optimised, err := cached(ctx, fingerprint(module, "wasm-opt"), func() (Files, error) { return wasmOpt(ctx, module) })
			// It cuts the data as finely as Go's linker does.
			return segments.Pack(optimised[WasmName]), err
		})
		if err != nil {
			return err
		}
		f[name] = optimised
	}
	return nil
}

func wasmOpt(ctx context.Context, module Files) (Files, error) {
	return module.inTempDir(func(dir string) (Files, error) {
		// These are the features that Go emits. Allowing more would shut out older browsers.
		command := exec.CommandContext(ctx, "wasm-opt", "-O3",
			"--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--enable-sign-ext",
			WasmName, "-o", WasmName)
		command.Dir = dir
		if complaints, err := command.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("wasm-opt: %w %s", err, complaints)
		}
		return Read(os.DirFS(dir), WasmName)
	})
}
