package report

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/model"
)

const (
	// onRunM is how far a visit may be from its run's line.
	onRunM = 2.5
	// sameVertexM is how near a vertex must be to serve for a visit.
	sameVertexM = 0.25
)

// pass is a spot where a run's line comes nearest to a visit.
type pass struct {
	segment       int
	at            orb.Point
	alongM, awayM float64
}

// placeVisits gives each visit a vertex of the run's line, unless the file has done so.
// Where the line passes a visit more than once, the pass that best fits the timetable is taken.
func placeVisits(run *model.Run) {
	if verticesFit(run) {
		return
	}
	alongM := make([]float64, len(run.Line))
	for i := 1; i < len(run.Line); i++ {
		alongM[i] = alongM[i-1] + geo.Distance(run.Line[i-1], run.Line[i])
	}
	passes := passesInOrder(run, alongM)
	shares := drivingShares(run)

	var line orb.LineString
	copied, lastM := 0, 0.0
	for i := range run.Visits {
		expectedM := shares[i] * alongM[len(alongM)-1]
		var best *pass
		for k, p := range passes[i] {
			if p.alongM >= lastM-onRunM && (best == nil || math.Abs(p.alongM-expectedM) < math.Abs(best.alongM-expectedM)) {
				best = &passes[i][k]
			}
		}
		if best == nil {
			run.Visits[i].Vertex = -1
			continue
		}
		for ; copied < len(run.Line) && (copied <= best.segment || alongM[copied] <= best.alongM+sameVertexM); copied++ {
			line, lastM = append(line, run.Line[copied]), alongM[copied]
		}
		if best.alongM > lastM+sameVertexM {
			line, lastM = append(line, best.at), best.alongM
		}
		run.Visits[i].Vertex = len(line) - 1
	}
	run.Line = slices.Concat(line, run.Line[copied:])
}

func verticesFit(run *model.Run) bool {
	last := 0
	for _, visit := range run.Visits {
		if visit.Vertex < last || visit.Vertex >= len(run.Line) || geo.Distance(visit.At, run.Line[visit.Vertex]) > onRunM {
			return false
		}
		last = visit.Vertex
	}
	return true
}

// passesInOrder lists each visit's passes, but for those that come too late for the visits after it.
func passesInOrder(run *model.Run, alongM []float64) [][]pass {
	passes := make([][]pass, len(run.Visits))
	latestM := math.Inf(1)
	for i := len(passes) - 1; i >= 0; i-- {
		passes[i] = slices.DeleteFunc(passesOf(run.Visits[i].At, run.Line, alongM), func(p pass) bool {
			return p.alongM > latestM+onRunM
		})
		if n := len(passes[i]); n > 0 {
			latestM = passes[i][n-1].alongM
		}
	}
	return passes
}

func passesOf(p orb.Point, line orb.LineString, alongM []float64) (passes []pass) {
	const metresPerDegree = orb.EarthRadius * math.Pi / 180
	east := math.Cos(p[1] * math.Pi / 180)
	for i := range len(line) - 1 {
		a, b := line[i], line[i+1]
		ax, ay, dx, dy := (a[0]-p[0])*east, a[1]-p[1], (b[0]-a[0])*east, b[1]-a[1]
		t := min(1, max(0, -(ax*dx+ay*dy)/max(dx*dx+dy*dy, 1e-30)))
		x, y := ax+t*dx, ay+t*dy
		found := pass{
			segment: i, at: orb.Point{a[0] + t*(b[0]-a[0]), a[1] + t*dy},
			alongM: alongM[i] + t*(alongM[i+1]-alongM[i]), awayM: math.Sqrt(x*x+y*y) * metresPerDegree,
		}
		switch n := len(passes); {
		case found.awayM > onRunM:
		case n == 0 || found.alongM-passes[n-1].alongM > 2*onRunM:
			passes = append(passes, found)
		case found.awayM < passes[n-1].awayM:
			passes[n-1] = found
		}
	}
	return passes
}

// drivingShares gives the share of the run's driving time that is over at each visit.
func drivingShares(run *model.Run) []float64 {
	shares := make([]float64, len(run.Visits))
	drivenS, left := 0.0, run.Start
	for i, visit := range run.Visits {
		drivenS += float64(visit.Arrive - left)
		shares[i], left = drivenS, visit.Depart
	}
	for i := range shares {
		shares[i] /= max(1, drivenS+float64(run.End-left))
	}
	return shares
}
