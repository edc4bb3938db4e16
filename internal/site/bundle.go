package site

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"example.com/schoolrun/internal/licences"
)

const (
	pageName   = "index.html"
	scriptName = "main.js"
	styleName  = "style.css"
	workerName = "worker.js"
	// The page only links to the licences, so they need no stamp and are not kept for use offline.
	licencesName = "licences.txt"
)

// bundler makes the scripts and styles of one version of the site.
type bundler struct {
	dir     string
	version string
	minify  bool
	files   Files
}

// assemble makes the site, less its later modules, from the page's sources.
//
// The site asks for each file as "name?v=stamp", and the file holds that stamp, so that caches and
// the service worker can never pass one version off as another. A module's stamp follows from its
// own sources, so a change to the page alone leaves it in the browser's cache.
func assemble(sources Files, all modules, minify bool) (Files, error) {
	first, err := all.core.compiled()
	if err != nil {
		return nil, err
	}
	version := fingerprint(sources, all.core.stamp, all.full.stamp, all.annex.stamp, minify)
	address := func(name string) string { return name + "?v=" + version }
	core, full, annex := all.core.address(), all.full.address(), all.annex.address()
	page, err := replaceEach(string(sources[pageName]),
		quoted(scriptName), quoted(address(scriptName)), quoted(styleName), quoted(address(styleName)), quoted(WasmName), quoted(core),
		quoted(DemoName), quoted(address(DemoName)), "</body>", linkedTexts(address)+"</body>")
	if err != nil {
		return nil, err
	}
	return sources.inTempDir(func(dir string) (Files, error) {
		b := bundler{dir, version, minify, Files{pageName: []byte(page), WasmName: first[WasmName], licencesName: []byte(licences.Text)}}
		if err := errors.Join(b.add(workerName, "web/engine/worker.ts", api.FormatIIFE, first[runtimeName], nil), b.addTexts(sources)); err != nil {
			return nil, err
		}
		forEngine := constants{
			"SCHOOLRUN_MODULES": constants{"core": core, "full": full, "annex": annex},
			"SCHOOLRUN_WORKER":  constants{"address": address(workerName)},
		}
		forPage := maps.Clone(forEngine)
		forPage["SCHOOLRUN_WORKER"], forPage["SCHOOLRUN_VERSION"] = constants{"source": string(b.files[workerName])}, version
		stored := slices.Compact([]string{address(pageName), address(scriptName), address(styleName), address(DemoName), core, full, annex})
		for _, language := range languages {
			stored = append(stored, address(textsName(language)))
		}
		forOffline := constants{"SCHOOLRUN_SITE": constants{"version": version, "page": address(pageName), "addresses": stored}}
		return b.files, errors.Join(
			b.add("engine.js", "web/engine/index.ts", api.FormatESModule, nil, forEngine),
			b.add(scriptName, "web/main.ts", api.FormatESModule, nil, forPage),
			b.add(styleName, "web/style.css", api.FormatESModule, nil, nil),
			b.addBrowserCheck(sources),
			b.addFrame(),
			b.addDemo(),
			b.add("service-worker.js", "web/shell/keep/service-worker.ts", api.FormatIIFE, nil, forOffline),
		)
	})
}

// constants are values that a script declares and the build fills in.
type constants map[string]any

// add bundles an entry point, after the script in head.
func (b bundler) add(name, entry string, format api.Format, head []byte, values constants) error {
	defined := map[string]string{}
	for key, value := range values {
		// They hold only strings.
		text, _ := json.Marshal(value)
		defined[key] = string(text)
	}
	if b.minify && head != nil {
		head = api.Transform(string(head), api.TransformOptions{MinifyWhitespace: true, MinifySyntax: true}).Code
	}
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: b.dir,
		EntryPoints:   []string{entry},
		Outfile:       path.Join("out", name),
		Bundle:        true,
		Format:        format,
		Engines:       oldestBrowsers,
		Charset:       api.CharsetUTF8,
		Define:        defined,
		Banner:        map[string]string{"js": string(head)},
		Loader:        map[string]api.Loader{".svg": api.LoaderDataURL, ".png": api.LoaderDataURL},

		MinifyWhitespace: b.minify, MinifySyntax: b.minify, MinifyIdentifiers: b.minify,
	})
	if len(result.Errors) > 0 {
		lines := api.FormatMessages(result.Errors, api.FormatMessagesOptions{Kind: api.ErrorMessage})
		return errors.New(strings.Join(lines, ""))
	}
	b.files[name] = fmt.Appendf(result.OutputFiles[0].Contents, "/* %s */\n", b.version)
	return nil
}

func quoted(text string) string { return `"` + text + `"` }

// replaceEach takes pairs of old and new text, and fails unless the page has each old one just once.
func replaceEach(page string, pairs ...string) (string, error) {
	for pair := range slices.Chunk(pairs, 2) {
		if strings.Count(page, pair[0]) != 1 {
			return "", fmt.Errorf("%s must have %s just once", pageName, pair[0])
		}
	}
	return strings.NewReplacer(pairs...).Replace(page), nil
}
