package collect

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// Today is what an office's own account of its rounds comes to.
type Today struct {
	// Plan is nil if a problem is fatal.
	Plan     *model.CollectionPlan
	Guesses  []intake.Guess
	Problems []model.Problem
	// NewTrucks add the trucks that the fleet lacks.
	NewTrucks []model.Edit
}

// givenRound is one of today's rounds. Its first row names it.
type givenRound struct {
	*routetable.RoundRow
	rows []int
}

func (g *givenRound) name() string { return cmp.Or(g.Round, g.Truck) }

// importing gives today's rounds their tasks, their order and their trucks.
type importing struct {
	*claims
	rounds []givenRound
	// roundOf goes with the rows, and won with the tasks. A task that nobody claims has the row -1.
	roundOf   []int
	won       []claim
	newTrucks []model.Edit
}

// ReadToday times the rounds of a table or a map file. The other files are those of the work.
func (w *Work) ReadToday(file intake.File, others []*intake.Parsed) Today {
	m := &importing{claims: w.newClaims()}
	read := routetable.ReadRounds(file, others, m.knows)
	today := Today{Guesses: read.Guesses, Problems: read.Problems}
	if slices.ContainsFunc(read.Problems, func(p model.Problem) bool { return p.Fatal }) {
		return today
	}
	m.take(read.Rows)
	m.group()
	m.settle(model.Source{File: file.Name})
	m.adjoin()
	plan := w.ByCircuit(&model.CollectionPlan{}, m.planOf)
	verdict := model.Problem{Source: model.Source{File: file.Name}}
	if len(plan.Rounds) == 0 {
		verdict.Code, verdict.Fatal, plan = "rounds_match_nothing", true, nil
		today.Problems = append(today.Problems, verdict)
	} else if len(m.rejected) > 0 {
		verdict.Code, verdict.Values = "routes_rows_rejected", model.Values{"count": len(m.rejected)}
		today.Problems = append(today.Problems, verdict)
	}
	today.Plan, today.Problems, today.NewTrucks = plan, append(today.Problems, m.problems...), m.newTrucks
	return today
}

func (m *importing) group() {
	indexes := map[[3]string]int{}
	for i := range m.rows {
		row := &m.rows[i]
		key := [3]string{sheet.Fold(row.Round), sheet.Fold(row.Truck), sheet.Fold(row.Days)}
		if _, known := indexes[key]; !known {
			indexes[key], m.rounds = len(m.rounds), append(m.rounds, givenRound{RoundRow: row})
		}
		g := &m.rounds[indexes[key]]
		g.rows, m.roundOf = append(g.rows, i), append(m.roundOf, indexes[key])
	}
}

// settle gives a task that several rounds claim to the one whose undisputed work is nearest.
func (m *importing) settle(file model.Source) {
	m.won = slices.Repeat([]claim{{row: -1}}, len(m.Tasks))
	undisputed := make([][]orb.Point, len(m.rounds))
	var disputed []int
	for task, all := range m.ofTask {
		if all == nil {
			continue
		}
		slices.SortStableFunc(all, func(a, b claim) int {
			return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.row, b.row), cmp.Compare(a.alongM, b.alongM))
		})
		best := all[0]
		m.won[task], m.ofTask[task] = best, slices.DeleteFunc(all, func(c claim) bool { return c.rank > best.rank })
		if round := m.roundOf[best.row]; slices.ContainsFunc(m.ofTask[task], func(c claim) bool { return m.roundOf[c.row] != round }) {
			disputed = append(disputed, task)
		} else {
			undisputed[round] = append(undisputed[round], m.chores[task].at)
		}
	}
	for _, task := range disputed {
		nearestM := math.Inf(1)
		for _, c := range m.ofTask[task] {
			for _, at := range undisputed[m.roundOf[c.row]] {
				if metres := apartM(at, m.chores[task].at); metres < nearestM {
					m.won[task], nearestM = c, metres
				}
			}
		}
	}
	if disputed != nil {
		m.warn(file, "rounds_shared", model.Values{"count": len(disputed), "name": nameOf(&m.Tasks[disputed[0]])})
	}
	hasWork := make([]bool, len(m.rounds))
	for _, c := range m.won {
		if c.row >= 0 {
			hasWork[m.roundOf[c.row]] = true
		}
	}
	for i := range m.rounds {
		if !hasWork[i] {
			m.reject(m.rounds[i].rows[0], "rounds_round_empty", model.Values{"name": m.rounds[i].name()})
		}
	}
}

// adjoin gives the halts that no row names, and in a table the streets that have no name, to a street that they touch.
func (m *importing) adjoin() {
	g, isTable := m.graph(), m.rows[0].Lines == nil && m.rows[0].Areas == nil
	touching := map[int32]claim{}
	for grows := true; grows; {
		grows = false
		for task := range m.Tasks {
			t, c := &m.Tasks[task], &m.chores[task]
			if t.Excluded != nil {
				continue
			}
			for _, vertex := range [...]int32{g.vertexAt[c.from], g.vertexAt[c.to]} {
				host, isTouched := touching[vertex]
				if m.won[task].row >= 0 && !isTouched {
					touching[vertex], grows = m.won[task], true
				} else if m.won[task].row < 0 && isTouched && (t.Kind != model.TaskStreet || isTable && t.Name == "") {
					m.won[task], grows = host, true
				}
			}
		}
	}
}

// planOf gives a circuit's part of today's rounds.
func (m *importing) planOf(c *Work, _ *model.CollectionPlan) *model.CollectionPlan {
	d := c.draftOf(&model.CollectionPlan{})
	byRow := make([][]int32, len(m.rows))
	for task := range int32(len(c.Tasks)) {
		t := &c.Tasks[task]
		if row := m.won[m.byID[t.ID]].row; row >= 0 && t.Excluded == nil {
			byRow[row] = append(byRow[row], task)
		} else {
			d.reasons[t.ID] = model.Message{Code: "rounds_not_today", Values: model.Values{"name": nameOf(t)}}
		}
	}
	working := slices.DeleteFunc(slices.Clone(m.rounds), func(g givenRound) bool {
		return !slices.ContainsFunc(g.rows, func(row int) bool { return byRow[row] != nil })
	})
	d.rounds = m.trucksFor(c, working)
	for i := range working {
		d.replace(i, m.roundFor(d, d.rounds[i].Kind, &working[i], byRow))
	}
	return d.plan()
}

// tripsOf parts a round's rows by their trips, or else at its dumps.
func (m *importing) tripsOf(g *givenRound) [][]int {
	rows := slices.Clone(g.rows)
	slices.SortStableFunc(rows, func(a, b int) int {
		first, second := m.rows[a].Trip, m.rows[b].Trip
		return cmp.Or(cmp.Compare(len(first), len(second)), cmp.Compare(first, second))
	})
	trips := [][]int{nil}
	for i, row := range rows {
		if i > 0 && (m.rows[row].Trip != m.rows[rows[i-1]].Trip || m.unloads[rows[i-1]]) {
			trips = append(trips, nil)
		}
		trips[len(trips)-1] = append(trips[len(trips)-1], row)
	}
	return trips
}

// roundFor keeps the order and the trips that were given. What was not is made as well as a planner would.
func (m *importing) roundFor(d *draft, kind int32, g *givenRound, byRow [][]int32) round {
	isOrdered := g.IsOrdered || len(g.rows) == 1 && len(g.Lines) == 1
	r, trips := round{Kind: kind}, m.tripsOf(g)
	at := d.Network.Flatten(d.Trucks[kind].At)
	for _, rows := range trips {
		var tasks []int32
		for _, row := range rows {
			if isOrdered && byRow[row] != nil {
				m.chain(d, byRow[row], at)
				at = d.chores[byRow[row][len(byRow[row])-1]].at
			}
			tasks = append(tasks, byRow[row]...)
		}
		if isOrdered {
			for _, task := range tasks {
				r.Visits = append(r.Visits, visit{Task: task})
			}
		} else {
			r.Visits = append(r.Visits, d.toured(kind, tasks)...)
		}
		if d.Rules.LoadLimit {
			r.Visits = append(r.Visits, visit{unloading, anyDump})
		}
	}
	if d.tidy(&r); isOrdered {
		d.turn(&r, func(*model.Task) bool { return true })
	}
	if len(trips) == 1 && g.Trip == "" {
		return d.cut(kind, r.order())
	}
	return r
}

// chain orders a row's tasks: along its line or from its first corner, or else from the end nearer to a point.
func (m *importing) chain(d *draft, tasks []int32, from orb.Point) {
	alongM := func(task int32) float64 { return m.won[m.byID[d.Tasks[task].ID]].alongM }
	if slices.ContainsFunc(tasks, func(task int32) bool { return alongM(task) > 0 }) {
		slices.SortStableFunc(tasks, func(a, b int32) int { return cmp.Compare(alongM(a), alongM(b)) })
		return
	}
	byDistanceFrom := func(p orb.Point) func(a, b int32) int {
		return func(a, b int32) int { return cmp.Compare(apartM(d.chores[a].at, p), apartM(d.chores[b].at, p)) }
	}
	farEnd := slices.MaxFunc(tasks, byDistanceFrom(from))
	at := d.chores[slices.MaxFunc(tasks, byDistanceFrom(d.chores[farEnd].at))].at
	for i := range tasks {
		next := i + slices.Index(tasks[i:], slices.MinFunc(tasks[i:], byDistanceFrom(at)))
		tasks[i], tasks[next], at = tasks[next], tasks[i], d.chores[tasks[next]].at
	}
}

// truckKey lets "Truck 012" be "12".
func truckKey(name string) string {
	const saysTruck sheet.Glossary = "truck lorry vehicle caminhao veiculo camion"
	words := slices.DeleteFunc(strings.Fields(sheet.Fold(name)), saysTruck.Has)
	for i := range words {
		words[i] = strings.TrimLeft(words[i], "0")
	}
	return cmp.Or(strings.Join(words, " "), name)
}

// trucksFor gives a round with no visits for each: on the truck that it names, or else on a free one of the kind
// that it names, or else on the largest that is free.
func (m *importing) trucksFor(c *Work, given []givenRound) []round {
	rounds := make([]round, len(given))
	take := func(i int, suits func(kind int32, name string) bool) bool {
		for kind := range int32(len(c.Trucks)) {
			for _, name := range c.trucksOf(kind) {
				isLarger := rounds[i].truck == "" || c.capacityKg(kind) > c.capacityKg(rounds[i].Kind)
				if isLarger && suits(kind, name) && !slices.ContainsFunc(rounds, func(r round) bool { return r.truck == name }) {
					rounds[i] = round{Kind: kind, truck: name}
				}
			}
		}
		return rounds[i].truck != ""
	}
	wanted := func(i int) string { return cmp.Or(given[i].Truck, given[i].Round) }
	ownName := func(i int) string {
		name := wanted(i)
		for number := 2; slices.ContainsFunc(rounds, func(r round) bool { return r.truck == name }); number++ {
			name = wanted(i) + " (" + strconv.Itoa(number) + ")"
		}
		return name
	}
	for i := range given {
		if c.Trucks[0].Standard {
			rounds[i].truck = ownName(i)
		} else {
			take(i, func(_ int32, name string) bool { return truckKey(name) == truckKey(wanted(i)) })
		}
	}
	for i := range given {
		if rounds[i].truck == "" {
			take(i, func(kind int32, _ string) bool { return truckKey(c.Trucks[kind].ID) == truckKey(wanted(i)) })
		}
	}
	for i := range given {
		if rounds[i].truck != "" {
			continue
		}
		isFound := take(i, func(int32, string) bool { return true })
		if !isFound || given[i].Truck != "" {
			m.offerTruck(wanted(i))
		}
		if isFound {
			m.warn(given[i].Source, "rounds_truck_assumed", model.Values{"name": given[i].name(), "truck": rounds[i].truck})
		} else {
			rounds[i].truck = ownName(i)
			m.warn(given[i].Source, "rounds_no_truck", model.Values{"name": given[i].name()})
		}
	}
	return rounds
}

// offerTruck lists a standard truck at the first garage, unless the fleet has one of that name.
func (m *importing) offerTruck(id string) {
	isListed := slices.ContainsFunc(m.Trucks, func(t model.Truck) bool { return t.ID == id || strings.HasPrefix(id, t.ID+"#") })
	if isListed || slices.ContainsFunc(m.newTrucks, func(e model.Edit) bool { return e.ID == id }) {
		return
	}
	garage := &m.Trucks[0]
	m.newTrucks = append(m.newTrucks, intake.AddingVehicle(model.KindTruck, id, garage.Garage, garage.At))
}
