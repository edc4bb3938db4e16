package intake

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/crs"
	"example.com/schoolrun/solver/model"
)

// The keys of the readings about coordinates, and their values.
const (
	keyCRS   = "crs"
	keyUnit  = "unit"
	keyAxes  = "axes"
	ownPlane = "plane"
	lonLat   = "lon_lat"
	latLon   = "lat_lon"
)

// frame is what a file's coordinates are, as far as the file itself shows. They are kept as
// written until Combine, since the other files may show more.
type frame struct {
	hasPositions bool
	// projected is false for degrees.
	projected bool
	// swapped is true if latitude, or northing, comes first.
	swapped bool
	system  crs.System
	// extent holds nine positions in ten, with the axes in their right order.
	extent orb.Bound
}

func swapped(p orb.Point) orb.Point { return orb.Point{p[1], p[0]} }

// isProjected is true of numbers that cannot be degrees, even mistyped ones.
func isProjected(p orb.Point) bool { return max(math.Abs(p[0]), math.Abs(p[1])) > 360 }

func (f *frame) admits(p orb.Point) bool {
	if f.swapped {
		p = swapped(p)
	}
	return f.projected || isLonLat(p)
}

// samplePositions goes by the streets, if the file has any.
func (p *Parsed) samplePositions() (sample []orb.Point) {
	const ample = 1000
	for i := 0; i < len(p.streets); i += 1 + len(p.streets)/ample {
		line := p.streets[i].Line
		sample = append(sample, line[0], line[len(line)-1])
	}
	if sample != nil {
		return sample
	}
	p.eachPosition(func(at *orb.Point) {
		if *at != (orb.Point{}) {
			sample = append(sample, *at)
		}
	})
	return sample
}

func mostly(sample []orb.Point, passes func(orb.Point) bool) bool {
	passed := 0
	for _, p := range sample {
		passed += ints.OneIf(passes(p))
	}
	return passed*2 > len(sample)
}

func middleExtent(sample []orb.Point) (extent orb.Bound) {
	values := make([]float64, len(sample))
	for axis := range 2 {
		for i, p := range sample {
			values[i] = p[axis]
		}
		slices.Sort(values)
		extent.Min[axis], extent.Max[axis] = values[len(values)/20], values[len(values)-1-len(values)/20]
	}
	return extent
}

// settleFrame decides, once the file has been read, what its coordinates are.
func (c *collector) settleFrame() *model.Message {
	sample := c.parsed.samplePositions()
	if sample == nil {
		return nil
	}
	f := &c.parsed.frame
	*f = frame{hasPositions: true, projected: mostly(sample, isProjected), extent: middleExtent(sample)}
	written := []string{degrees(f.extent.Min[0]) + ", " + degrees(f.extent.Min[1])}
	isTurned := mostly(sample, func(p orb.Point) bool { return !isLonLat(p) && isLonLat(swapped(p)) })
	_, hasSystem := c.reading[keyCRS]
	_, hasAxes := c.reading[keyAxes]
	switch {
	case !f.projected && !isTurned && !hasSystem && !hasAxes:
		c.parsed.list(Guess{Key: keyCRS, Value: crs.System{Code: crs.WGS84}.String(), Choices: systemChoices(), Samples: written, Sure: true})
		c.parsed.list(Guess{Key: keyAxes, Value: lonLat, Choices: []string{lonLat, latLon}, Samples: written, Sure: true})
		return nil
	case !edition.Full:
		return &model.Message{Code: edition.Needed}
	}
	c.settleSystem(written)
	axes := Guess{Key: keyAxes, Value: lonLat, Choices: []string{lonLat, latLon}, Samples: written, Sure: true}
	if centre := f.extent.Center(); isTurned || f.system.IsUTM() && centre[0] > 1e6 && centre[1] < 1e6 {
		if axes.Value = latLon; !hasAxes {
			c.parsed.problems.warn(c.file(), message("axes_turned", nil))
		}
	}
	if f.swapped = c.choose(axes) == latLon; f.swapped {
		f.extent = orb.Bound{Min: swapped(f.extent.Min), Max: swapped(f.extent.Max)}
	}
	return nil
}

func systemChoices() []string { return []string{"EPSG:4326", "EPSG:3857", ownPlane} }

// settleSystem believes the user first, then the file, then what the numbers show.
func (c *collector) settleSystem(written []string) {
	f := &c.parsed.frame
	g := Guess{Key: keyCRS, Samples: written, Sure: true}
	answer, given := c.reading[keyCRS]
	declared, isDeclared := crs.Named(c.declared)
	if c.defined != (crs.System{}) {
		// A defined system is among the choices by its name.
		declared, isDeclared, given = c.defined, true, given && !strings.EqualFold(answer, c.defined.String())
	}
	switch {
	case given && answer == ownPlane:
		g.Given, f.projected = true, true
		if isDeclared && !declared.Geographic() {
			f.system = crs.System{Code: declared.Code, MetresPerUnit: declared.MetresPerUnit}
		}
	case given:
		named, understood := crs.Named(answer)
		if g.Given, f.system = true, named; !understood {
			g.Question, f.system = new(message("crs_unreadable", model.Values{"value": excerpt(answer)})), crs.System{}
		} else if !f.projected {
			// One flag may name the system of all files, and those in degrees stay so.
			f.system = crs.WithCode(crs.WGS84)
		} else if named.Geographic() {
			g.Question = new(message("crs_does_not_fit", model.Values{"system": named.String(), "position": written[0]}))
		}
	case !f.projected:
		f.system = crs.WithCode(crs.WGS84)
	case isDeclared && !declared.Geographic():
		f.system = declared
	default:
		if f.system, g.Sure = c.systemByNumbers(), false; f.system.Convertible() {
			c.parsed.problems.warn(c.file(), mercatorAssumed())
		}
	}
	if g.Value = f.system.String(); g.Value == "" && (f.system.MetresPerUnit > 0 || answer == ownPlane) {
		g.Value = ownPlane
	}
	g.Choices = systemChoices()
	if g.Value != "" {
		g.Choices = lists.With(g.Choices, g.Value)
	}
	c.parsed.list(g)
	if f.projected && !f.system.Convertible() {
		unit := map[float64]string{crs.Metre: "m", crs.Foot: "ft"}[f.system.MetresPerUnit]
		unit = c.choose(Guess{Key: keyUnit, Value: unit, Choices: []string{"m", "ft"}, Sure: unit != ""})
		f.system.MetresPerUnit = map[string]float64{"m": crs.Metre, "ft": crs.Foot}[unit]
	}
}

func mercatorAssumed() model.Message {
	return message("mercator_assumed", model.Values{"key": keyCRS, "answer": crs.WithCode(crs.WebMercator).String()})
}

// systemByNumbers recognises Web Mercator, or at least the unit, in a file that names no system
// or a wrong one.
func (c *collector) systemByNumbers() crs.System {
	// No grid of a country or a state lies as far west of its origin as the Americas do.
	const farWestM, tolerance = -3.5e6, 0.015
	mercator, centre := crs.WithCode(crs.WebMercator), c.parsed.frame.extent.Center()
	asDegrees, fits := mercator.ToDegrees(centre)
	scale := c.unitsPerMetre()
	near := func(expected float64) bool { return math.Abs(scale/expected-1) < tolerance }
	switch {
	case fits && centre[0] < farWestM && (scale == 0 || near(1)):
		return mercator
	case near(1):
		return crs.System{MetresPerUnit: crs.Metre}
	case fits && near(1/math.Cos(asDegrees[1]*math.Pi/180)):
		return mercator
	case near(1 / crs.Foot):
		return crs.System{MetresPerUnit: crs.Foot}
	}
	return crs.System{}
}

// unitsPerMetre compares the lines with the lengths that the file gives them. It is 0 without a
// field that is known to be in metres, as the plain "length" of OSMnx is.
func (c *collector) unitsPerMetre() float64 {
	const ample = 200
	var ratios []float64
	var r record
	for i := 0; i < len(c.lines.features); i += 1 + len(c.lines.features)/ample {
		feature := c.lines.features[i]
		c.reread(&r, feature.properties)
		for _, p := range r.properties {
			key := squeezed(string(p.name))
			inMetres := among(key, "lengthm lenm meters metres metros lengthmeters comprimentom extensaom") || key == "length" && c.lines.isGraph
			if metres, err := strconv.ParseFloat(p.value.text(), 64); inMetres && err == nil && metres > 0 && feature.end == feature.first+1 {
				ratios = append(ratios, planar.Length(c.parsed.streets[feature.first].Line)/metres)
			}
		}
	}
	if ratios == nil {
		return 0
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}
