package santos

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/search"
)

const (
	population = 100
	elites     = 20
	// strangers are the mutants with all keys drawn anew, and variants those made from an elite.
	strangers, variants = 5, 45
	// eliteBias is the chance that a child takes a gene from its elite parent.
	eliteBias = 0.7
	// patiencePerSite is how many generations without a better best end a population.
	patiencePerSite = 25
	neighbours      = 12
)

// BRKGA is the biased random-key genetic algorithm of chapter 5.
func BRKGA() classic.Method {
	return classic.Method{Name: "brkga", Refusal: refuseDump, Solve: func(run *classic.Run) {
		run.Offer(&search.Solution{})
		if b := (breeder{decoder: newDecoder(run)}); b.mostRoutes > 0 {
			for b.evolve(); !b.stopped; {
				b.evolve()
			}
		}
	}}
}

// key is a fraction from 0 up to 1, in units of 2⁻³².
type key uint32

// pick gives the whole part of the key times a count.
func (k key) pick(count int) int { return int(uint64(k) * uint64(count) >> 32) }

// gene is what a chromosome says of one site.
type gene struct {
	// key gives the route, and the order within it.
	key     key
	skipped bool
}

type chromosome struct {
	routes   key
	sites    []gene
	vehicles []key // of each route
	fitness  int64
}

type breeder struct {
	*decoder
	near [][]int32
}

// evolve breeds one population until it stalls.
func (b *breeder) evolve() {
	b.forget()
	current, next := b.blankPopulation(), b.blankPopulation()
	for i := range current {
		b.sweep(&current[i])
		b.decode(&current[i], never)
	}
	for stalled, best := 0, never; stalled < patiencePerSite*len(b.Sites) && b.spend(population); stalled++ {
		slices.SortStableFunc(current, func(x, y chromosome) int { return cmp.Compare(x.fitness, y.fitness) })
		if current[0].fitness < best {
			stalled, best = 0, current[0].fitness
		}
		for i := range next {
			child, elite := &next[i], &current[b.Random.IntN(elites)]
			switch {
			case i < elites:
				child.copy(&current[i])
				continue
			case i < elites+strangers:
				b.draw(child)
			case i < elites+strangers+variants:
				child.copy(elite)
				for b.vary(child); b.Random.IntN(2) == 0; {
					b.vary(child)
				}
			default:
				b.cross(child, elite, &current[elites+b.Random.IntN(population-elites)])
			}
			// Only the elite are ranked, so a fitness need not be exact beyond theirs.
			b.decode(child, current[elites-1].fitness)
		}
		current, next = next, current
	}
}

func (b *breeder) blankPopulation() []chromosome {
	all := make([]chromosome, population)
	for i := range all {
		all[i] = chromosome{sites: make([]gene, len(b.Sites)), vehicles: make([]key, b.mostRoutes)}
	}
	return all
}

func (c *chromosome) copy(from *chromosome) {
	c.routes, c.fitness = from.routes, from.fitness
	copy(c.sites, from.sites)
	copy(c.vehicles, from.vehicles)
}

func (b *breeder) randomKey() key { return key(b.Random.Uint32()) }

func (b *breeder) draw(c *chromosome) {
	c.routes = b.randomKey()
	for i := range c.sites {
		c.sites[i] = gene{key: b.randomKey()}
	}
	for i := range c.vehicles {
		c.vehicles[i] = b.randomKey()
	}
}

// sweep draws a chromosome whose keys rise with the sites' bearings from a route's end.
func (b *breeder) sweep(c *chromosome) {
	b.draw(c)
	centre, bearings := b.Points[b.Vehicles[0].End], make([]float64, len(b.Sites))
	for site := range bearings {
		at := b.Points[b.Sites[site].Ways[0]]
		bearings[site] = math.Atan2(at[1]-centre[1], at[0]-centre[0])
	}
	start := b.randomKey()
	for rank, site := range ranked(len(b.Sites), func(site int32) float64 { return bearings[site] }) {
		c.sites[site].key = start + key(rank)*(math.MaxUint32/key(len(b.Sites)))
	}
}

func (b *breeder) cross(child, elite, other *chromosome) {
	child.copy(elite)
	if b.Random.Float64() >= eliteBias {
		child.routes = other.routes
	}
	for i := range child.sites {
		if b.Random.Float64() >= eliteBias {
			child.sites[i] = other.sites[i]
		}
	}
	for i := range child.vehicles {
		if b.Random.Float64() >= eliteBias {
			child.vehicles[i] = other.vehicles[i]
		}
	}
}

// vary changes the genes of a site and of one near it.
func (b *breeder) vary(c *chromosome) {
	site := int32(b.Random.IntN(len(b.Sites)))
	near := b.nearTo(site)
	one, other := &c.sites[site], &c.sites[near[b.Random.IntN(len(near))]]
	route := one.key.pick(b.routesOf(c))
	switch b.Random.IntN(8) {
	case 0:
		*one = gene{key: b.randomKey()}
	case 1:
		one.skipped = !one.skipped
	case 2, 3:
		*one, *other = *other, *one
	case 4:
		c.vehicles[route] = b.randomKey()
	case 5:
		if low, high := min(one.key, other.key), max(one.key, other.key); other.key.pick(b.routesOf(c)) == route {
			for i, g := range c.sites {
				if low <= g.key && g.key <= high {
					c.sites[i].key = low + high - g.key
				}
			}
		}
	default:
		*one = gene{key: other.key + key(int32(b.randomKey())>>(8+b.Random.IntN(16)))}
	}
}

func (b *breeder) nearTo(site int32) []int32 {
	if b.near == nil {
		b.near = make([][]int32, len(b.Sites))
	}
	if b.near[site] == nil {
		all := ranked(len(b.Sites), func(other int32) int64 {
			return classic.LegCost(b.Problem.Problem, &b.Vehicles[0], b.Sites[site].Ways[0], b.Sites[other].Ways[0])
		})
		b.near[site] = slices.Clone(all[:min(len(all), neighbours)])
	}
	return b.near[site]
}

// ranked lists the numbers below a count by rising value.
func ranked[T cmp.Ordered](count int, value func(int32) T) []int32 {
	order := indexes.Of[int32](count)
	slices.SortStableFunc(order, func(x, y int32) int { return cmp.Compare(value(x), value(y)) })
	return order
}
