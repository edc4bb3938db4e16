package handout

import (
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// writer is what writing about any job on streets needs.
type writer struct {
	paper.Style
	district      *locality.District
	openStreetMap bool
	atlas         *atlas.Atlas
}

func newWriter(style paper.Style, district *locality.District, openStreetMap bool) writer {
	return writer{style, district, openStreetMap, atlas.New(district, openStreetMap)}
}

// columns takes the ends of the heads' codes, each with the column's class after any dot.
func (w writer) columns(names ...string) (columns []paper.Column) {
	for _, name := range names {
		code, class, _ := strings.Cut(name, ".")
		columns = append(columns, paper.Column{Head: w.Text("column_" + code), Class: class})
	}
	return columns
}

// heads takes the ends of the heads' codes. A column of measures has its unit added.
func (w writer) heads(names ...string) (heads []string) {
	units := map[string]string{
		"walk": w.Short().Symbol, "ride": "min", "duration": "min", "paid": "h", "collecting": w.Long().Symbol, "length": w.Short().Symbol,
		"yield": "t/" + w.Long().Symbol + "·h", "distance": w.Long().Symbol,
	}
	for _, name := range names {
		head := w.Text("column_" + name)
		if unit := units[name]; unit != "" {
			head += " (" + unit + ")"
		}
		heads = append(heads, head)
	}
	return heads
}

// OnEarth is false if the files are in a projected system of their own, which GPX cannot hold.
func (w writer) OnEarth() bool { return w.district.Plane == nil }

func (w writer) positionHeads() []string {
	if w.OnEarth() {
		return w.heads("lon", "lat")
	}
	return []string{"X", "Y"}
}

// position gives a point as the user's files have it.
func (w writer) position(p orb.Point) orb.Point {
	if w.OnEarth() {
		return p
	}
	return orb.Round(w.district.Plane.Own(p), 100).(orb.Point)
}

func (w writer) garageCalled(name string) string {
	word := w.Text("sheet_garage")
	if strings.Contains(phrase(name), phrase(word)) {
		return name
	}
	return paper.Dotted(word, name)
}

func (w writer) gpx(routes []export.Route) ([]byte, error) {
	credit := ""
	if w.openStreetMap {
		credit = w.Text("way_osm_credit")
	}
	return export.GPX(routes, credit)
}
