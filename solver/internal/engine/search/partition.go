package search

import (
	"cmp"
	"slices"
)

const (
	siteSetWords = 7
	// mostBranched bounds the columns that the tree search is given.
	mostBranched = 2000
)

type siteSet [siteSetWords]uint64

// partition is the set partitioning problem: choose columns that hold each site once, within the
// pools' limits, at least cost. Lagrangian relaxation prices the columns, and a depth-first search
// among the best of them looks for a solution until its effort is spent.
type partition struct {
	sites  int
	limits []int
	// routes is the number of columns that the relaxation must choose. Left free, it would choose
	// a fraction, and its prices would be of little use.
	routes  int
	columns []column
	members []int32
	effort  int

	// ranked lists the columns by reduced cost.
	ranked       []int32
	lower, upper float64
	sets         []siteSet
	used         []int
	path, best   []int32
	// stack holds the candidate columns of every level of the search.
	stack  []int32
	counts []int32
	shares []float64
}

type column struct {
	cost, reduced       float64
	pool, first, length int32
}

func (p *partition) membersOf(c *column) []int32 { return p.members[c.first : c.first+c.length] }

// solve gives the columns of a solution that costs less than the bound, or nil.
func (p *partition) solve(bound float64) []int32 {
	p.upper = bound
	p.price()
	p.stack = slices.Clone(p.ranked[:min(len(p.ranked), mostBranched)])
	p.sets, p.used = make([]siteSet, len(p.columns)), make([]int, len(p.limits))
	p.counts, p.shares = make([]int32, p.sites), make([]float64, p.sites)
	for _, i := range p.stack {
		for _, site := range p.membersOf(&p.columns[i]) {
			p.sets[i][site/64] |= 1 << (site % 64)
		}
	}
	// Narrow searches first: a solution found early prunes the wider ones.
	all := slices.Clone(p.stack)
	for width := 2 * p.sites; p.effort > 0; width *= 2 {
		p.stack = append(p.stack[:0], all[:min(width, len(all))]...)
		if p.branch(0, p.sites, p.lower, 0); width >= len(all) {
			break
		}
	}
	return p.best
}

// price solves the linear relaxation roughly, by coordinate descent on its augmented Lagrangian. It
// leaves every column's reduced cost, and in lower the sum of the multipliers, so that a solution
// costs at least lower plus its columns' reduced costs.
func (p *partition) price() {
	// Columns that are far from use are looked at in full sweeps only.
	const sweeps, fullSweepEvery, stiffnessPerCost, multiplierStep = 400, 8, 0.2, 0.3
	perSite := p.upper / float64(p.sites)
	stiffness := stiffnessPerCost * perSite
	// The rows are the sites, the number of routes, and the pools. Each row's price is its multiplier plus stiffness times what it lacks.
	prices, lacking := make([]float64, p.sites+1+len(p.limits)), make([]float64, p.sites+1+len(p.limits))
	for row := range prices {
		if lacking[row] = p.wanted(row); row < p.sites {
			prices[row] = perSite
		}
	}
	amounts := make([]float64, len(p.columns))
	for sweep := range sweeps {
		for i := range p.columns {
			c := &p.columns[i]
			if amounts[i] == 0 && c.reduced > stiffness && sweep%fullSweepEvery != 0 {
				continue
			}
			c.reduced = p.reducedCost(c, prices)
			if move := max(-amounts[i], -c.reduced/(stiffness*float64(c.length+2))); move != 0 {
				amounts[i] += move
				for _, row := range p.membersOf(c) {
					prices[row], lacking[row] = prices[row]-float64(stiffness*move), lacking[row]-move
				}
				for _, row := range [...]int{p.sites, p.sites + 1 + int(c.pool)} {
					prices[row], lacking[row] = prices[row]-float64(stiffness*move), lacking[row]-move
				}
			}
		}
		for row := range prices {
			step := float64(stiffness * multiplierStep * lacking[row])
			if prices[row] += step; row > p.sites {
				prices[row] = min(prices[row], float64(stiffness*lacking[row]))
			}
		}
	}
	for row := range prices {
		if row > p.sites {
			prices[row] = min(prices[row], 0)
		}
		p.lower += float64(prices[row] * p.wanted(row))
	}
	p.clearNegatives(prices)
	for i := range p.columns {
		p.columns[i].reduced, p.ranked = p.reducedCost(&p.columns[i], prices), append(p.ranked, int32(i))
	}
	p.rank()
}

func (p *partition) wanted(row int) float64 {
	if row < p.sites {
		return 1
	}
	if row == p.sites {
		return float64(p.routes)
	}
	return float64(min(p.limits[row-p.sites-1], p.sites))
}

func (p *partition) reducedCost(c *column, prices []float64) float64 {
	reduced := c.cost - prices[p.sites]
	if poolPrice := prices[p.sites+1+int(c.pool)]; poolPrice < 0 {
		reduced -= poolPrice
	}
	for _, site := range p.membersOf(c) {
		reduced -= prices[site]
	}
	return reduced
}

// clearNegatives lowers the multipliers until no reduced cost is negative.
func (p *partition) clearNegatives(prices []float64) {
	for i := range p.columns {
		c := &p.columns[i]
		if reduced := p.reducedCost(c, prices); reduced < 0 {
			p.lower += reduced
			for _, site := range p.membersOf(c) {
				prices[site] += reduced / float64(c.length)
			}
		}
	}
}

func (p *partition) rank() {
	slices.SortFunc(p.ranked, func(a, b int32) int {
		if x, y := p.columns[a].reduced, p.columns[b].reduced; x != y {
			return cmp.Compare(x, y)
		}
		return int(a - b)
	})
}

// branch covers the site with the fewest candidates, which are stack[from:], in every way.
func (p *partition) branch(from, uncovered int, bound, cost float64) {
	if uncovered == 0 {
		if cost < p.upper {
			p.upper, p.best = cost, slices.Clone(p.path)
		}
		return
	}
	end := len(p.stack)
	site, ok := p.tightestSite(p.stack[from:], uncovered, bound)
	for at := from; ok && at < end && p.effort > 0; at++ {
		i := p.stack[at]
		c, set := &p.columns[i], &p.sets[i]
		if set[site/64]>>(site%64)&1 == 0 || p.used[c.pool] >= p.limits[c.pool] || bound+c.reduced >= p.upper {
			continue
		}
		p.effort -= 4 * (end - from)
		for _, other := range p.stack[from:end] {
			if bound+c.reduced+p.columns[other].reduced >= p.upper {
				break
			}
			if o := &p.sets[other]; set[0]&o[0]|set[1]&o[1]|set[2]&o[2]|set[3]&o[3]|set[4]&o[4]|set[5]&o[5]|set[6]&o[6] == 0 {
				p.stack = append(p.stack, other)
			}
		}
		p.used[c.pool]++
		p.path = append(p.path, i)
		p.branch(end, uncovered-int(c.length), bound+c.reduced, cost+c.cost)
		p.used[c.pool]--
		p.path, p.stack = p.path[:len(p.path)-1], p.stack[:end]
	}
}

// tightestSite gives the site with the fewest candidates. It fails if some site has none, or if
// the sites' least shares of reduced cost already pass the upper bound.
func (p *partition) tightestSite(candidates []int32, uncovered int, bound float64) (tightest int, ok bool) {
	clear(p.counts)
	for _, i := range candidates {
		c := &p.columns[i]
		share := c.reduced / float64(c.length)
		for _, site := range p.membersOf(c) {
			if p.counts[site]++; p.counts[site] == 1 || share < p.shares[site] {
				p.shares[site] = share
			}
		}
		p.effort -= 2 * int(c.length)
	}
	p.effort -= p.sites
	fewest := int32(Unlimited)
	for site, count := range p.counts {
		if count > 0 {
			if uncovered, bound = uncovered-1, bound+p.shares[site]; count < fewest {
				tightest, fewest = site, count
			}
		}
	}
	return tightest, uncovered == 0 && bound < p.upper
}
