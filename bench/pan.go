package main

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"golang.org/x/sync/errgroup"
)

// pan measures the frame rate of dragging, with the whole town in view and then closer in.
func (b *pageBench) pan(t *tab, p problem) error {
	if _, err := probe[chromedp.Void](t, "watchDragFrames"); err != nil {
		return err
	}
	for _, view := range []struct {
		name   string
		wheels int
	}{{"the whole town", 0}, {"zoomed in", 3}} {
		if err := ensureSearching(t); err != nil {
			return err
		}
		for range view.wheels {
			// Chromium wants both deltas, and one of 0 would not be sent.
			if err := mouse(t, input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMouseWheel, DeltaX: 1, DeltaY: -200}); err != nil {
				return err
			}
		}
		if err := dragInCircles(t); err != nil {
			return err
		}
		framesMs, err := probe[[]float64](t, "takeDragFrames")
		if err != nil {
			return err
		}
		state, err := probe[string](t, "pageState")
		if err != nil {
			return err
		}
		if len(framesMs) < 2 {
			return errors.New("the page drew nothing while it was dragged")
		}
		longestMs := 0.0
		for i, ms := range framesMs[1:] {
			longestMs = max(longestMs, ms-framesMs[i])
		}
		what := fmt.Sprintf("%s: panning, %s, while %s", p.name, view.name, state)
		b.note(what+", frames a second", 1000*float64(len(framesMs)-1)/(framesMs[len(framesMs)-1]-framesMs[0]))
		b.note(what+", longest frame, ms", longestMs)
	}
	return nil
}

// ensureSearching asks for more search if the first plan came only as time ran out.
func ensureSearching(t *tab) error {
	state, err := probe[string](t, "pageState")
	if err != nil || state != "done" {
		return err
	}
	return chromedp.Do(t, chromedp.Click(chromedp.CSS("#improve")))
}

// mouse sends an event whose position is relative to the middle of the map.
func mouse(t *tab, event input.DispatchMouseEventParams) error {
	event.X, event.Y = event.X+mapX, event.Y+mapY
	_, err := chromedp.Call(t, input.DispatchMouseEvent, event)
	return err
}

// dragInCircles moves as a real mouse does: at a steady rate, without waiting for the page.
func dragInCircles(t *tab) error {
	const length, interval, radiusPx, radiansPerS = 4 * time.Second, 8 * time.Millisecond, 200, 3
	held := func(kind input.DispatchMouseEventType, angle float64) error {
		return mouse(t, input.DispatchMouseEventParams{
			Type: kind, X: radiusPx * math.Cos(angle), Y: radiusPx * math.Sin(angle), Button: input.MouseButtonLeft, Buttons: 1, ClickCount: 1,
		})
	}
	if err := held(input.DispatchMouseEventTypeMousePressed, 0); err != nil {
		return err
	}
	var moves errgroup.Group
	for started := time.Now(); time.Since(started) < length; time.Sleep(interval) {
		angle := radiansPerS * time.Since(started).Seconds()
		moves.Go(func() error { return held(input.DispatchMouseEventTypeMouseMoved, angle) })
	}
	return errors.Join(moves.Wait(), held(input.DispatchMouseEventTypeMouseReleased, radiansPerS*length.Seconds()))
}
