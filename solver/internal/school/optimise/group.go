package optimise

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// mostHomesPerGroup bounds a travel table, which grows with the square of the homes in it.
const mostHomesPerGroup = 2400

// group is the pupils who are routed on one travel table: those of one school, or of schools that
// may share runs. Only the worker that owns a group prepares it.
type group struct {
	*setup
	index   int
	schools []int
	pupils  []int32

	isPrepared bool
	// parties leave out the pupils whom no bus could give all their journeys.
	parties []*rules.Party
	// forsaken counts those of them whom only the aim's ways and stops keep from a bus.
	forsaken int64
	// positions are the table's nodes: the yards, then the stops.
	positions []streets.Position
	nodeOf    map[streets.Position]int32
	// tables count each burden as further metres too. They are nil while they are only packed.
	tables []streets.Table
	packed []streets.PackedTable
	// pacedS has the seconds of the paced profiles that have been asked for.
	pacedS map[int32][]int32
	stages []*stage
	// extraRuns is how many further runs a bus is offered for each bell, because the fleet is short.
	extraRuns int
	// spent is the part of the budget that its turns have taken, for so many iterations.
	spent      float64
	iterations int64
	// kinStops has, by home, the stop that pupils of other groups use.
	kinStops map[orb.Point]streets.Spot
}

// groupsOf leaves out only the pupils who have no journey.
func groupsOf(s *setup) []*group {
	var whole []*group
	ofSchool := make([]*group, len(s.Schools))
	for i, school := range s.Schools {
		first := slices.IndexFunc(s.Schools, func(other model.School) bool { return other.Group == school.Group })
		if school.Group == "" || first == i {
			first, ofSchool[i] = i, &group{setup: s}
			whole = append(whole, ofSchool[i])
		}
		ofSchool[i] = ofSchool[first]
		ofSchool[i].schools = append(ofSchool[i].schools, i)
	}
	for pupil := range int32(len(s.Pupils)) {
		if ids := s.JourneysOf(pupil); len(ids) > 0 {
			g := ofSchool[s.Journeys[ids[0]].School]
			g.pupils = append(g.pupils, pupil)
		}
	}
	var groups []*group
	for _, g := range whole {
		groups = append(groups, g.sectors()...)
	}
	for i, g := range groups {
		g.index = i
	}
	return groups
}

// sectors cuts a group with too many homes into slices around its first school.
func (g *group) sectors() []*group {
	centre := g.Schools[g.schools[0]].At
	bearing := func(pupil int32) float64 {
		home := g.Pupils[pupil].Home
		return math.Atan2(home[1]-centre[1], home[0]-centre[0])
	}
	swept := slices.Clone(g.pupils)
	indexes.SortStable(swept, func(a, b int32) int { return cmp.Compare(bearing(a), bearing(b)) })
	var starts []int
	for i, pupil := range swept {
		if i == 0 || g.Pupils[pupil].Home != g.Pupils[swept[i-1]].Home {
			starts = append(starts, i)
		}
	}
	count := (len(starts) + mostHomesPerGroup - 1) / mostHomesPerGroup
	homes := len(starts)
	starts = append(starts, len(swept))
	var sectors []*group
	for i := range count {
		pupils := swept[starts[i*homes/count]:starts[(i+1)*homes/count]]
		slices.Sort(pupils)
		sectors = append(sectors, &group{setup: g.setup, schools: g.schools, pupils: pupils})
	}
	return sectors
}

func (g *group) prepare() {
	g.findParties()
	g.tabulate()
}

// tabulate is the rest of prepare, once the parties are found.
func (g *group) tabulate() {
	g.makeTables()
	g.dropHopeless()
	g.stages, g.isPrepared = g.findStages(), true
}

func (g *group) findParties() {
	var ids []rules.JourneyID
	for _, pupil := range g.pupils {
		if _, walks := g.WalkToSchool(pupil); walks && !slices.ContainsFunc(g.JourneysOf(pupil), g.isPinned) {
			continue
		}
		for _, id := range g.JourneysOf(pupil) {
			if !g.pins[id].isHeld && g.SchoolYard[g.Journeys[id].School] != none && len(g.kinds) > 0 {
				ids = append(ids, id)
			}
		}
	}
	g.parties = g.Parties(ids)
	for _, p := range g.parties {
		g.pin(p)
	}
	if g.ShareAccesses(g.parties, g.Schools[g.schools[0]].At); g.locked == nil {
		return
	}
	lockedStops := map[rules.Bell]*plan.WalkedStops{}
	for _, p := range g.parties {
		if lockedStops[p.Bell] == nil {
			lockedStops[p.Bell] = g.locked.WalkedStops(p.Bell)
		}
		g.offerKnownStop(p)
		g.suit(p, lockedStops[p.Bell])
	}
}

// offerKnownStop keeps on offer the stop that a family knows, if all of the party had it.
func (g *group) offerKnownStop(p *rules.Party) {
	was, isKnown := g.known.seats[p.Journeys[0]]
	differs := func(id rules.JourneyID) bool { return g.known.seats[id].Kerbside != was.Kerbside || g.isPinned(id) }
	if isKnown && !slices.ContainsFunc(p.Journeys, differs) && g.MayWalkToStop(was.Stop) && (was.Walks || !g.HasStopLimits()) {
		offerToo(p, was.Access)
	}
}

// dropHopeless removes the pupils for one of whose journeys no bus would do even alone. Siblings are
// judged one by one if they cannot all be served, so that one's ride limit does not cost the others their bus.
func (g *group) dropHopeless() {
	narrowed := func(p *rules.Party, ids ...rules.JourneyID) *rules.Party {
		fewer := g.Party(ids...)
		fewer.Accesses = p.Accesses
		return fewer
	}
	isHopeless := func(p *rules.Party) bool { return len(p.Accesses) == 0 || g.Obstacle(p, g.drive) != nil }
	hopeless, hasAccess := map[int32]bool{}, map[int32]bool{}
	for _, p := range g.parties {
		if isHopeless(p) {
			for _, id := range p.Journeys {
				hopeless[g.Journeys[id].Pupil] = hopeless[g.Journeys[id].Pupil] || isHopeless(narrowed(p, id))
				hasAccess[g.Journeys[id].Pupil] = len(p.Accesses) > 0
			}
		}
	}
	for pupil, isHopeless := range hopeless {
		if isHopeless && hasAccess[pupil] && g.IsCareful() && g.isServableIfStretched(pupil) {
			g.forsaken++
		}
	}
	parties := g.parties
	g.parties = nil
	for _, p := range parties {
		ids := slices.DeleteFunc(slices.Clone(p.Journeys), func(id rules.JourneyID) bool { return hopeless[g.Journeys[id].Pupil] && !g.isPinned(id) })
		if len(ids) > 0 {
			g.parties = append(g.parties, narrowed(p, ids...))
		}
	}
}

func (g *group) isServableIfStretched(pupil int32) bool {
	town := g.ForAim(model.AimStretched)
	return !slices.ContainsFunc(town.JourneysOf(pupil), func(id rules.JourneyID) bool {
		p := town.Party(id)
		town.OwnAccesses([]*rules.Party{p})
		return town.Obstacle(p, town.Drive) != nil
	})
}

func (g *group) makeTables() {
	g.positions, g.nodeOf = slices.Clone(g.Yards), map[streets.Position]int32{}
	var stops []streets.Position
	for _, p := range g.parties {
		for _, a := range p.Accesses {
			for _, position := range g.WaysOf(a.Kerbside) {
				if _, known := g.nodeOf[position]; !known {
					g.nodeOf[position] = none
					stops = append(stops, position)
				}
			}
		}
	}
	// Near stops in near rows make the search markedly quicker.
	indexes.SortStable(stops, func(a, b streets.Position) int {
		const bandsPerDegree = 100
		p, q := g.Network.Point(a.Spot), g.Network.Point(b.Spot)
		return cmp.Or(cmp.Compare(math.Floor(p[1]*bandsPerDegree), math.Floor(q[1]*bandsPerDegree)), cmp.Compare(p[0], q[0]))
	})
	g.positions = append(g.positions, stops...)
	for node, position := range g.positions {
		g.nodeOf[position] = int32(node)
	}
	g.takeOpenPlace()
	for profile := range g.Profiles() {
		table := g.Router(profile).Table(g.positions, g.positions)
		for cell, burden := range table.Burdens {
			table.Metres[cell] += streets.BurdenM * int32(burden)
		}
		for node := len(g.Yards); node < len(g.positions); node++ {
			if g.MayServe(profile, g.positions[node].Spot) {
				continue
			}
			for cell := node; cell < len(table.Metres); cell += len(g.positions) {
				table.Metres[cell], table.Seconds[cell] = streets.Unreachable, streets.Unreachable
			}
		}
		g.tables = append(g.tables, table)
	}
}

func (g *group) driveBetween(profile, from, to int32) rules.Drive {
	if edition.Full && g.IsPaced(profile) {
		d := g.driveBetween(profile%g.Profiles(), from, to)
		d.Seconds = g.pacedSeconds(profile)[int(from)*len(g.positions)+int(to)]
		return d
	}
	table, cell := &g.openTables()[profile], int(from)*len(g.positions)+int(to)
	d := rules.Drive{Metres: table.Metres[cell], Seconds: table.Seconds[cell], Barred: table.Seconds[cell] >= streets.Unreachable}
	if table.Burdens != nil && !d.Barred {
		d.Burden = int32(table.Burdens[cell])
		d.Metres -= streets.BurdenM * d.Burden
	}
	return d
}

// directS is the quickest drive between a kerbside and a bell's school.
func (g *group) directS(at rules.Kerbside, bell rules.Bell) int32 {
	leastS := int32(streets.Unreachable)
	for _, way := range g.WaysOf(at) {
		from, to := way, g.YardOf(bell)
		if bell.Outbound {
			from, to = to, from
		}
		leastS = min(leastS, g.drive(g.Paced(0, bell), from, to).Seconds)
	}
	return leastS
}

// drive is the town's, but quicker for what the tables hold.
func (g *group) drive(profile int32, from, to streets.Position) rules.Drive {
	start, hasStart := g.nodeOf[from]
	end, hasEnd := g.nodeOf[to]
	if hasStart && hasEnd {
		return g.driveBetween(profile, start, end)
	}
	return g.Drive(profile, from, to)
}
