package site

import (
	"crypto/sha256"
	"encoding/base64"
	"regexp"
)

// SingleFile gives the site as one HTML file, which works when opened from a disk. Its security
// policy allows its own script and styles, and no request at all.
func (f Files) SingleFile() ([]byte, error) {
	solver, isSeparate := f[FullWasmName]
	if !isSeparate {
		solver = f[WasmName]
	}
	script := inlineScript(f[scriptName])
	style := string(f[styleName])
	page := string(f[pageName])
	tagOf := func(name string) string {
		return regexp.MustCompile(`<[^<]*"` + regexp.QuoteMeta(name) + `\?v=[^>]*>(</script>)?`).FindString(page)
	}
	page, err := replaceEach(page,
		"script-src 'self'", "script-src "+hashSource(script),
		"style-src 'self'", "style-src "+hashSource(style),
		"worker-src 'self'", "worker-src",
		"connect-src 'self'", "connect-src 'none'",
		" frame-src 'self';", "",
		quoted(licencesName), quoted("data:text/plain;charset=utf-8;base64,"+base64.StdEncoding.EncodeToString(f[licencesName])),
		tagOf(WasmName), "",
		tagOf(DemoName), "",
		tagOf(styleName), "<style>"+style+"</style>",
		tagOf(scriptName), `<script type="module">`+script+"</script>",
		regexp.MustCompile(`(<script [^>]*data-address[^>]*></script>)+`).FindString(page), f.inlineTexts(),
		"</body>", embedded("solver", solver)+embedded("annex", f[AnnexWasmName])+embedded("demo", f[DemoName])+"</body>",
	)
	return []byte(page), err
}

// embedded gives the element from which web/engine/embedded.ts unpacks a file.
func embedded(name string, data []byte) string {
	if !isGzip(data) {
		data = Gzip(data)
	}
	return `<script type="text/plain" id="schoolrun-` + name + `">` + base64.StdEncoding.EncodeToString(data) + "</script>"
}

// hashSource is how a content security policy names one inline script or style sheet.
func hashSource(text string) string {
	digest := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}
