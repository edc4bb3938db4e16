package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/chromedp/chromedp"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/internal/browser/webdriver"
)

// awaitLivePlan gives the milliseconds from opening the page to the demo's first plan that was made in the browser.
const awaitLivePlan = `(async () => {
	const mark = () => performance.getEntriesByName("schoolrun:live-routes")[0];
	while (!mark() && document.body.dataset.state !== "error") await new Promise((resolve) => setTimeout(resolve, 50));
	return mark().startTime;
})()`

// opener is a fresh browser. Its open visits an address, and gives the value of awaitLivePlan.
type opener struct {
	open  func(url string) (liveMs float64, err error)
	close func()
}

// measureBrowsers opens the page in each browser in turn, and gives the medians of the rounds.
func measureBrowsers(ctx context.Context, s settings, out io.Writer) error {
	files, err := releasedSite(ctx, s.wasmOpt)
	if err != nil {
		return err
	}
	server := httptest.NewServer(warmed(files))
	defer server.Close()
	names, starters := []string{"Chromium"}, []func(context.Context) (opener, error){startChromium}
	for _, kind := range webdriver.Browsers {
		names, starters = append(names, kind.Name), append(starters, startOther(kind))
	}
	seconds, processorSeconds := make([][]float64, len(names)), make([][]float64, len(names))
	for range s.rounds {
		for i, start := range starters {
			wall, processor, err := timeOpening(ctx, start, server.URL)
			if errors.Is(err, webdriver.ErrNotFound) {
				fmt.Fprintln(os.Stderr, "bench:", err)
				continue
			} else if err != nil {
				return fmt.Errorf("%s: %w", names[i], err)
			}
			seconds[i], processorSeconds[i] = append(seconds[i], wall), append(processorSeconds[i], processor)
		}
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "the demo's first live plan\tseconds\tratio\tprocessor s\tratio")
	for i, name := range names {
		if seconds[i] != nil {
			wall, processor := median(seconds[i]), median(processorSeconds[i])
			fmt.Fprintf(table, "%s\t%.2f\t%.2f\t%.2f\t%.2f\n", name, wall, wall/median(seconds[0]), processor, processor/median(processorSeconds[0]))
		}
	}
	return table.Flush()
}

func timeOpening(ctx context.Context, start func(context.Context) (opener, error), url string) (seconds, processorSeconds float64, err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	fresh, err := start(ctx)
	if err != nil {
		return 0, 0, err
	}
	defer fresh.close()
	// A browser goes on starting after it first answers, which is no part of opening a page.
	before := descendantsSeconds()
	for earlier := -1.0; before-earlier > 0.05 && ctx.Err() == nil; before = descendantsSeconds() {
		earlier = before
		time.Sleep(time.Second)
	}
	liveMs, err := fresh.open(url)
	return liveMs / 1000, descendantsSeconds() - before, err
}

func startChromium(ctx context.Context) (opener, error) {
	tab, stop, err := browser.Start(ctx)
	return opener{func(url string) (float64, error) {
		if err := chromedp.Do(tab, chromedp.Navigate(url)); err != nil {
			return 0, err
		}
		return chromedp.Run(tab, chromedp.Evaluate[float64](awaitLivePlan, chromedp.EvalAwaitPromise))
	}, stop}, err
}

func startOther(kind webdriver.Browser) func(context.Context) (opener, error) {
	return func(ctx context.Context) (opener, error) {
		session, err := kind.Start(ctx)
		return opener{func(url string) (liveMs float64, err error) {
			if err = session.Navigate(url); err == nil {
				err = session.Evaluate(awaitLivePlan, &liveMs)
			}
			return liveMs, err
		}, session.Close}, err
	}
}

// descendantsSeconds gives the processor time of the running processes that this one started, and of theirs. It is zero except on Linux.
func descendantsSeconds() (seconds float64) {
	// These count from the first field after the program's name. See proc(5).
	const parentField, userField, systemField, ticksPerSecond = 1, 11, 12, 100
	children, ticks := map[string][]string{}, map[string]int{}
	paths, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range paths {
		stat, _ := os.ReadFile(path)
		fields := strings.Fields(string(stat[strings.LastIndex(string(stat), ")")+1:]))
		if len(fields) <= systemField {
			continue
		}
		id := filepath.Base(filepath.Dir(path))
		user, _ := strconv.Atoi(fields[userField])
		system, _ := strconv.Atoi(fields[systemField])
		children[fields[parentField]], ticks[id] = append(children[fields[parentField]], id), user+system
	}
	for queue := children[strconv.Itoa(os.Getpid())]; len(queue) > 0; queue = append(queue[1:], children[queue[0]]...) {
		seconds += float64(ticks[queue[0]]) / ticksPerSecond
	}
	return seconds
}
