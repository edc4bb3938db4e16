package handout

import (
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/handout/atlas"
	"example.com/schoolrun/solver/internal/handout/export"
	"example.com/schoolrun/solver/internal/handout/paper"
	"example.com/schoolrun/solver/internal/locality"
)

// desk is what writing about any job on streets needs.
type desk struct {
	paper.Style
	district      *locality.District
	openStreetMap bool
	atlas         *atlas.Atlas
}

func newDesk(style paper.Style, district *locality.District, openStreetMap bool) desk {
	return desk{style, district, openStreetMap, atlas.New(district.Streets, district.Hazards, openStreetMap)}
}

// columns takes the ends of the heads' codes, each with the column's class after any dot.
func (d desk) columns(names ...string) (columns []paper.Column) {
	for _, name := range names {
		code, class, _ := strings.Cut(name, ".")
		columns = append(columns, paper.Column{Head: d.Text("column_" + code), Class: class})
	}
	return columns
}

// heads takes the ends of the heads' codes. A column of measures has its unit added.
func (d desk) heads(names ...string) (heads []string) {
	units := map[string]string{
		"walk": d.Short().Symbol, "ride": "min", "duration": "min", "collecting": d.Long().Symbol, "length": d.Short().Symbol,
		"yield": "t/" + d.Long().Symbol + "·h", "distance": d.Long().Symbol,
	}
	for _, name := range names {
		head := d.Text("column_" + name)
		if unit := units[name]; unit != "" {
			head += " (" + unit + ")"
		}
		heads = append(heads, head)
	}
	return heads
}

// OnEarth is false if the files are in a projected system of their own, which GPX cannot hold.
func (d desk) OnEarth() bool { return d.district.Plane == nil }

func (d desk) positionHeads() []string {
	if d.OnEarth() {
		return d.heads("lon", "lat")
	}
	return []string{"X", "Y"}
}

// position gives a point as the user's files have it.
func (d desk) position(p orb.Point) orb.Point {
	if d.OnEarth() {
		return p
	}
	return orb.Round(d.district.Plane.Own(p), 100).(orb.Point)
}

func (d desk) garageCalled(name string) string {
	word := d.Text("sheet_garage")
	if strings.Contains(phrase(name), phrase(word)) {
		return name
	}
	return paper.Dotted(word, name)
}

func (d desk) gpx(routes []export.Route) ([]byte, error) {
	credit := ""
	if d.openStreetMap {
		credit = d.Text("way_osm_credit")
	}
	return export.GPX(routes, credit)
}
