// Package units converts and rounds figures for people. Schoolrun plans in metres, and converts only what it reads and shows.
package units

import "math"

// These are exact, by the international agreement of 1959.
const (
	MetresPerFoot = 0.3048
	MetresPerMile = 1609.344
	KmPerMile     = MetresPerMile / 1000
)

// Round rounds to so many decimals. A half goes away from zero, as in a spreadsheet.
func Round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale) / scale
}
