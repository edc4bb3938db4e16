package site

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// bundle makes the site's scripts and styles. compiled has the modules and Go's runtime script.
func bundle(sources, compiled Files, minify bool) (Files, error) {
	full := FullWasmName
	if compiled[full] == nil {
		full = WasmName
	}
	build := fmt.Sprintf(`{"modules": {"core": %q, "full": %q}}`, WasmName, full)
	return sources.inTempDir(func(dir string) (Files, error) {
		page := api.BuildOptions{
			AbsWorkingDir: dir,
			EntryPointsAdvanced: []api.EntryPoint{
				{InputPath: "web/main.ts", OutputPath: "main"},
				{InputPath: "web/style.css", OutputPath: "style"},
				{InputPath: "web/engine/index.ts", OutputPath: "engine"},
			},
			Define:  map[string]string{"SCHOOLRUN_BUILD": build},
			Outdir:  "out",
			Bundle:  true,
			Format:  api.FormatESModule,
			Target:  api.ES2022,
			Charset: api.CharsetUTF8,
			Loader:  map[string]api.Loader{".svg": api.LoaderDataURL, ".png": api.LoaderDataURL},

			MinifyWhitespace: minify, MinifySyntax: minify, MinifyIdentifiers: minify,
		}
		worker := page
		worker.EntryPointsAdvanced = []api.EntryPoint{{InputPath: "web/engine/worker.ts", OutputPath: "worker"}}
		worker.Format = api.FormatIIFE
		worker.Banner = map[string]string{"js": string(compiled[runtimeName])}

		files := Files{}
		for _, options := range []api.BuildOptions{page, worker} {
			built, err := esbuild(options)
			if err != nil {
				return nil, err
			}
			maps.Copy(files, built)
		}
		return files, nil
	})
}

func esbuild(options api.BuildOptions) (Files, error) {
	result := api.Build(options)
	if len(result.Errors) > 0 {
		lines := api.FormatMessages(result.Errors, api.FormatMessagesOptions{Kind: api.ErrorMessage})
		return nil, errors.New(strings.Join(lines, ""))
	}
	files := Files{}
	for _, file := range result.OutputFiles {
		files[filepath.Base(file.Path)] = file.Contents
	}
	return files, nil
}
