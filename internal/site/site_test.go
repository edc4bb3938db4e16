package site

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"
)

func get(handler http.Handler, method, path string, headers ...string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	handler.ServeHTTP(response, request)
	return response
}

var sample = Files{"index.html": []byte("page"), "main.js": []byte("script"), "style.css": []byte("style"), WasmName: []byte("solver")}

func TestHandlerSendsMediaTypes(t *testing.T) {
	for path, want := range map[string]string{
		"/":            "text/html; charset=utf-8",
		"/index.html":  "text/html; charset=utf-8",
		"/main.js":     "text/javascript; charset=utf-8",
		"/style.css":   "text/css; charset=utf-8",
		"/solver.wasm": "application/wasm",
	} {
		if got := get(sample.Handler(), "GET", path); got.Code != http.StatusOK || got.Header().Get("Content-Type") != want {
			t.Errorf("%s: %d %v", path, got.Code, got.Header())
		}
	}
}

func TestHandlerCompressesAndRevalidates(t *testing.T) {
	handler := sample.Handler()
	packed := get(handler, "GET", "/main.js", "Accept-Encoding", "br, gzip;q=0.5")
	reader, err := gzip.NewReader(packed.Body)
	if err != nil {
		t.Fatal(err)
	}
	if body, _ := io.ReadAll(reader); string(body) != "script" || packed.Header().Get("Content-Encoding") != "gzip" {
		t.Errorf("got %q with %v", body, packed.Header())
	}
	for _, offer := range []string{"", "br", "gzip; q=0"} {
		if got := get(handler, "GET", "/main.js", "Accept-Encoding", offer); got.Body.String() != "script" {
			t.Errorf("offered %q, got %q", offer, got.Body)
		}
	}
	again := get(handler, "GET", "/main.js", "Accept-Encoding", "gzip", "If-None-Match", packed.Header().Get("ETag"))
	if again.Code != http.StatusNotModified {
		t.Errorf("an unchanged file gave %d", again.Code)
	}
}

func TestHandlerServesNothingElse(t *testing.T) {
	for _, path := range []string{"/site.go", "/go.mod", "/../../go.mod", "/%2e%2e/%2e%2e/go.mod", "/.git/config", "/web/", "/main.js/"} {
		if got := get(sample.Handler(), "GET", path); got.Code == http.StatusOK {
			t.Errorf("%s is served: %s", path, got.Body)
		}
	}
	if got := get(sample.Handler(), "POST", "/"); got.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST gave %d", got.Code)
	}
}

func TestARequestWaitsForItsModule(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		compiled := make(chan Files)
		handler := (&Site{sample, []module{
			{name: FullWasmName, compiled: func() (Files, error) { return <-compiled, nil }},
			{name: AnnexWasmName, compiled: func() (Files, error) { return nil, ErrNoGo }},
		}}).Handler()
		answer := make(chan string, 1)
		go func() { answer <- get(handler, "GET", "/"+FullWasmName).Body.String() }()
		synctest.Wait()
		if got := get(handler, "GET", "/").Body.String(); got != "page" || len(answer) > 0 {
			t.Errorf("meanwhile the page is %q, and %d requests for the module are answered", got, len(answer))
		}
		compiled <- Files{WasmName: []byte("full")}
		if got := <-answer; got != "full" {
			t.Errorf("the module is %q", got)
		}
		if got := get(handler, "GET", "/"+AnnexWasmName); got.Code != http.StatusInternalServerError {
			t.Errorf("a module that failed gave %d", got.Code)
		}
	})
}

func TestTheCacheServesTheSameSourcesOnly(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("SCHOOLRUN_CACHE", cache)
	t.Setenv("PATH", "")
	t.Setenv("SCHOOLRUN_ONE_MODULE", "1")
	sources := Files{"wasm/main.go": []byte("one"), "catalogue/page/page.json": []byte("one")}
	built := Files{WasmName: []byte("solver"), runtimeName: []byte("runtime")}
	if err := store(filepath.Join(cache, "module-"+modulesOf(t.Context(), sources, Options{}).full.stamp), built); err != nil {
		t.Fatal(err)
	}

	sources["catalogue/page/page.json"] = []byte("two")
	if got, err := modulesOf(t.Context(), sources, Options{}).core.compiled(); err != nil || !bytes.HasPrefix(got[WasmName], built[WasmName]) {
		t.Errorf("after a change to the page alone: %v, %v", got, err)
	}
	sources["wasm/main.go"] = []byte("two")
	if _, err := modulesOf(t.Context(), sources, Options{}).core.compiled(); !errors.Is(err, ErrNoGo) {
		t.Errorf("after a change to Go code, with no Go to compile it: %v", err)
	}
}

func TestPruneKeepsTheLatestBuilds(t *testing.T) {
	cache := t.TempDir()
	entry := func(age int) string { return filepath.Join(cache, fmt.Sprint("module-", age)) }
	for age := range keptBuilds + 3 {
		used := time.Now().Add(-time.Duration(age) * time.Hour)
		if err := errors.Join(os.Mkdir(entry(age), 0o755), os.Chtimes(entry(age), used, used)); err != nil {
			t.Fatal(err)
		}
	}
	prune(cache)
	for age := range keptBuilds + 3 {
		if _, err := os.Stat(entry(age)); (err == nil) != (age < keptBuilds) {
			t.Errorf("the build of %d hours ago: %v", age, err)
		}
	}
}

func TestTheSiteIsSmallEnough(t *testing.T) {
	t.Setenv("SCHOOLRUN_ONE_MODULE", "")
	files, err := FromCheckout(context.Background(), Options{Minify: true})
	if err != nil {
		t.Fatal(err)
	}
	total := 0
	for _, name := range []string{pageName, scriptName, styleName, textsName("pt"), DemoName, WasmName} {
		size := len(Gzip(files[name]))
		t.Log(name, size)
		total += size
	}
	if total > 2_500_000 {
		t.Errorf("the first download is %d bytes gzipped", total)
	}
	// Some hosts refuse a file of 25 MiB.
	for name, data := range files {
		if len(data) >= 20<<20 {
			t.Errorf("%s is %d bytes", name, len(data))
		}
	}
}
