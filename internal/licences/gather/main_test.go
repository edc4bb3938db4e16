package main

import (
	"strings"
	"testing"

	"example.com/schoolrun/internal/licences"
)

func TestTheNoticesAreThoseOfWhatIsLinked(t *testing.T) {
	text, err := gather()
	if err != nil {
		t.Fatal(err)
	}
	if string(text) != licences.Text {
		t.Error("licences.txt is stale: run go generate ./internal/licences")
	}
	for part, linked := range map[string]bool{
		"The Go Authors": true, "github.com/paulmach/orb v": true, "github.com/inconshreveable/mousetrap v": true, "chromedp": false, "pgregory.net/rapid": false,
	} {
		if strings.Contains(string(text), part) != linked {
			t.Errorf("%q should be named: %v", part, linked)
		}
	}
}
