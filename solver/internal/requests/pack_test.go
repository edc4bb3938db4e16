package requests

import (
	"fmt"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

func TestOnlyThePiecesThatChangedAreSentAgain(t *testing.T) {
	var plan model.Plan
	for i := range 6 {
		plan.Runs = append(plan.Runs, model.Run{ID: fmt.Sprint(i), Bus: fmt.Sprint(i / 2), Line: orb.LineString{{1, 2}, {3, float64(i)}}})
	}
	for i := range 20 * walksPerPiece {
		plan.Walks = append(plan.Walks, model.Walk{Pupil: fmt.Sprint(i), Line: orb.LineString{{1, 2}}})
	}
	var packer Packer
	send := func(what string, leastVertices, mostVertices int) {
		t.Helper()
		packed, err := packer.Pack(SchoolResult{Plan: plan})
		vertices, bytes := 0, 0
		for _, piece := range packed.Pieces {
			if bytes += piece.TextBytes + piece.LineBytes; piece.TextBytes > 0 {
				vertices += piece.Vertices
			}
		}
		if err != nil || vertices < leastVertices || vertices > mostVertices || bytes != len(packed.Attached) {
			t.Errorf("%s: %d vertices in %d of %d bytes, %v", what, vertices, bytes, len(packed.Attached), err)
		}
	}
	send("at first", 12+len(plan.Walks), 12+len(plan.Walks))
	send("unchanged", 0, 0)
	plan.Runs[2].Line[1][0]++
	send("a bus drives another way", 4, 4)
	plan.Runs[2].Line[1][0]--
	send("and its first way again, which the host has dropped", 4, 4)
	plan.Runs[5].Start++
	send("a bus leaves later", 4, 4)
	plan.Walks = slices.Delete(plan.Walks, 1, 2)
	send("a walk has gone", 1, 4*walksPerPiece)
}

func TestALineIsWrittenAsStepsWhereThatLosesNothing(t *testing.T) {
	got := appendSteps(nil, orb.LineString{{0.0000001, -0.0000002}, {0.0000041, 0.25000001}, {0.0000040, -0.0000002}})
	want := []byte{4, 7, 160, 1, 2, 0x71, 0xc7, 0xbc, 0x0a, 0, 0, 0xd0, 0x3f, 3, 0}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
