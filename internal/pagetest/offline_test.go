package pagetest

import (
	"bytes"
	"context"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/serviceworker"
	"github.com/chromedp/chromedp"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/internal/site"
)

// versionOfSite builds a site whose script and styles both tell its name.
func versionOfSite(t *testing.T, name string) site.Files {
	t.Helper()
	root, err := site.CheckoutRoot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	sources, err := site.Read(os.DirFS(root), "go.mod", "go.sum", "index.html", "catalogue", "internal/money", "internal/units", "internal/wording", "solver", "wasm", "web")
	if err != nil {
		t.Fatal(err)
	}
	sources["web/main.ts"] = append(sources["web/main.ts"], `document.body.dataset.version = "`+name+`";`...)
	sources["web/style.css"] = append(sources["web/style.css"], "body { --version: "+name+"; }"...)
	folder := fstest.MapFS{}
	for name, data := range sources {
		folder[name] = &fstest.MapFile{Data: data}
	}
	files, err := site.Build(t.Context(), folder, site.Options{Minify: true})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// plainHost serves a site under a sub-path, and lets browsers keep its files for long. With no files it is unreachable.
type plainHost struct{ files atomic.Pointer[site.Files] }

const hostPath = "/town/hall/"

func (h *plainHost) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	files := h.files.Load()
	if files == nil {
		panic(http.ErrAbortHandler)
	}
	name, within := strings.CutPrefix(r.URL.Path, hostPath)
	if name == "" {
		name = "index.html"
	}
	if !within || (*files)[name] == nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Cache-Control", "max-age=600")
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader((*files)[name]))
}

// visitAt opens an address. The test fails at any error in the console, such as a breach of the security policy.
func visitAt(t *testing.T, url, origin string) *visitor {
	t.Helper()
	tab, cancel := context.WithTimeout(browser.ForTest(t), 3*patience)
	t.Cleanup(cancel)
	v := &visitor{t: t, tab: tab}
	v.watch(origin)
	speaking("en-GB")(v)
	v.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(url))
	return v
}

func (v *visitor) expectVersion(name string) {
	v.t.Helper()
	got := read[string](v, `document.body.dataset.version + " " + getComputedStyle(document.body).getPropertyValue("--version")`)
	if got != name+" "+name {
		v.t.Errorf("the script and styles are %q, want %s", got, name)
	}
}

func TestTheSiteWorksOfflineAndNeverMixesVersions(t *testing.T) {
	t.Parallel()
	older, newer := versionOfSite(t, "older"), versionOfSite(t, "newer")
	var host plainHost
	host.files.Store(&older)
	server := httptest.NewServer(&host)
	defer server.Close()
	v := visitAt(t, server.URL+hostPath, server.URL)
	v.waitFor("#works-offline")

	host.files.Store(nil)
	v.reload()
	v.keepSmallTown()
	// Only the full module, which the page has not yet used, writes projects.
	v.download("#save-project")

	halfUploaded := maps.Clone(older)
	halfUploaded["index.html"], halfUploaded["style.css"] = newer["index.html"], newer["style.css"]
	host.files.Store(&halfUploaded)
	v.reload()
	v.expectVersion("older")

	olderCache := read[string](v, "(await caches.keys())[0]")
	host.files.Store(&newer)
	v.reload()
	v.expectVersion("newer")
	// Chromium may keep the older service worker for minutes while a debugger is attached to it.
	v.waitUntil(`await caches.keys().then((names) => names.some((name) => name !== "` + olderCache + `"))`)
	v.waitUntil(`!(await navigator.serviceWorker.getRegistration()).installing`)
	call(v, serviceworker.Enable, cdp.Empty{})
	// A message from the page may start it again as it stops, and the debugger then holds it once more.
	for read[bool](v, `(await navigator.serviceWorker.getRegistration()).waiting !== null`) {
		call(v, serviceworker.StopAllWorkers, cdp.Empty{})
		time.Sleep(time.Second)
	}
	v.waitUntil(`await caches.keys().then((names) => names.length === 1 && names[0] !== "` + olderCache + `")`)
	host.files.Store(nil)
	v.reload()
	v.expectVersion("newer")
	v.expectCount("#files [data-action=remove]", 2)
}

// singleFile is made once, as compressing the solver is slow.
var singleFile struct {
	sync.Mutex
	page []byte
}

func visitSingleFile(t *testing.T) *visitor {
	t.Helper()
	singleFile.Lock()
	defer singleFile.Unlock()
	if singleFile.page == nil {
		page, err := versionOfSite(t, "single").SingleFile()
		if err != nil {
			t.Fatal(err)
		}
		singleFile.page = page
	}
	return visitAt(t, "file://"+writeFile(t, "schoolrun.html", string(singleFile.page)), "")
}

func TestTheSingleFilePlansFromADisk(t *testing.T) {
	t.Parallel()
	v := visitSingleFile(t)
	v.waitForRoutes(1)
	v.expectVersion("single")
	v.keepSmallTown()
	v.download("#save-project")
	v.reload()
	v.expectCount("#files [data-action=remove]", 2)
}

func TestThePolicyBindsThePageAndItsWorkers(t *testing.T) {
	t.Parallel()
	var requests atomic.Int32
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer elsewhere.Close()
	v := &visitor{t: t, tab: browser.ForTest(t)}
	// The page's workers get one more line, which tries to reach the other server.
	withScript(`
		const attempt = "fetch('` + elsewhere.URL + `', { mode: 'no-cors' }).then(() => 'sent', () => 'blocked')";
		Blob = class extends Blob {
			constructor(parts, options) {
				const extra = ";" + attempt + ".then((outcome) => new BroadcastChannel('test').postMessage(outcome))";
				super(options?.type === "text/javascript" ? [...parts, "\n" + extra] : parts, options);
			}
		};
		const fromWorker = new Promise((resolve) => { (globalThis.channel = new BroadcastChannel("test")).onmessage = ({ data }) => resolve(data); });`)(v)
	v.do(chromedp.Navigate(browser.SiteURL(t)))
	got := read[string](v, `[await fromWorker, await fetch("`+elsewhere.URL+`", { mode: "no-cors" }).then(() => "sent", () => "blocked")].join()`)
	if got != "blocked,blocked" || requests.Load() != 0 {
		t.Errorf("worker and page: %s, with %d requests", got, requests.Load())
	}
}
