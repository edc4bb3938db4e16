package paper

import (
	"strings"
	"testing"
)

func TestCustoms(t *testing.T) {
	american, british, brazilian := Style{Miles: true, Feet: true, Hour12: true}, Style{Miles: true}, Style{Language: "pt-BR"}
	for _, c := range [][2]string{
		{american.Time(59), "12:00 am"}, {american.Time(12*3600 + 119), "12:01 pm"}, {american.Time(-60), "11:59 pm"}, {british.Time(25 * 3600), "01:00"},
		{american.Distance(100), "330 ft"}, {american.Distance(400), "0.2 mi"}, {british.Distance(400), "400 m"},
		{brazilian.Distance(996), "1 km"}, {brazilian.Distance(1250), "1,3 km"}, {brazilian.Distance(2), "10 m"},
	} {
		if got := strings.ReplaceAll(c[0], "\u00a0", " "); got != c[1] {
			t.Errorf("got %q, want %q", got, c[1])
		}
	}
}

func TestTextNeverBecomesMarkupOrStyle(t *testing.T) {
	const name = `"}</style></title><img src=x onerror=alert(1)>`
	d := Document{Style: Style{Paper: "Letter"}, Title: name, Landscape: true}
	d.Add(name, Heading(name, name, name), Warning(name, name), Table([]Column{{Head: name}}, [][]any{{name}}), El("p", Attr{"title", name}))
	file := string(d.Bytes())
	if strings.Contains(file, "<img") || strings.Contains(file, `"}<`) || strings.Count(file, "</style>") != 1 || strings.Count(file, "&lt;img") != 9 {
		t.Error(file)
	}
	if !strings.Contains(file, "size:letter landscape") {
		t.Error("the paper is not set")
	}
}
