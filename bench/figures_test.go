package main

import (
	"strings"
	"testing"
)

func TestFiguresGiveMediansAndTheirRatio(t *testing.T) {
	var f figures
	for _, seconds := range []float64{9, 1, 0.8} {
		f.note(thisBuild, "routes, s", seconds)
	}
	f.note(otherBuild, "routes, s", 2)
	f.note(otherBuild, "routes, s", 3)
	f.note(thisBuild, "new, MB", 7)
	var out strings.Builder
	if err := f.write(&out); err != nil {
		t.Fatal(err)
	}
	const want = "median this other ratio routes, s 1.00 2.50 0.40 new, MB 7.00 - -"
	if got := strings.Join(strings.Fields(out.String()), " "); got != want {
		t.Errorf("got %q", got)
	}
}
