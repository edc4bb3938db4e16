package pagetest

import (
	"archive/zip"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/shareddata"
)

func TestTablesAreChainedAndKeepTheirOwnSettings(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.click("#step-rules")
	v.fill("#rule-max_ride_min", "47"+kb.Enter)
	v.drop(
		writeFile(t, "trips.csv", "trip,line,from,depart,to,arrive\nout,A,X,07:00,Y,07:30\nback,B,Y,07:26,X,08:00\n"),
		writeFile(t, "deadheads.csv", "from,to,minutes\ngarage,X,5\ngarage,Y,10\nX,Y,12\n"))
	v.waitForFigure("buses", "2")
	v.expectCount("body.no-map #bus-days .row", 2)
	v.expectCount("#notes [data-code=driving_from_table]", 1)

	v.click("#step-rules")
	v.fill("#rule-buses", "1"+kb.Enter)
	v.waitForFigure("buses", "1")
	v.expectText("#must-move", "needs 2 buses")
	v.click("#new-preference summary")
	v.click("[name=prefer-from][data-value=A]")
	v.click("[name=prefer-to][data-value=B]")
	v.click("#add-preference")
	v.expectText("#preferences", "A → B")
	v.click("#step-plan")
	v.expectText("[data-total=preferred_links] td", "1")
	v.click("#moves-0")
	v.expectText(".card[data-kind=trip]", " min ", "leaves at")
	v.expectCount("#bus-days [data-moved][aria-current]", 1)

	v.click("#step-share")
	v.expectCount("#download-gtfs", 0)
	table, err := os.ReadFile(v.download("#download-csv"))
	if err != nil || !strings.Contains(string(table), "1,out,A,") || !strings.Contains(string(table), "1,back,B,") {
		t.Errorf("one bus should run both trips: %v\n%s", err, table)
	}

	// The places are set aside, and not listed, until the timetable is gone.
	streets, places := smallTown("Hill", "Ana").files(t)
	v.drop(places, streets)
	v.waitForState("done")
	v.click("[data-file='trips.csv'] [data-action=remove]")
	v.waitUntil(`!$("[data-file='trips.csv']") && !$("body[data-state=loading]")`)
	v.click("[data-file='deadheads.csv'] [data-action=remove]")
	v.waitFor("body[data-state=planning] [data-figure=unserved]")
	v.click("#step-rules")
	if limit := read[string](v, `$("#rule-max_ride_min").value`); limit != "47" {
		t.Errorf("the limit on rides came back as %s", limit)
	}
}

func TestFeedIsChainedOnADateFromAGarageOnTheMap(t *testing.T) {
	t.Parallel()
	feed := shareddata.Path(t, "timetables/umich_ann_arbor.zip")
	streets, _ := smallTown("Hill", "Ana").files(t)
	v := visit(t)
	v.drop(streets, feed)
	v.waitFor("body[data-state=done] #notes [data-code=garage_assumed]")
	v.expectCount("#files li", 2)

	v.click("#step-rules")
	v.do(chromedp.Focus(chromedp.CSS("#rule-date")))
	v.press("01" + "05" + "2022" + kb.Tab)
	v.waitUntil(`$("body[data-state=done] .timeline-title")?.innerText.includes("2022-01-05")`)
	v.click("#pick-garage")
	v.waitFor("#map.sketching")
	v.do(chromedp.MouseClickXY(900, 300))
	v.waitUntil(`$("body[data-state=done] #rule-garage")?.value.startsWith("-83.")`)

	v.click("#step-plan")
	v.expectCount("#notes [data-code=garage_assumed]", 0)
	v.expectCount("#notes [data-code=driving_from_straight_lines]", 1)
	v.expectText("[data-total=buses] td:last-child", "83")
	if buses, err := strconv.Atoi(v.figure("buses")); err != nil || buses > 83 {
		t.Errorf("got %d buses, and the operator has 83 blocks: %v", buses, err)
	}
	v.click("#lists [data-value=own]")
	v.click("#blocks-0")
	v.press(kb.End)
	v.waitFor("#bus-days-82[aria-selected=true]")
	v.expectCount("#bus-days-0", 0)

	v.click("#step-share")
	archive, err := zip.OpenReader(v.download("#download-gtfs"))
	v.check(err)
	t.Cleanup(func() { v.check(archive.Close()) })
	if trips, err := fs.ReadFile(archive, "trips.txt"); err != nil || !strings.Contains(string(trips), "20220105-1") {
		t.Errorf("the feed lacks the new block ids: %v", err)
	}
}

func TestTheDemoTownHasATimetableWithWordsOfItsOwn(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.click("#to-timetable")
	v.waitFor("body[data-state=done] [data-figure=trips]")
	v.expectText(".brand", "Timetable planner")
	if text := strings.ToLower(read[string](v, `document.title + document.body.innerText`)); strings.Contains(text, "pupil") || strings.Contains(text, "school bus planner") {
		t.Errorf("the page speaks of school runs:\n%s", text)
	}
	v.expectText(".timeline-legend", "⁺¹ The next day")
	v.click("#step-plan")
	v.expectCount("[data-total=garage_min]", 1)
	v.expectText("#blocks", "in the garage")
	v.click("#step-share")
	if name := v.download("#download-xlsx"); !strings.HasSuffix(name, "blocks.xlsx") {
		t.Errorf("got %s", name)
	}

	v.click("#step-data")
	v.click("#to-school")
	v.waitFor("[data-figure=unserved]")
	v.expectCount("#files li", 2)
	v.click("#to-collection")
	v.waitUntil(`document.title === "Schoolrun · Collection rounds"`)
}
