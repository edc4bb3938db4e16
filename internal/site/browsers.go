package site

import (
	"errors"
	"fmt"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// The oldest browsers that work. web/shell/old-browser.ts tests for the feature that decides each.
const (
	oldestChrome  = "117"
	oldestFirefox = "121"
	oldestSafari  = "16.4"
)

// oldestBrowsers make the bundler rewrite newer syntax and add prefixes. It cannot supply a missing function.
var oldestBrowsers = []api.Engine{
	{Name: api.EngineChrome, Version: oldestChrome},
	{Name: api.EngineFirefox, Version: oldestFirefox},
	{Name: api.EngineSafari, Version: oldestSafari},
	{Name: api.EngineIOS, Version: oldestSafari},
}

// addBrowserCheck puts a script in the page that turns an older browser away. It is ES5, which any of them can read.
func (b bundler) addBrowserCheck(sources Files) error {
	result := api.Transform(string(sources["web/shell/old-browser.ts"]), api.TransformOptions{
		Loader:  api.LoaderTS,
		Format:  api.FormatIIFE,
		Target:  api.ES5,
		Charset: api.CharsetUTF8,
		Define:  map[string]string{"CHROME": quoted(oldestChrome), "FIREFOX": quoted(oldestFirefox), "SAFARI": quoted(oldestSafari)},

		MinifyWhitespace: true,
	})
	if len(result.Errors) > 0 {
		return errors.New(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}), ""))
	}
	script := inlineScript(result.Code)
	page, err := replaceEach(string(b.files[pageName]),
		"'wasm-unsafe-eval'", "'wasm-unsafe-eval' "+hashSource(script),
		"<noscript>", fmt.Sprintf("<script>%s</script><noscript>", script))
	b.files[pageName] = []byte(page)
	return err
}
