package flow

import (
	"math/bits"
	"math/rand/v2"
	"testing"
)

const unmatchable = 1 << 40

// cheapestMatching tries every partner for the first unmatched vertex of every set.
func cheapestMatching(vertices int, edges []Edge) int64 {
	least := make([]int64, 1<<vertices)
	for set := 1; set < len(least); set++ {
		least[set] = unmatchable
		for _, edge := range edges {
			if pair := 1<<edge.A | 1<<edge.B; edge.A != edge.B && set&pair == pair && pair>>bits.TrailingZeros(uint(set))&1 == 1 {
				least[set] = min(least[set], least[set&^pair]+edge.Cost)
			}
		}
	}
	return least[len(least)-1]
}

func TestMatchingsAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 7))
		vertices, dearest := 2+2*random.IntN(6), []int64{3, 30, 1000}[seed%3]
		edges := make([]Edge, vertices*(1+random.IntN(5)))
		for i := range edges {
			edges[i] = Edge{random.Int32N(int32(vertices)), random.Int32N(int32(vertices)), random.Int64N(dearest)}
		}
		want := cheapestMatching(vertices, edges)
		chosen, ok := PerfectMatching(vertices, edges)
		cost, covered := int64(0), 0
		for _, i := range chosen {
			cost, covered = cost+edges[i].Cost, covered^1<<edges[i].A^1<<edges[i].B
		}
		if ok != (want < unmatchable) || ok && (cost != want || covered != 1<<vertices-1 || 2*len(chosen) != vertices) {
			t.Fatalf("seed %d: %v (%v) costs %d, the optimum is %d", seed, chosen, ok, cost, want)
		}
	}
}
