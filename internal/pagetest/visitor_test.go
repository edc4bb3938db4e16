package pagetest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/internal/browser/webdriver"
)

// patience only ends a test that has already failed. It is long for the sake of busy machines.
const patience = 90 * time.Second

// frugally lets tests share a small machine: the page takes one worker, and does not store the site.
// The tests that use visitAt have both as users do.
const frugally = `Object.defineProperty(navigator, "hardwareConcurrency", { value: 1, configurable: true });
	delete Navigator.prototype.serviceWorker;`

// visitor is one user with the page open.
type visitor struct {
	t   *testing.T
	tab context.Context
	// other takes the place of tab in Firefox and WebKit.
	other *webdriver.Session
}

// visit opens the page in English on a desktop. Each preparation runs before the page loads.
func visit(t *testing.T, preparations ...func(*visitor)) *visitor {
	t.Helper()
	site := browser.SiteURL(t)
	tab, cancel := context.WithTimeout(browser.ForTest(t), 3*patience)
	t.Cleanup(cancel)
	v := &visitor{t: t, tab: tab}
	v.watch(site)
	v.do(chromedp.EmulateViewport(1280, 800))
	speaking("en-GB")(v)
	withScript(frugally)(v)
	for _, prepare := range preparations {
		prepare(v)
	}
	v.do(chromedp.Navigate(site))
	v.waitFor("#choose-files")
	// With the longest search time, a search ends only when the test stops it.
	v.do(chromedp.Focus(chromedp.CSS("#seconds")))
	v.press(kb.End)
	return v
}

func speaking(language string) func(*visitor) {
	return func(v *visitor) {
		call(v, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "test", AcceptLanguage: language})
	}
}

func withScript(source string) func(*visitor) {
	return func(v *visitor) {
		call(v, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: source})
	}
}

// watch fails the test, at its end, for each console error and each request that left the site.
func (v *visitor) watch(site string) {
	var lock sync.Mutex
	var complaints []string
	err := chromedp.Listen(v.tab, func(event any) {
		if complaint := complaintAbout(event, site); complaint != "" {
			lock.Lock()
			defer lock.Unlock()
			complaints = append(complaints, complaint)
		}
	})
	v.check(err)
	v.t.Cleanup(func() {
		lock.Lock()
		defer lock.Unlock()
		for _, complaint := range complaints {
			v.t.Error(complaint)
		}
	})
}

func complaintAbout(event any, site string) string {
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		return fmt.Sprint("uncaught exception: ", event.ExceptionDetails.Text, event.ExceptionDetails.Exception)
	case *runtime.EventConsoleAPICalled:
		if event.Type == "error" {
			return fmt.Sprint("console error: ", event.Args[0])
		}
	case *log.EventEntryAdded:
		if event.Entry.Level == "error" {
			return "browser error: " + event.Entry.Text + " " + event.Entry.URL
		}
	case *network.EventRequestWillBeSent:
		url := strings.TrimPrefix(event.Request.URL, "blob:")
		if !strings.HasPrefix(url, site) && !strings.HasPrefix(url, "data:") {
			return "request to another origin: " + url
		}
	}
	return ""
}

func (v *visitor) check(err error) {
	v.t.Helper()
	if err != nil {
		v.t.Fatal(err)
	}
}

func (v *visitor) do(steps ...chromedp.Action[chromedp.Void]) {
	v.t.Helper()
	v.check(chromedp.Do(v.tab, steps...))
}

func call[P, R any](v *visitor, command cdp.Command[P, R], parameters P) {
	v.t.Helper()
	_, err := chromedp.Call(v.tab, command, parameters)
	v.check(err)
}

// read evaluates a script once the page has shown all that came before.
func read[T any](v *visitor, script string) T {
	v.t.Helper()
	const prelude = `const $ = (selector) => document.querySelector(selector);
		await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));`
	value, err := evaluate[T](v, fmt.Sprintf("(async () => { %s return %s; })()", prelude, script))
	v.check(err)
	return value
}

func evaluate[T any](v *visitor, expression string) (value T, err error) {
	if v.other != nil {
		err = v.other.Evaluate(expression, &value)
		return value, err
	}
	return chromedp.Run(v.tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

func (v *visitor) waitUntil(condition string) {
	v.t.Helper()
	for deadline := time.Now().Add(patience); !read[bool](v, "Boolean("+condition+")"); {
		if time.Now().After(deadline) {
			v.t.Fatalf("gave up waiting for %s; the page says:\n%s", condition, v.text("body"))
		}
		time.Sleep(30 * time.Millisecond)
	}
}

func (v *visitor) waitFor(selector string) {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf("$(%q)", selector))
}

func (v *visitor) waitForState(state string) {
	v.t.Helper()
	v.waitFor("body[data-state=" + state + "]")
}

// waitForRoutes waits until routes have been drawn for so many sets of data.
func (v *visitor) waitForRoutes(dataSets int) {
	v.t.Helper()
	v.waitUntil(fmt.Sprint(`performance.getEntriesByName("schoolrun:routes").length >= `, dataSets))
}

func (v *visitor) text(selector string) string {
	v.t.Helper()
	return read[string](v, fmt.Sprintf(`$(%q)?.innerText ?? ""`, selector))
}

func (v *visitor) count(selector string) int {
	v.t.Helper()
	return read[int](v, fmt.Sprintf("document.querySelectorAll(%q).length", selector))
}

func (v *visitor) figure(name string) string {
	v.t.Helper()
	return v.text("[data-figure=" + name + "] dd")
}

func (v *visitor) expectText(selector string, parts ...string) {
	v.t.Helper()
	v.waitFor(selector)
	got := v.text(selector)
	for _, part := range parts {
		if !strings.Contains(got, part) {
			v.t.Errorf("%s says %q, which lacks %q", selector, got, part)
		}
	}
}

func (v *visitor) expectCount(selector string, want int) {
	v.t.Helper()
	if got := v.count(selector); got != want {
		v.t.Errorf("%s matches %d elements, want %d", selector, got, want)
	}
}

// aimAt gives the middle of an element if it can be clicked there, and notes what the next press meets.
const aimAt = `((selector) => {
	const element = $(selector);
	if (!element || element.disabled) return null;
	const { x, y, width, height } = element.getBoundingClientRect();
	const middle = [x + width / 2, y + height / 2];
	if (!element.contains(document.elementFromPoint(...middle))) return element.scrollIntoView({ block: "center" }), null;
	addEventListener("pointerdown", ({ target }) => {
		window.pressedInstead = element.contains(target) || target.closest(selector) ? "" : target.outerHTML.slice(0, 200);
	}, { capture: true, once: true });
	return window.aim = middle;
})(%q)`

// click presses the mouse on an element, once nothing covers it. Nothing may move under the pointer.
func (v *visitor) click(selector string) {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf(aimAt, selector))
	aim, err := evaluate[orb.Point](v, "window.aim")
	v.check(err)
	v.clickAt(aim)
	// A click that leaves the page gives no answer.
	if other, err := evaluate[string](v, `window.pressedInstead ?? ""`); err == nil && other != "" {
		v.t.Fatalf("%s moved under the pointer, which met %s", selector, other)
	}
}

func (v *visitor) middleOf(selector string) (x, y float64) {
	v.t.Helper()
	middle := read[[2]float64](v, fmt.Sprintf("(({ x, y, width, height }) => [x + width / 2, y + height / 2])($(%q).getBoundingClientRect())", selector))
	return middle[0], middle[1]
}

func (v *visitor) press(keys string) {
	v.t.Helper()
	if v.other != nil {
		v.check(v.other.Type(keys))
		return
	}
	for i, part := range strings.Split(keys, kb.Enter) {
		if i > 0 {
			// Sent apart, as chromedp does, Enter's character could reach whatever its key press had focused.
			key := input.DispatchKeyEventParams{Type: "keyDown", Key: "Enter", Code: "Enter", WindowsVirtualKeyCode: 13, Text: "\r"}
			call(v, input.DispatchKeyEvent, key)
			key.Type, key.Text = "keyUp", ""
			call(v, input.DispatchKeyEvent, key)
		}
		v.do(chromedp.KeyEvent(part))
	}
}

// drop drags files from the desktop onto the map, and waits until they are listed.
func (v *visitor) drop(paths ...string) {
	v.t.Helper()
	v.dragIn(paths...)
	v.waitFor(fmt.Sprintf("[data-file=%q]", filepath.Base(paths[len(paths)-1])))
}

func (v *visitor) dragIn(paths ...string) {
	v.t.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1}
	x := read[float64](v, "innerWidth * 5 / 8")
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		call(v, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: x, Y: 300, Data: data})
	}
}

// stop waits for a first result, and ends the search.
func (v *visitor) stop() {
	v.t.Helper()
	v.waitFor("body[data-state=planning] footer [data-figure=cost]")
	v.click("#stop")
	v.waitForState("done")
}

// download clicks an element, and gives the path of the file that the browser saves.
func (v *visitor) download(selector string) string {
	v.t.Helper()
	folder := v.t.TempDir()
	call(v, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	v.click(selector)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(30 * time.Millisecond) {
		saved, err := os.ReadDir(folder)
		v.check(err)
		if len(saved) == 1 && !strings.HasSuffix(saved[0].Name(), ".crdownload") && !strings.HasPrefix(saved[0].Name(), ".") {
			return filepath.Join(folder, saved[0].Name())
		}
	}
	v.t.Fatalf("%s saved no file", selector)
	return ""
}

// picture gives a checksum of a layer of the map, once it is painted.
func (v *visitor) picture(layer string) int {
	v.t.Helper()
	v.waitFor("#map[aria-busy=false] [data-layer=" + layer + "] canvas")
	return read[int](v, fmt.Sprintf(`((canvas) => new Int32Array(
		canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer,
	).reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0))($("[data-layer=%s] canvas"))`, layer))
}
