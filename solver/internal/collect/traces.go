package collect

import (
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

const (
	traceCellM = 40
	// longestTraceM is more than any straight street. A longer segment is a stray position.
	longestTraceM = 50_000
)

// traces finds the lines that run along a task.
type traces struct {
	*Work
	cells map[[2]int32][]traceSegment
}

type traceSegment struct {
	from, to orb.Point
	line     int
	alongM   float64
}

// passing is a line where it runs by the middle of a task.
type passing struct {
	line         int
	offM, alongM float64
	// isBack says that it runs against the task's line.
	isBack bool
}

func (w *Work) newTraces() traces { return traces{w, map[[2]int32][]traceSegment{}} }

func cellOf(p orb.Point) [2]int32 {
	return [2]int32{int32(math.Floor(p[0] / traceCellM)), int32(math.Floor(p[1] / traceCellM))}
}

func between(a, b orb.Point, share float64) orb.Point {
	return orb.Point{a[0] + float64(share*(b[0]-a[0])), a[1] + float64(share*(b[1]-a[1]))}
}

func (w *Work) segmentsOf(number int, line orb.LineString) (segments []traceSegment) {
	alongM := 0.0
	for i := 1; i < len(line); i++ {
		s := traceSegment{w.Network.Flatten(line[i-1]), w.Network.Flatten(line[i]), number, alongM}
		if metres := apartM(s.from, s.to); metres > 0 && metres < longestTraceM {
			segments, alongM = append(segments, s), alongM+metres
		}
	}
	return segments
}

func (t traces) add(number int, line orb.LineString) {
	for _, s := range t.segmentsOf(number, line) {
		steps := 1 + int(2*apartM(s.from, s.to)/traceCellM)
		for step := range steps + 1 {
			cell := cellOf(between(s.from, s.to, float64(step)/float64(steps)))
			if held := t.cells[cell]; len(held) == 0 || held[len(held)-1] != s {
				t.cells[cell] = append(held, s)
			}
		}
	}
}

// dot multiplies a segment by the way from one point to another.
func (s *traceSegment) dot(from, to orb.Point) float64 {
	return float64((s.to[0]-s.from[0])*(to[0]-from[0])) + float64((s.to[1]-s.from[1])*(to[1]-from[1]))
}

// along gives the lines that run with or against a street or lane, within at most half a cell of its middle.
func (t traces) along(task *model.Task, withinM float64) (found []passing) {
	const leastCosine = 0.7
	if len(task.Lines) == 0 {
		return nil
	}
	segments := t.segmentsOf(0, task.Lines[0])
	if len(segments) == 0 {
		return nil
	}
	own := segments[len(segments)-1]
	halfM := (own.alongM + apartM(own.from, own.to)) / 2
	for i := len(segments) - 1; own.alongM > halfM; i-- {
		own = segments[i-1]
	}
	middle := between(own.from, own.to, (halfM-own.alongM)/apartM(own.from, own.to))
	home := cellOf(middle)
	for around := range int32(9) {
		for _, s := range t.cells[[2]int32{home[0] + around%3 - 1, home[1] + around/3 - 1}] {
			metres := apartM(s.from, s.to)
			share := max(0, min(1, s.dot(s.from, middle)/metres/metres))
			offM, cosine := apartM(between(s.from, s.to, share), middle), s.dot(own.from, own.to)/metres/apartM(own.from, own.to)
			if offM <= withinM && math.Abs(cosine) >= leastCosine {
				found = append(found, passing{s.line, offM, s.alongM + float64(share*metres), cosine < 0})
			}
		}
	}
	return found
}
