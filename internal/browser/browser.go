// Package browser starts a headless Chromium for the tests and the benchmarks.
package browser

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/chromedp/chromedp"
)

// ErrNotFound says that there is no browser to start.
var ErrNotFound = errors.New("no Chromium or Chrome on PATH: install one, or set SCHOOLRUN_BROWSER to its path")

// Find gives the browser named by SCHOOLRUN_BROWSER, or else the first on PATH.
func Find() (string, error) {
	if chosen := os.Getenv("SCHOOLRUN_BROWSER"); chosen != "" {
		return exec.LookPath(chosen)
	}
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", ErrNotFound
}

// Start opens a browser with an empty profile and gives the chromedp context of its first tab.
// The function that it returns closes the browser and removes the profile.
func Start(ctx context.Context, extra ...chromedp.ExecAllocatorOption) (context.Context, func(), error) {
	path, err := Find()
	if err != nil {
		return nil, nil, err
	}
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.WindowSize(1280, 800),
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-sync", true),
		// Chromium's own toolbar is made of web pages, which take seconds of work at each start.
		chromedp.Flag("disable-features", "Translate,BlinkGenPropertyTrees,WebUIOmniboxPopup,WebUIOmniboxAimPopup,"+
			"InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI"),
		// Chromium will not start as root with its sandbox. Everyone else keeps it.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	}, extra)
	allocator, release := chromedp.NewExecAllocator(ctx, options...)
	tab, closeTab := chromedp.NewContext(allocator)
	stop := func() {
		closeTab()
		release()
	}
	if err := chromedp.Do(tab); err != nil {
		stop()
		return nil, nil, err
	}
	return tab, stop, nil
}
