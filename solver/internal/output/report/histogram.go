package report

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Histogram counts values in bins of one width. Bin i holds the values above i×Width, up to and
// including (i+1)×Width, so that a value at a round limit opens no bin beyond it. Zero is in bin 0.
type Histogram struct {
	Width  int   `json:"width"`
	Counts []int `json:"counts"`
}

// Spread shows how long a plan's rides and walks are.
type Spread struct {
	RideMin Histogram `json:"ride_min"`
	// WalkM leaves out the pupils who are served at the door.
	WalkM Histogram `json:"walk_m"`
}

const mostBins = 12

// Histograms bins the plan's rides and walks. Widths are 1, 2 or 5 times a power of ten.
func Histograms(plan *model.Plan) Spread {
	return Spread{RideMin: histogram(totals.RideMinutes(totals.Rides(plan))), WalkM: histogram(totals.WalkMetres(plan))}
}

func histogram(values []float64) Histogram {
	h := Histogram{Width: 1, Counts: []int{}}
	if len(values) == 0 {
		return h
	}
	h.Width = binWidth(slices.Max(values))
	for _, value := range values {
		bin := 0
		for bin < mostBins-1 && value > float64((bin+1)*h.Width) {
			bin++
		}
		for len(h.Counts) <= bin {
			h.Counts = append(h.Counts, 0)
		}
		h.Counts[bin]++
	}
	return h
}

func binWidth(most float64) int {
	const widest = 1_000_000
	for power := 1; power < widest; power *= 10 {
		for _, width := range [...]int{power, 2 * power, 5 * power} {
			if most <= float64(width*mostBins) {
				return width
			}
		}
	}
	return widest
}
