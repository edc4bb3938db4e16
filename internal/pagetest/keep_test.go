package pagetest

import (
	"context"
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/solver"
)

// countStored is a script that gives the number of records in one of the autosave's stores.
const countStored = `await new Promise((resolve) => {
	indexedDB.open("schoolrun /").onsuccess = ({ target: { result: database } }) => {
		database.transaction(%[1]q).objectStore(%[1]q).count().onsuccess = ({ target }) => resolve(target.result);
		database.close();
	};
})`

// openTab opens an address in another tab of the same browser. Closing it runs none of the page's code.
func (v *visitor) openTab(url string) (other *visitor, kill func()) {
	v.t.Helper()
	tab, kill := chromedp.NewContext(v.tab)
	v.t.Cleanup(kill)
	other = &visitor{t: v.t, tab: tab}
	other.do(chromedp.EmulateViewport(1280, 800))
	other.watch(url)
	speaking("en-GB")(other)
	other.do(chromedp.Navigate(url))
	return other, kill
}

// keepSmallTown plans a town, and waits until that plan is autosaved.
func (v *visitor) keepSmallTown() {
	v.t.Helper()
	v.drop(smallTown("Hill", "Ana").files(v.t))
	v.stop()
	v.waitFor("#autosave[data-state=saved]")
}

func (v *visitor) keepRideLimit(minutes string) {
	v.t.Helper()
	v.click("#step-rules")
	v.fill("#rule-max_ride_min", minutes+kb.Enter)
	v.waitUntil(`["planning", "done"].includes(document.body.dataset.state)`)
	v.click("#step-data")
	v.waitFor("#autosave[data-state=saved]")
}

func (v *visitor) expectRideLimit(minutes string) {
	v.t.Helper()
	v.click("#step-rules")
	v.waitUntil(fmt.Sprintf(`$("#rule-max_ride_min")?.value === %q`, minutes))
	v.click("#step-data")
}

func (v *visitor) reload() {
	v.t.Helper()
	v.do(chromedp.Reload())
	v.waitForRoutes(1)
}

// expectDemo also waits out a reload that the page has begun.
func (v *visitor) expectDemo() {
	v.t.Helper()
	ctx, cancel := context.WithTimeout(v.tab, patience)
	defer cancel()
	v.check(chromedp.Do(ctx, chromedp.WaitReady(chromedp.CSS("#files [data-action=download]"))))
}

func TestWorkSurvivesAReloadAndTwoTabsUntilItIsErased(t *testing.T) {
	t.Parallel()
	v := visit(t, withScript(`
		let filesWritten = 0;
		const put = IDBObjectStore.prototype.put;
		IDBObjectStore.prototype.put = function (value, key) {
			filesWritten += value instanceof Uint8Array;
			return put.call(this, value, key);
		};`))
	url := read[string](v, "location.href")
	v.waitForRoutes(1)
	if copies := read[int](v, fmt.Sprintf(countStored, "copies")); copies != 0 {
		t.Errorf("the untouched demo made %d copies", copies)
	}
	v.keepSmallTown()
	cost := v.figure("cost")
	if written := read[int](v, "filesWritten"); written != 2 {
		t.Errorf("two files were written %d times", written)
	}
	v.reload()
	v.waitForState("done")
	if got := v.figure("cost"); got != cost {
		t.Errorf("the plan cost %s, and after a reload %s", cost, got)
	}
	v.keepRideLimit("41")

	second, kill := v.openTab(url)
	second.expectRideLimit("41")
	second.keepRideLimit("52")
	second.waitFor("#autosave-notice [data-code=apart]")
	kill()
	if written := read[int](v, "filesWritten"); written != 0 {
		t.Errorf("a change of rules wrote %d files", written)
	}
	v.reload()
	v.expectRideLimit("41")
	v.click("#other-work [data-action=open]")
	v.expectRideLimit("52")

	third, kill := v.openTab(url)
	third.waitForRoutes(1)
	third.click("#erase")
	third.click("#keep-confirm")
	third.expectDemo()
	kill()
	v.expectDemo()
	if parts := read[int](v, fmt.Sprintf(countStored, "parts")); parts != 0 {
		t.Errorf("%d parts are left", parts)
	}
}

func TestAProjectIsSavedAndOpenedWithoutAStore(t *testing.T) {
	t.Parallel()
	v := visit(t, withScript(`IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); };`))
	v.waitFor("#autosave-notice [data-code=refused]")
	v.drop(smallTown("Hill", "Ana").files(t))
	v.stop()
	v.waitFor("#autosave[data-state=unsaved]")
	cost := v.figure("cost")
	saved := v.download("#save-project")
	data, err := os.ReadFile(saved)
	v.check(err)
	if project, err := solver.ReadProject(solver.File{Name: saved, Data: data}, ""); err != nil || project.Plan == nil {
		t.Fatalf("the saved project has no plan: %v", err)
	}

	other, _ := v.openTab(read[string](v, "location.href"))
	other.waitForRoutes(1)
	other.do(chromedp.SetUploadFiles(chromedp.CSS("#file-input"), []string{saved}))
	other.waitForRoutes(2)
	other.waitForState("done")
	other.do(chromedp.SetUploadFiles(chromedp.CSS("#project-input"), []string{writeFile(t, "cut.schoolrun", string(data[:len(data)/2]))}))
	other.expectText("#project-failure", "cut.schoolrun", "damaged", "unchanged")
	other.expectCount("#files [data-action=remove]", 2)
	if got := other.figure("cost"); got != cost {
		t.Errorf("the plan cost %s, and when opened %s", cost, got)
	}
}

func TestAFullStoreIsReportedAndKeepsTheLastSave(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.keepSmallTown()
	read[bool](v, `Boolean(IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); })`)
	v.click("#files li:last-child [data-action=remove]")
	v.waitFor("#autosave-notice [data-code=full]")

	other, _ := v.openTab(read[string](v, "location.href"))
	other.waitForRoutes(1)
	other.expectCount("#files [data-action=remove]", 2)
}
