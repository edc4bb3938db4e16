package intake

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Drawn is a feature of a map file whose meaning is left to the caller. A point is a line of no length.
type Drawn struct {
	// Source has the layer as its sheet, if the file has several.
	Source model.Source
	Lines  orb.MultiLineString
	Areas  orb.MultiPolygon
	// Names go with Values.
	Names, Values []string
}

// OpenDrawing gives the features of a map file, in the coordinates that the other files come to.
func OpenDrawing(file File, others []*Parsed) (Previewer, []Drawn) {
	c := newCollector(file.Name)
	c.reading, c.drawn = file.Reading, map[model.Source]Drawn{}
	refusal := c.read(file)
	if refusal != nil {
		c.parsed = refused(file.Name, *refusal)
		return Previewer{c}, nil
	}
	c.parsed = c.finish()
	a := &assembly{files: append(slices.Clip(others), c.parsed), district: &locality.District{}}
	a.align()
	for _, problem := range a.problems.list() {
		if problem.File == file.Name {
			c.parsed.problems.add(problem)
		}
	}
	c.parsed.Guesses = c.parsed.Preview(c.parsed.problems.list())
	var features []Drawn
	for _, outline := range a.files[len(others)].hazards {
		f := c.drawn[outline.Source]
		f.Lines, f.Areas = outline.Lines, outline.Areas
		features = append(features, f)
	}
	return Previewer{c}, features
}

// addDrawn keeps a feature's shape among the hazards, whose coordinates are converted with the file's.
func (c *collector) addDrawn(r *record) {
	outline, wrong := model.Hazard{Source: r.source}, ""
	switch at, notPoint := r.shape.point(); {
	case notPoint == nil:
		outline.Lines = orb.MultiLineString{{at, at}}
	case r.shape.isLine():
		outline.Lines, wrong = r.shape.lines()
	default:
		outline.Areas, wrong = r.shape.polygons()
	}
	if wrong != "" {
		c.skip(r.source, message("geometry_unusable", nil))
		return
	}
	f := Drawn{Source: r.source}
	for _, p := range r.properties {
		f.Names, f.Values = append(f.Names, string(p.name)), append(f.Values, p.value.text())
	}
	c.drawn[r.source], c.parsed.hazards = f, append(c.parsed.hazards, outline)
}
