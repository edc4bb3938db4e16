package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// workOn measures what the office does to a finished plan: dragging a stop, and fitting in a new list of pupils.
func (b *pageBench) workOn(t *tab, p problem) error {
	// On a slow machine the search may have ended already.
	if err := chromedp.Do(t, chromedp.Evaluate[chromedp.Void](`document.getElementById("stop")?.click()`)); err != nil {
		return err
	}
	if _, err := probe[chromedp.Void](t, "searchEnded"); err != nil {
		return err
	}
	if err := b.dragStop(t, p); err != nil {
		return err
	}
	return b.fitIn(t, p)
}

// click presses elements in turn.
func click(t *tab, selectors ...string) error {
	for _, selector := range selectors {
		if err := chromedp.Do(t, chromedp.Click(chromedp.CSS(selector))); err != nil {
			return err
		}
	}
	return nil
}

// timed gives the milliseconds from an action to the end of the first frame that has an element.
func timed(t *tab, action func() error, awaited string) (float64, error) {
	if _, err := probe[chromedp.Void](t, "startWatch", awaited); err != nil {
		return 0, err
	}
	if err := action(); err != nil {
		return 0, err
	}
	return probe[float64](t, "readWatch")
}

func mouseOn(t *tab, kind input.DispatchMouseEventType, selector string) error {
	at, err := probe[[2]float64](t, "middleOf", selector)
	if err == nil {
		_, err = chromedp.Call(t, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: kind, X: at[0], Y: at[1], Button: "left", Buttons: 1, ClickCount: 1})
	}
	return err
}

const firstStop = "#calls li .drag-handle"

// pickUpStop opens the first run's card, and presses on its first stop.
func pickUpStop(t *tab) error {
	if err := click(t, "#step-plan"); err != nil {
		return err
	}
	if _, err := probe[chromedp.Void](t, "revealRuns"); err != nil {
		return err
	}
	if err := click(t, "#runs-0"); err != nil {
		return err
	}
	// A user takes a moment to find the stop, in which the page readies itself.
	time.Sleep(4 * time.Second)
	return mouseOn(t, input.DispatchMouseEventTypeMousePressed, firstStop)
}

// carryStop gives the milliseconds until the page shows what a drop on an element would do.
func carryStop(t *tab, target string) (float64, error) {
	return timed(t, func() error { return mouseOn(t, input.DispatchMouseEventTypeMouseMoved, target) }, "#outcome[aria-busy=false]")
}

// dragStop carries a run's first stop over the next two, which are all that its card may have in view, and times each preview.
func (b *pageBench) dragStop(t *tab, p problem) error {
	if err := pickUpStop(t); err != nil {
		return err
	}
	var previewsMs []float64
	for i := range 20 {
		ms, err := carryStop(t, fmt.Sprintf("#calls li:nth-child(%d) time", 2+i%2))
		if err != nil {
			return err
		}
		previewsMs = append(previewsMs, ms)
	}
	b.note(p.name+": the first drag of a stop, ms", previewsMs[0])
	b.note(p.name+": a later drag, ms", median(previewsMs[1:]))
	b.note(p.name+": the slowest later drag, ms", slices.Max(previewsMs[1:]))
	// Letting go where it began changes nothing.
	if err := mouseOn(t, input.DispatchMouseEventTypeMouseMoved, firstStop); err != nil {
		return err
	}
	return mouseOn(t, input.DispatchMouseEventTypeMouseReleased, firstStop)
}

// fitIn loads a list in which five pupils have gone and five have come, and fits them in.
func (b *pageBench) fitIn(t *tab, p problem) error {
	folder, err := os.MkdirTemp("", "schoolrun-roster-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	roster, err := changedRoster(p.files[1].Data)
	if err != nil {
		return err
	}
	path := filepath.Join(folder, "march.csv")
	if err := os.WriteFile(path, roster, 0o600); err != nil {
		return err
	}
	if _, err := drop(t, []string{path}); err != nil {
		return err
	}
	if err := chromedp.Do(t, chromedp.WaitVisible(chromedp.CSS("#accept-roster"))); err != nil {
		return err
	}
	acceptMs, err := timed(t, func() error { return click(t, "#accept-roster") }, "#fit-changes:enabled")
	if err != nil {
		return err
	}
	fitMs, err := timed(t, func() error { return click(t, "#fit-changes") }, "#families")
	if err == nil {
		b.note(p.name+": accepting five pupils gone and five new, s", acceptMs/1000)
		b.note(p.name+": fitting them in, s", fitMs/1000)
	}
	return err
}

// changedRoster lists a scenario's pupils without the first five, and with five more who live a little north of others.
func changedRoster(scenario []byte) ([]byte, error) {
	var places struct {
		Features []struct {
			Properties struct{ Kind, ID, School string }
			Geometry   struct{ Coordinates [2]float64 }
		}
	}
	if err := json.Unmarshal(scenario, &places); err != nil {
		return nil, err
	}
	const changes, apart, northwards = 5, 100, 0.0005
	table, count := []byte("id,school,lon,lat\n"), 0
	for _, place := range places.Features {
		pupil, at := place.Properties, place.Geometry.Coordinates
		if pupil.Kind != "pupil" {
			continue
		}
		if count++; count > changes {
			table = fmt.Appendf(table, "%s,%s,%.7f,%.7f\n", pupil.ID, pupil.School, at[0], at[1])
		}
		if count%apart == 0 && count/apart <= changes {
			table = fmt.Appendf(table, "new-%d,%s,%.7f,%.7f\n", count/apart, pupil.School, at[0], at[1]+northwards)
		}
	}
	return table, nil
}

// searchRegister drops a scenario's places alone, and times a sort and a search of its pupils.
func (b *pageBench) searchRegister(t *tab, path string) error {
	if _, err := drop(t, []string{path}); err != nil {
		return err
	}
	if err := chromedp.Do(t, chromedp.WaitReady(chromedp.CSS("body[data-state=ready] #files [data-action=remove]"))); err != nil {
		return err
	}
	if err := click(t, "#open-register"); err != nil {
		return err
	}
	sortMs, err := timed(t, func() error { return click(t, "[role=columnheader][data-column=school]") }, "[data-column=school][aria-sort=ascending]")
	if err != nil {
		return err
	}
	if err := click(t, "#register-search"); err != nil {
		return err
	}
	searchMs, err := timed(t, func() error { return chromedp.Do(t, chromedp.KeyEvent("7")) }, "#register-tally")
	if err == nil {
		b.note(filepath.Base(path)+": sorting the register, ms", sortMs)
		b.note(filepath.Base(path)+": a key in its search, ms", searchMs)
	}
	return err
}
