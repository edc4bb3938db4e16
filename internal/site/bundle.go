package site

import (
	"errors"
	"maps"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// bundle makes the site's scripts and styles. goRuntime is the script that runs Go in a worker.
func bundle(sources Files, goRuntime []byte, minify bool) (Files, error) {
	return sources.inTempDir(func(dir string) (Files, error) {
		page := api.BuildOptions{
			AbsWorkingDir: dir,
			EntryPointsAdvanced: []api.EntryPoint{
				{InputPath: "web/main.ts", OutputPath: "main"},
				{InputPath: "web/style.css", OutputPath: "style"},
				{InputPath: "web/engine/index.ts", OutputPath: "engine"},
			},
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
		worker.Banner = map[string]string{"js": string(goRuntime)}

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
