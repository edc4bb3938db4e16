package pagetest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/internal/browser/webdriver"
)

// WebDriver's characters for keys.
const (
	endKey    = "\ue010"
	escapeKey = "\ue00c"
)

// noteComplaints stands in for visitor.watch, as WebDriver reports no events.
const noteComplaints = `void (window.complaints = [], ["error", "unhandledrejection", "securitypolicyviolation"].forEach((type) =>
	addEventListener(type, (event) => complaints.push(type + ": " + (event.message ?? event.reason ?? event.blockedURI)))))`

// visitIn opens the page in another browser than Chromium. Its visitor can read, wait, click, carry and type.
func visitIn(t *testing.T, kind webdriver.Browser) *visitor {
	t.Helper()
	site := browser.SiteURL(t)
	session, err := kind.Start(t.Context())
	if errors.Is(err, webdriver.ErrNotFound) && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	v := &visitor{t: t, other: session}
	v.check(err)
	t.Cleanup(session.Close)
	v.check(session.Navigate(site))
	read[any](v, noteComplaints)
	v.waitFor("#choose-files")
	read[any](v, `$("#seconds").focus()`)
	v.press(endKey)
	v.waitFor("#seconds option:last-child:checked")
	return v
}

func (v *visitor) expectNoComplaints() {
	v.t.Helper()
	for _, complaint := range read[[]string](v, "window.complaints") {
		v.t.Error(complaint)
	}
}

// dropByScript sends the events of a drop, as WebDriver cannot drag from the desktop.
func (v *visitor) dropByScript(paths ...string) {
	v.t.Helper()
	read[any](v, "void (window.dragged = new DataTransfer())")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		v.check(err)
		read[any](v, fmt.Sprintf("void window.dragged.items.add(new File([%q], %q))", text, filepath.Base(path)))
	}
	read[any](v, `["dragenter", "drop"].map((type) =>
		$("#map").dispatchEvent(new DragEvent(type, { dataTransfer: window.dragged, bubbles: true, cancelable: true })))`)
}

func (v *visitor) carryInOther(from, to orb.Point) (release func()) {
	v.t.Helper()
	v.check(v.other.MoveMouse(from[0], from[1]))
	v.check(v.other.PressMouse())
	if to != from {
		v.check(v.other.MoveMouse((from[0]+to[0])/2, (from[1]+to[1])/2))
		v.check(v.other.MoveMouse(to[0], to[1]))
	}
	return func() { v.check(v.other.ReleaseMouse()) }
}

func TestDropPlanEditPreviewAndReloadInOtherBrowsers(t *testing.T) {
	t.Parallel()
	for _, kind := range webdriver.Browsers {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			v := visitIn(t, kind)
			v.dropByScript(twoSidedTown().files(t))
			v.waitForText("[data-figure=read-stops]", "6")
			v.stop()
			v.click("#step-plan")
			v.expectText("#runs", "3 stops")

			at := v.onMap()
			release := v.carry(at(0, 1.5), at(8, 1.5))
			v.expectOutcome("4 (+1) of 4 seats", "Breaks no rule")
			release()
			v.waitForText("#runs", "4 stops")
			if selected := read[string](v, "String(getSelection())"); selected != "" {
				t.Errorf("the drag selected the text %q", selected)
			}

			v.click("#step-share")
			v.click("#print-drivers")
			v.waitUntil(`Number($("#preview")?.dataset.pages) >= 2`)
			const sheet = `$("#preview iframe").contentDocument.querySelector(".sheet")`
			v.waitUntil(sheet + `.textContent.includes("Child of")`)
			if paper := read[string](v, "getComputedStyle("+sheet+").backgroundColor"); paper != "rgb(255, 255, 255)" {
				t.Errorf("the sheet has no style: its colour is %s", paper)
			}
			v.click("#preview iframe")
			v.press(escapeKey)
			v.waitUntil(`!$("#preview")`)

			v.waitUntil("!(" + asksBeforeClosing + ")")
			v.expectNoComplaints()
			v.check(v.other.Reload())
			read[any](v, noteComplaints)
			v.waitForState("done")
			v.click("#step-plan")
			v.waitForText("#runs", "4 stops")
			v.expectNoComplaints()
		})
	}
}

func TestABrowserThatCannotRunThePageIsToldSo(t *testing.T) {
	t.Parallel()
	site := browser.SiteURL(t)
	v := &visitor{t: t, tab: browser.ForTest(t)}
	for _, lack := range []struct{ name, english, portuguese string }{
		{"WebAssembly", "turned off", "desativado"},
		{"DecompressionStream", "Firefox 121 or Safari 16.4", "antigo demais"},
	} {
		withScript("delete window." + lack.name)(v)
		// The page stops its own loading, so there is no load to wait for.
		v.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf("location.assign(%q)", site+"?"+lack.name)))
		v.do(chromedp.WaitReady(chromedp.CSS("body[data-state=unsupported]")))
		v.expectText("p[lang=en]", lack.english)
		v.expectText("p[lang=pt-BR]", lack.portuguese)
		v.do(chromedp.Navigate("about:blank"))
	}
}
