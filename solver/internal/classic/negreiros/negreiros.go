// Package negreiros has the arc routing methods of Negreiros Gomes (1990): his own MARCOLIX, the two
// mixed-postman methods of Frederickson (1979), and the split of Ulusoy (1985). They walk the street
// graph and ask for few legs, so they also take an [Area] that is too large for a table.
package negreiros

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// Method is one of the study's methods.
type Method struct {
	Name string
	// The best of the variants counts.
	variants []variant
	// unladen marks a method that knows nothing of loads.
	unladen bool
}

type variant struct {
	routes   func(*Area) []search.Route
	balances bool
}

// All lists the methods.
func All() []Method {
	var each []Method
	best := Method{Name: "marcolix"}
	for _, r := range []struct {
		name string
		rule
	}{{"far", rule{far, far}}, {"far-near", rule{far, near}}, {"near", rule{near, near}}, {"near-far", rule{near, far}}} {
		for _, suffix := range []string{"", "-balanced"} {
			balances := suffix != ""
			v := variant{func(a *Area) []search.Route { return marcolix(a, r.rule, balances) }, balances}
			best.variants, each = append(best.variants, v), append(each, Method{Name: "marcolix-" + r.name + suffix, variants: []variant{v}})
		}
	}
	splitting := func(tour postman.Method) []variant {
		return []variant{{routes: func(a *Area) []search.Route { return split(a, a.tour(tour)) }}}
	}
	return append([]Method{
		best,
		{Name: "ulusoy", variants: splitting(postman.Best)},
		{Name: "frederickson-1", variants: splitting(postman.EvenFirst), unladen: true},
		{Name: "frederickson-2", variants: splitting(postman.BalanceFirst), unladen: true},
	}, each...)
}

// Refusal names a rule that the method cannot honour, or gives nil. It needs no streets or legs.
func (m Method) Refusal(a *Area) *model.Message {
	var load int64
	for _, rider := range a.Riders {
		load += int64(rider.Seats)
	}
	if m.unladen && slices.ContainsFunc(a.Vehicles, func(v search.Vehicle) bool { return int64(v.Seats) < load }) {
		return &model.Message{Code: "negreiros_no_load_limit"}
	}
	if a.Balance && !slices.ContainsFunc(m.variants, func(v variant) bool { return v.balances }) {
		return &model.Message{Code: "negreiros_no_balance"}
	}
	return nil
}

// Solve offers the routes of each variant, while there is budget, and at least of one. They leave out
// the streets for which the vehicles do not suffice.
func (m Method) Solve(a *Area, offer func([]search.Route)) {
	for _, v := range m.variants {
		if v.balances || !a.Balance {
			if offer(v.routes(a)); !a.Next() {
				return
			}
		}
	}
}

// Classic gives the method for problems with a table.
func (m Method) Classic() classic.Method {
	return classic.Method{
		Name: m.Name,
		Refusal: func(p *classic.Problem) *model.Message {
			if p.Streets == nil {
				return &model.Message{Code: "negreiros_needs_streets"}
			}
			return m.Refusal(&Area{Problem: p.Problem})
		},
		Solve: func(run *classic.Run) {
			area := &Area{Problem: run.Problem.Problem, Streets: run.Streets, Leg: legsIn(run.Problem.Problem), Next: run.Next}
			m.Solve(area, func(routes []search.Route) { run.Offer(&search.Solution{Routes: routes}) })
		},
	}
}

func legsIn(p *search.Problem) func(from, to int32) (distance, time int32) {
	table := &p.Tables[0]
	return func(from, to int32) (distance, time int32) {
		cell := int(from)*p.Nodes + int(to)
		if table.Time != nil {
			time = table.Time[cell]
		}
		return table.Distance[cell], time
	}
}
