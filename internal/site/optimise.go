package site

import (
	"context"
	"fmt"
	"os"
	"os/exec"
)

// Optimise passes the solver through Binaryen's wasm-opt, which makes it quicker but
// takes a minute or more. After an error the files are as they were.
func (f Files) Optimise(ctx context.Context) error {
	optimised, err := Files{WasmName: f[WasmName]}.inTempDir(func(dir string) (Files, error) {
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
	if err == nil {
		f[WasmName] = optimised[WasmName]
	}
	return err
}
