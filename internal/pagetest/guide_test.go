package pagetest

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/site"
)

var pictures = flag.String("pictures", "", "the folder in which to save the manual's screenshots")

// tourist goes through the views of the manual, on the demo town.
type tourist struct{ *visitor }

// withAxe loads axe-core, which npm ci installs. A script added this way is not bound by the page's policy.
func withAxe(t *testing.T) func(*visitor) {
	t.Helper()
	root, err := site.CheckoutRoot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile(filepath.Join(root, "node_modules", "axe-core", "axe.min.js"))
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("axe-core is not installed: run npm ci")
	}
	if err != nil {
		t.Fatal(err)
	}
	return withScript(string(source))
}

// look fails at anything serious that axe-core finds in the present view, or if the page is wider
// than the window. With -pictures it saves the view, if the manual shows it.
func (v tourist) look(name string) {
	v.t.Helper()
	v.waitFor("#map[aria-busy=false]")
	v.waitUntil("document.getAnimations().every(({ playState }) => playState !== 'running')")
	for _, finding := range read[[]string](v.visitor, `(await axe.run({ iframes: false, preload: false, resultTypes: ["violations"] })).violations
		.filter(({ impact }) => impact === "serious" || impact === "critical")
		.map(({ id, nodes }) => id + ": " + nodes.map(({ target }) => target).join(", "))`) {
		v.t.Errorf("%s: %s", name, finding)
	}
	if read[bool](v.visitor, "document.documentElement.scrollWidth > innerWidth") {
		v.t.Errorf("%s is wider than the window", name)
	}
	if *pictures != "" && v.isInManual(name) {
		picture, err := chromedp.Run(v.tab, chromedp.CaptureScreenshot())
		v.check(err)
		v.check(os.WriteFile(filepath.Join(*pictures, name+".png"), picture, 0o600))
	}
}

func (v tourist) isInManual(name string) bool {
	pages, err := filepath.Glob("../../docs/manual/*.md")
	v.check(err)
	return slices.ContainsFunc(pages, func(path string) bool {
		page, err := os.ReadFile(path)
		v.check(err)
		return strings.Contains(string(page), "images/"+name+".png")
	})
}

func TestTheGuideIsAccessible(t *testing.T) {
	t.Parallel()
	for size, window := range map[string][2]int64{"desktop": {1280, 800}, "phone": {390, 800}} {
		t.Run(size, func(t *testing.T) {
			v := tourist{visit(t, withAxe(t), func(v *visitor) { v.do(chromedp.EmulateViewport(window[0], window[1])) })}
			v.waitForRoutes(1)
			if *pictures != "" {
				v.waitUntil("performance.now() > 12000")
			}
			v.stop()
			v.look("data")
			v.click("#step-rules")
			v.look("rules")
			v.click("#step-plan")
			v.click("#toggle-timeline")
			v.look("page")
			v.click("#slow-day")
			v.look("slow-day")
			v.click("#toggle-timeline")
			v.click("#step-plan")
			v.click("#review summary")
			v.look("review")
			v.click("#review summary")
			v.click("#runs-0")
			v.click(".card [data-action=lock]")
			v.waitFor(".card [data-action=lock][data-locked]")
			v.look("run")
			v.press(kb.Escape)
			v.tourTheOffice()
			v.click("#step-share")
			v.look("share")
			v.click("#print-drivers")
			v.waitFor("#preview[data-state=ready]")
			v.look("sheet")
		})
	}
}

func (v tourist) tourTheOffice() {
	v.click("#open-compare")
	v.fill("#scenario-name", "September"+kb.Enter)
	v.waitFor("[data-scenario=September]")
	v.click("#leaf-back")
	v.click("#open-register")
	v.look("register")
	v.click("#add-place")
	v.fill("[data-field=name]", "New pupil")
	v.press(kb.Tab + kb.Tab + kb.ArrowDown)
	v.look("form")
	v.click("#pick-place")
	v.waitFor("#pick-bar")
	v.press("0" + kb.Enter)
	v.click("#save-place")
	v.waitForText("#register-tally", "401")
	v.click("#close-register")
	v.click("#fit-changes")
	v.waitFor("#families-list [data-pupil]")
	v.look("families")
	v.click("#leaf-back")
	v.click("#open-compare")
	v.waitFor("#comparison:not([aria-busy=true]) [data-line=km]")
	v.look("compare")
	v.click("#leaf-back")
}
