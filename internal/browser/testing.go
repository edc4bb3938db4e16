package browser

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/schoolrun/internal/site"
)

// ForTest starts a browser that lasts as long as the test. Without one it skips the test, unless
// CI is set.
func ForTest(t testing.TB, extra ...chromedp.ExecAllocatorOption) context.Context {
	t.Helper()
	// Tests search only briefly, and V8's optimising compiler would take more time than it saves.
	tab, stop, err := Start(context.Background(), append(extra, chromedp.Flag("js-flags", "--liftoff-only"))...)
	if errors.Is(err, ErrNotFound) && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	return tab
}

var siteHandler = sync.OnceValues(func() (http.Handler, error) {
	files, err := site.FromCheckout(context.Background(), site.Options{})
	return files.Handler(), err
})

// SiteURL serves the checkout's site on loopback for as long as the test lasts. The URL ends in
// a slash. All tests share one cached build.
func SiteURL(t testing.TB) string {
	t.Helper()
	handler, err := siteHandler()
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL + "/"
}
