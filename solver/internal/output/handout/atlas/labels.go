package atlas

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/output/paper"
)

// Mark is a dot on a map. Its text, if it has one, is in a badge close by.
type Mark struct {
	At   orb.Point
	Text string
	// Solid badges are white on black, and the others black on white.
	Solid bool
	Pen   Pen

	// onCanvas is the place of a route's label, which has no dot.
	onCanvas *orb.Point
}

const (
	textHeight  = 26
	badgeHeight = 42
	mostLetters = 34
)

// textWidth estimates the width of a street's name, in the font of the maps.
func textWidth(text string) (width float64) {
	for _, r := range text {
		switch {
		case r >= 0x2e80:
			width += 23
		case unicode.IsUpper(r):
			width += 16
		case r == ' ' || r == 'i' || r == 'l' || r == '.':
			width += 6.5
		default:
			width += 12.5
		}
	}
	return width
}

// marks draws the dots, and sets each badge where it hides least.
func (c *canvas) marks(marks []Mark) []paper.HTML {
	var leaders orb.MultiLineString
	var dots, badges []paper.HTML
	radius := 8.0
	if c.fine {
		radius = 2
	}
	points := make([]orb.Point, len(marks))
	for i, mark := range marks {
		if mark.onCanvas != nil {
			points[i] = *mark.onCanvas
		} else if points[i] = c.place(c.flat(mark.At)); c.bound().Contains(points[i]) {
			c.room.take(box{points[i], 12, 12, 0})
			dots = append(dots, paper.El("circle", whole("cx", points[i][0]), whole("cy", points[i][1]), whole("r", radius), attr("stroke", mark.Pen.colour())))
		}
	}
	for i, mark := range marks {
		if mark.Text == "" || !c.bound().Contains(points[i]) {
			continue
		}
		if letters := []rune(mark.Text); len(letters) > mostLetters {
			mark.Text = string(letters[:mostLetters-1]) + "…"
		}
		width := float64(badgeHeight)
		if len(mark.Text) > 2 {
			width = 1.27*textWidth(mark.Text) + 24
		}
		at := c.room.beside(points[i], width, badgeHeight)
		c.room.take(at)
		leader := orb.LineString{points[i], at.centre}
		c.room.ink(leader)
		leaders, badges = append(leaders, leader), append(badges, mark.badge(at))
	}
	return []paper.HTML{
		path(leaders, attr("stroke", "#000"), attr("stroke-width", "2")),
		paper.El("g", attr("fill", "#fff"), attr("stroke-width", "5"), dots), paper.Join(badges),
	}
}

func (m Mark) badge(at box) paper.HTML {
	fill, ink, edge, corner := "#fff", "#000", m.Pen.colour(), badgeHeight/2.0
	if m.Solid {
		fill, ink, edge, corner = "#000", "#fff", "#000", 6
	}
	return paper.El("rect",
		whole("x", at.centre[0]-at.width/2), whole("y", at.centre[1]-at.height/2), whole("width", at.width), whole("height", at.height),
		whole("rx", corner), attr("fill", fill), attr("stroke", edge), attr("stroke-width", "3"),
	) + text(at.centre, attr("fill", ink), m.Text)
}

// stretch is a nearly straight piece of a named street.
type stretch struct {
	*strand
	a, b   orb.Point
	length float64
}

// names sets the streets' names along them, as far as there is room: first those that are driven,
// then the larger before the smaller.
func (c *canvas) names(shown [ranks][]drawn) (names []paper.HTML) {
	const repeatAfter = 70 * perMM
	placed := map[string][]orb.Point{}
	mostOthers := int(c.width * c.height / (24 * 24 * perMM * perMM))
	for _, s := range c.stretches(shown) {
		if !c.driven[s.name] && len(names) >= mostOthers {
			break
		}
		middle := flat.Between(s.a, s.b, 0.5)
		if slices.ContainsFunc(placed[s.name], func(p orb.Point) bool { return planar.Distance(p, middle) < repeatAfter }) {
			continue
		}
		if at, found := c.roomAlong(s); found {
			c.room.take(at)
			placed[s.name] = append(placed[s.name], at.centre)
			turned := fmt.Sprintf("rotate(%d %.0f %.0f)", int(math.Round(at.heading)), at.centre[0], at.centre[1])
			names = append(names, text(at.centre, attr("transform", turned), s.name))
		}
	}
	return names
}

func (c *canvas) stretches(shown [ranks][]drawn) (all []stretch) {
	for _, piece := range slices.Concat(shown[:]...) {
		if piece.name == "" {
			continue
		}
		// A name may overhang its street, and more so if the driver needs it.
		least := 0.75 * textWidth(piece.name)
		if c.driven[piece.name] {
			least = 0.45 * textWidth(piece.name)
		}
		line := simplify.DouglasPeucker(12).LineString(piece.line.Clone())
		for i := 1; i < len(line); i++ {
			if long := planar.Distance(line[i-1], line[i]); long >= least {
				all = append(all, stretch{piece.strand, line[i-1], line[i], long})
			}
		}
	}
	order := func(s stretch) rank {
		if c.driven[s.name] {
			return -1
		}
		return s.rank
	}
	slices.SortStableFunc(all, func(a, b stretch) int {
		return cmp.Or(cmp.Compare(order(a), order(b)), cmp.Compare(b.length, a.length))
	})
	return all
}

// roomAlong looks for room on the street, and failing that beside the route that is on it.
func (c *canvas) roomAlong(s stretch) (box, bool) {
	at := box{width: textWidth(s.name) + 10, height: textHeight, heading: math.Remainder(heading(s.a, s.b), 180)}
	asides := []float64{0}
	if c.driven[s.name] {
		asides = []float64{0, -27, 27, -36, 36}
	}
	for _, aside := range asides {
		for _, along := range [...]float64{0, -0.5, 0.5, -0.9, 0.9} {
			slack := max(s.length-at.width, s.length/3) / 2
			at.centre = moved(flat.Between(s.a, s.b, 0.5+along*slack/s.length), at.heading+90, aside)
			if c.room.cost(at, 1) == 0 {
				return at, true
			}
		}
	}
	return at, false
}
