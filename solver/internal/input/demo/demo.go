// Package demo makes Alderford, the invented town that the page opens on, as ordinary input files.
//
// The river and the main roads are drawn by hand. Side streets grow from them at random, from a
// fixed seed, in the style of their neighbourhood, and end or join where they meet another street,
// after Parish and Müller (2001). Positions are in metres east and north of the old bridge.
package demo

import (
	"math/rand/v2"

	"example.com/schoolrun/solver/internal/input/intake"
)

// Files gives the town's streets and its places, as GeoJSON. They are the same on every call.
func Files() []intake.File {
	t := build()
	return []intake.File{t.streetsAsFile(), {Name: "alderford-places.geojson", Data: t.placeFile()}}
}

func build() *town {
	t := newTown(rand.New(rand.NewPCG(7, 1)))
	t.layMainRoads()
	t.growSideStreets()
	t.makeCentreOneWay()
	t.layFootpaths()
	t.markCrossings()
	return t
}

func (t *town) streetsAsFile() intake.File {
	return intake.File{Name: "alderford-streets.geojson", Data: t.streetFile()}
}
