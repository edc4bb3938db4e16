package santos

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
)

// plainMutants is how many of each generation are drawn anew. The study gives no sizes.
const plainMutants = 15

// PlainBRKGA is the algorithm of chapter 5 with nothing added: a key for the number of routes and one for each
// stop, every stop on some route, and a fitness of the routes' cost and a penalty for each rider left over.
func PlainBRKGA() classic.Method {
	return classic.Method{Name: "brkga-plain", Refusal: refuseDump, Solve: func(run *classic.Run) {
		run.Offer(&search.Solution{})
		if b := (breeder{decoder: newDecoder(run)}); b.mostRoutes > 0 {
			b.evolvePlainly()
		}
	}}
}

func (b *breeder) evolvePlainly() {
	current, next := b.blankPopulation(), b.blankPopulation()
	// The study has one kind of bus. Of several, each route takes the largest that is left.
	b.preference = ranked(len(b.Vehicles), func(vehicle int32) int32 { return -b.Vehicles[vehicle].Seats })
	for i := range current {
		if b.draw(&current[i]); !b.decodePlainly(&current[i]) {
			return
		}
	}
	for ; ; current, next = next, current {
		slices.SortStableFunc(current, func(x, y chromosome) int { return cmp.Compare(x.fitness, y.fitness) })
		for i := range next {
			switch child := &next[i]; {
			case i < elites:
				child.copy(&current[i])
				continue
			case i < elites+plainMutants:
				b.draw(child)
			default:
				b.cross(child, &current[b.Random.IntN(elites)], &current[elites+b.Random.IntN(population-elites)])
			}
			if !b.decodePlainly(&next[i]) {
				return
			}
		}
	}
}

// decodePlainly says whether there is budget for more. A stop where nobody boards is not driven to. The study does not
// say so, but it could not otherwise reach the optima that it lists.
func (d *decoder) decodePlainly(c *chromosome) bool {
	clear(c.vehicles)
	routes, _, _ := d.lay(c)
	d.assign(routes, never)
	c.fitness = never
	if solution, ok := d.offer(routes); ok {
		c.fitness = solution.Cost + d.penalty*solution.UnservedHeads
	}
	return d.spend(20*len(d.Sites) + 40*len(d.Riders))
}
