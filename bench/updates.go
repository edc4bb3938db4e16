package main

import (
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// watchWorkers runs before the page does. It notes each worker's memory, and the size of each plan that one sends.
const watchWorkers = `{
	const bytesIn = (value) => typeof value === "string" ? value.length
		: value?.byteLength ?? (typeof value === "object" ? Object.values(value ?? {}).reduce((sum, part) => sum + bytesIn(part), 0) : 0);
	const watched = globalThis.watchedWorkers = { memoryBytes: new Map(), updateBytes: [] };
	globalThis.Worker = class extends Worker {
		constructor(address) {
			super(address);
			this.addEventListener("message", ({ data }) => {
				watched.memoryBytes.set(this, data.memoryBytes);
				if (data.type === "result") watched.updateBytes.push(bytesIn(data));
			});
		}
		terminate() {
			watched.memoryBytes.delete(this);
			super.terminate();
		}
	};
}`

// followSearch leaves the page alone until its search ends, and then moves a stop.
func (b *pageBench) followSearch(t *tab, p problem) error {
	seen, err := probe[struct {
		LongestFrameMs, MemoryBytes float64
		UpdateBytes                 []float64
	}](t, "followSearch")
	if err != nil {
		return err
	}
	b.note(p.name+": the workers' memory after the search, MB", seen.MemoryBytes/1e6)
	if len(seen.UpdateBytes) > 0 {
		b.note(p.name+": an update, MB", median(seen.UpdateBytes)/1e6)
		b.note(p.name+": the longest frame among updates, ms", seen.LongestFrameMs)
	}

	if err := pickUpStop(t); err != nil {
		return err
	}
	// The third may be so low in the card that it scrolls away.
	const target = "#calls li:nth-child(2) time"
	if _, err := carryStop(t, target); err != nil {
		return err
	}
	if _, err := probe[chromedp.Void](t, "watchFrames"); err != nil {
		return err
	}
	if err := mouseOn(t, input.DispatchMouseEventTypeMouseReleased, target); err != nil {
		return err
	}
	time.Sleep(time.Second)
	if _, err := probe[chromedp.Void](t, "searchEnded"); err != nil {
		return err
	}
	// The changed plan is drawn and saved after the page says that it is done.
	time.Sleep(3 * time.Second)
	longestMs, err := probe[float64](t, "longestFrameMs")
	b.note(p.name+": the longest frame of an edit, ms", longestMs)
	return err
}
