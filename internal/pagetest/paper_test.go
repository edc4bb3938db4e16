package pagetest

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/browser"
)

// openFile opens a file on a phone, away from the site.
func openFile(t *testing.T, path string) *visitor {
	t.Helper()
	tab, cancel := context.WithTimeout(browser.ForTest(t), patience)
	t.Cleanup(cancel)
	v, address := &visitor{t: t, tab: tab}, "file://"+filepath.ToSlash(path)
	v.watch(address)
	v.do(chromedp.EmulateViewport(390, 800), chromedp.Navigate(address))
	return v
}

func (v *visitor) pagesPrinted() int {
	v.t.Helper()
	pdf, err := chromedp.Call(v.tab, page.PrintToPDF, page.PrintToPDFParams{PreferCSSPageSize: new(true)})
	v.check(err)
	return len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf.Data, -1))
}

func TestTheOfficeSetsUpItsSheetsAndThePreviewCountsTheirPages(t *testing.T) {
	t.Parallel()
	v := visit(t)
	town := smallTown("Hill", "Ana")
	add(town.places, corner(3.5, 0.9), object{"kind": "pupil", "id": "A", "name": "Bo", "school": "S", "alert": "Asthma", "Class": "4B"})
	add(town.places, corner(0, 0), object{"kind": "bus", "id": "7", "driver": "Jo Reed"})
	v.openPlanned(town)
	v.click("#step-share")
	v.click("#edit-heading")
	v.fill("#heading [name=district_name]", "Hill District"+kb.Enter)
	v.waitForText("#edit-heading", "Hill District")

	v.click("#print-families")
	v.click("#preview[data-state=ready] #preview-own_text")
	v.fill("#notice-text textarea", "Wear a coat.")
	v.click("#agree")
	shows := func(text string) {
		v.waitUntil(`$("#preview iframe")?.contentDocument?.body?.textContent.includes("` + text + `")`)
	}
	shows("Wear a coat.")
	v.click("#preview-close")

	v.click("#print-drivers")
	v.click("#preview[data-state=ready] #preview-columns")
	v.click("#columns [value=Class]")
	v.click("#agree")
	shows("Bo Alert: Asthma Class: 4B")
	v.click("#preview[data-state=ready] #preview-contacts")
	shows("Contacts")
	shows("Bus 7 · Jo ReedHill District")
	v.waitUntil(`$("#preview").dataset.pages`)
	status, sheets, phone := v.text("#preview [role=status]"), v.download("#preview-download"), v.download("#preview-phones")
	if pages := openFile(t, sheets).pagesPrinted(); pages < 3 || !strings.HasPrefix(status, fmt.Sprint(pages, " pages")) {
		t.Errorf("%d pages are printed, and the preview says: %s", pages, status)
	}

	v = openFile(t, phone)
	v.click("#c0 .next")
	v.click("#c1 .next")
	v.click("#c2 label")
	v.waitUntil(`$("#c2 input").checked && Math.abs($("#c2").getBoundingClientRect().top) < innerHeight`)
}
