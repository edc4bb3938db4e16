// Package units has the customary lengths in metric terms. Schoolrun plans in metres, and converts only what it reads and shows.
package units

// These are exact, by the international agreement of 1959.
const (
	MetresPerFoot = 0.3048
	MetresPerMile = 1609.344
	KmPerMile     = MetresPerMile / 1000
)
