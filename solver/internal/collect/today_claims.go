package collect

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/input/geocode"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// claim is a row's wish for a task. The lowest rank holds.
type claim struct {
	row, rank int
	// alongM orders a row's tasks, where it has a line or a corner to begin from.
	alongM float64
}

// The ranks of claims. That of a line rises with its distance.
const (
	claimByID = iota
	claimOfPart
	claimOfWhole
	claimOfArea = claimOfWhole + 10
)

// claims finds the tasks that the rows of today's rounds mean.
type claims struct {
	*Work
	names   *geocode.Names
	byID    map[string]int32
	streets map[string][]int32
	// places has the points by their folded ids and names, and the dumps as unloading.
	places   map[string]int32
	rows     []routetable.RoundRow
	ofTask   [][]claim
	problems []model.Problem
	// unloads marks the rows that name a dump, and rejected counts those that could not be used as they stand.
	unloads  map[int]bool
	rejected map[model.Source]bool
}

func (w *Work) newClaims() *claims {
	c := &claims{
		Work: w, byID: w.tasksByID(), streets: map[string][]int32{}, places: map[string]int32{}, ofTask: make([][]claim, len(w.Tasks)),
		unloads: map[int]bool{}, rejected: map[model.Source]bool{},
	}
	var names []string
	for i := range w.district.Streets {
		names = append(names, w.district.Streets[i].Name)
	}
	for _, dump := range w.Dumps {
		c.places[sheet.Fold(dump.ID)], c.places[sheet.Fold(dump.Name)] = unloading, unloading
	}
	for task := range int32(len(w.Tasks)) {
		if t := &w.Tasks[task]; t.Kind == model.TaskPoint {
			c.places[sheet.Fold(t.ID)], c.places[sheet.Fold(t.Name)] = task, task
		} else {
			c.streets[t.Name] = append(c.streets[t.Name], task)
		}
	}
	delete(c.places, "")
	c.names = geocode.NewNames(names)
	return c
}

// knows implements [routetable.Knows].
func (c *claims) knows(kind, text string) bool {
	if kind == routetable.Task {
		_, isTask := c.byID[text]
		return isTask
	}
	return slices.ContainsFunc(c.mentionsIn(text), func(m mention) bool { return c.isName(m.street) })
}

func (c *claims) isName(text string) bool {
	_, isPlace := c.places[sheet.Fold(text)]
	spellings, _, rivals := c.names.Find(text)
	return isPlace || spellings != nil || rivals != nil
}

// mention is a street, or its part between two others.
type mention struct{ street, from, to string }

// mentionsIn reads a cell such as "High St; Mill Rd (from Elm St to Oak St)".
func (c *claims) mentionsIn(cell string) (mentions []mention) {
	if c.isName(cell) {
		return []mention{{street: cell}}
	}
	part := regexp.MustCompile(`(?i)^(.+?)[\s(,:]+(?:from|between|entre|desde)\s+(.+?)\s+(?:to|and|e|y|até|hasta)\s+(.+?)\)?$`)
	for _, item := range strings.FieldsFunc(cell, func(r rune) bool { return r == ';' || r == '\n' }) {
		if found := part.FindStringSubmatch(strings.TrimSpace(item)); found != nil && !strings.Contains(found[1]+found[3], ",") {
			mentions = append(mentions, mention{found[1], found[2], found[3]})
		} else if first, rest, isList := strings.Cut(item, ","); isList && c.isName(first) {
			mentions = slices.Concat(mentions, []mention{{street: strings.TrimSpace(first)}}, c.mentionsIn(rest))
		} else if item = strings.TrimSpace(item); item != "" {
			mentions = append(mentions, mention{street: item})
		}
	}
	return mentions
}

func (c *claims) warn(at model.Source, code string, values model.Values) {
	c.problems = append(c.problems, model.Problem{Source: at, Message: model.Message{Code: code, Values: values}})
}

func (c *claims) reject(row int, code string, values model.Values) {
	c.rejected[c.rows[row].Source] = true
	c.warn(c.rows[row].Source, code, values)
}

func (c *claims) take(rows []routetable.RoundRow) {
	c.rows = rows
	lines := c.newTraces()
	for i := range rows {
		row := &rows[i]
		task, isTask := c.byID[row.Task]
		switch {
		case isTask:
			c.ofTask[task] = append(c.ofTask[task], claim{row: i, rank: claimByID})
		case row.Lines != nil || row.Areas != nil:
			c.takeShape(i, lines)
		case row.Street == "":
			c.reject(i, "rounds_unknown_street", model.Values{"name": row.Task})
		default:
			for _, m := range c.mentionsIn(row.Street) {
				c.takeMention(i, mention{m.street, cmp.Or(m.from, row.From), cmp.Or(m.to, row.To)})
			}
		}
	}
	// A drawn line may lie a street's width from the map's.
	const reachM, rankM = 18, 6
	for task := range c.Tasks {
		for _, p := range lines.along(&c.Tasks[task], reachM) {
			c.ofTask[task] = append(c.ofTask[task], claim{p.line, claimOfPart + int(p.offM/rankM), p.alongM})
		}
	}
}

// takeShape leaves a row's lines to be matched once all are known.
func (c *claims) takeShape(row int, lines traces) {
	const pointReachM = 30
	areas, bound := c.rows[row].Areas, c.rows[row].Areas.Bound()
	for task := 0; task < len(c.Tasks) && areas != nil; task++ {
		if at := c.Tasks[task].At; bound.Contains(at) && planar.MultiPolygonContains(areas, at) {
			c.ofTask[task] = append(c.ofTask[task], claim{row: row, rank: claimOfArea})
		}
	}
	for _, line := range c.rows[row].Lines {
		lines.add(row, line)
		for task := 0; task < len(c.Tasks) && len(line) == 2 && line[0] == line[1]; task++ {
			if c.Tasks[task].Kind == model.TaskPoint && apartM(c.chores[task].at, c.Network.Flatten(line[0])) <= pointReachM {
				c.ofTask[task] = append(c.ofTask[task], claim{row: row, rank: claimByID})
			}
		}
	}
}

func (c *claims) takeMention(row int, m mention) {
	spellings, isSure, rivals := c.names.Find(m.street)
	var tasks []int32
	for _, name := range spellings {
		tasks = append(tasks, c.streets[name]...)
	}
	values := model.Values{"name": m.street}
	switch place, isPlace := c.places[sheet.Fold(m.street)]; {
	case isPlace && place == unloading:
		c.unloads[row] = true
	case isPlace:
		c.ofTask[place] = append(c.ofTask[place], claim{row: row, rank: claimByID})
	case rivals != nil:
		c.reject(row, "rounds_street_ambiguous", model.Values{"name": m.street, "names": strings.Join(rivals, ", ")})
	case spellings == nil:
		c.reject(row, "rounds_unknown_street", values)
	case tasks == nil:
		c.reject(row, "rounds_street_no_work", values)
	default:
		if !isSure {
			c.warn(c.rows[row].Source, "rounds_street_alike", model.Values{"name": m.street, "street": spellings[0]})
		}
		c.takePart(row, m, spellings, tasks)
	}
}

// takePart claims the tasks between two corners. With a corner less it claims the whole street, but only where no
// other row is exact.
func (c *claims) takePart(row int, m mention, spellings []string, tasks []int32) {
	const ends sheet.Glossary = "end deadend culdesac limit boundary start all fim final inicio limite toda fin"
	var corners []orb.Point
	for _, cross := range []string{m.from, m.to} {
		if at, meets := c.corner(spellings, cross); meets {
			corners = append(corners, at)
		} else if word := strings.ReplaceAll(sheet.Fold(cross), " ", ""); word != "" && !ends.Has(word) {
			c.reject(row, "rounds_no_corner", model.Values{"name": m.street, "cross": cross})
		}
	}
	var fromM, toM []float64
	var spanM float64
	if len(corners) == 2 {
		fromM, spanM = c.alongStreet(tasks, corners[0], corners[1])
		toM, _ = c.alongStreet(tasks, corners[1], corners[0])
	}
	for i, task := range tasks {
		if spanM == 0 {
			c.ofTask[task] = append(c.ofTask[task], claim{row: row, rank: claimOfWhole})
		} else if max(fromM[i], toM[i]) <= spanM {
			c.ofTask[task] = append(c.ofTask[task], claim{row, claimOfPart, fromM[i]})
		}
	}
}

// corner gives the point of a street, in the plane, at which another meets it.
func (c *claims) corner(spellings []string, cross string) (at orb.Point, meets bool) {
	crossing, _, rivals := c.names.Find(cross)
	crossing = append(crossing, rivals...)
	var own, other []orb.Point
	for i := range c.district.Streets {
		if street := &c.district.Streets[i]; slices.Contains(spellings, street.Name) {
			own = append(own, street.Line...)
		} else if slices.Contains(crossing, street.Name) {
			other = append(other, street.Line...)
		}
	}
	nearestM := 30.0
	for _, p := range own {
		for _, q := range other {
			if metres := apartM(c.Network.Flatten(p), c.Network.Flatten(q)); metres < nearestM {
				at, nearestM, meets = c.Network.Flatten(p), metres, true
			}
		}
	}
	return at, meets
}

// alongStreet gives the way from a corner to the middle of each of a street's tasks, and to another corner. It
// follows the street, and goes straight across its gaps.
func (c *claims) alongStreet(tasks []int32, from, to orb.Point) (middlesM []float64, spanM float64) {
	// gapPrice keeps a bend from being cut.
	const gapPrice = 10
	// Each task has two points, and the last is the other corner.
	var points []orb.Point
	for _, task := range tasks {
		line := c.Tasks[task].Lines[0]
		points = append(points, c.Network.Flatten(line[0]), c.Network.Flatten(line[len(line)-1]))
	}
	points = append(points, to)
	metres, isDone := make([]float64, len(points)), make([]bool, len(points))
	for i, p := range points {
		metres[i] = gapPrice * apartM(from, p)
	}
	for range points {
		next, leastM := 0, math.Inf(1)
		for i := range points {
			if !isDone[i] && metres[i] < leastM {
				next, leastM = i, metres[i]
			}
		}
		isDone[next] = true
		for i, p := range points {
			stepM := float64(gapPrice * apartM(points[next], p))
			if i == next^1 {
				stepM = min(stepM, c.Tasks[tasks[i/2]].Metres)
			}
			metres[i] = min(metres[i], leastM+stepM)
		}
	}
	for i, task := range tasks {
		middlesM = append(middlesM, min(metres[2*i], metres[2*i+1])+c.Tasks[task].Metres/2)
	}
	return middlesM, metres[len(points)-1]
}
