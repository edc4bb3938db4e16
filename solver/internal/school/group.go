package school

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// mostHomesPerGroup bounds a travel table, which grows with the square of the homes in it.
const mostHomesPerGroup = 2400

// group is the pupils who are routed on one travel table: those of one school, or of schools that
// may share runs. Only the worker that owns a group prepares it.
type group struct {
	*town
	index   int
	schools []int
	pupils  []int32

	isPrepared bool
	parties    []party
	// missed are the pupils that no search could serve, with the reason.
	missed  []missedPupil
	walkers []walkingPupil
	// positions are the table's nodes: the yards, then the stops.
	positions []streets.Position
	nodeOf    map[streets.Position]int32
	tables    []search.Table
	stages    []*stage
}

type missedPupil struct {
	Pupil  int32         `json:"pupil"`
	Reason model.Message `json:"reason"`
}

type walkingPupil struct {
	Pupil  int32   `json:"pupil"`
	Metres float64 `json:"metres"`
}

// groupsOf leaves out only the pupils who want no journey, and those whose record is unusable.
func groupsOf(t *town) []*group {
	var whole []*group
	ofSchool := make([]*group, len(t.Schools))
	for i, school := range t.Schools {
		first := slices.IndexFunc(t.Schools, func(s model.School) bool { return s.Group == school.Group })
		if school.Group == "" || first == i {
			first, ofSchool[i] = i, &group{town: t}
			whole = append(whole, ofSchool[i])
		}
		ofSchool[i] = ofSchool[first]
		ofSchool[i].schools = append(ofSchool[i].schools, i)
	}
	for i := range t.Pupils {
		if pupil := &t.Pupils[i]; pupil.Excluded == nil && t.wantsBus(pupil) {
			g := ofSchool[t.schoolOf[pupil.School]]
			g.pupils = append(g.pupils, int32(i))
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

func (t *town) wantsBus(pupil *model.Pupil) bool {
	return t.Rules.Wants(pupil, model.Morning) || t.Rules.Wants(pupil, model.Afternoon)
}

// sectors cuts a group with too many homes into slices around its first school.
func (g *group) sectors() []*group {
	centre := g.Schools[g.schools[0]].At
	bearing := func(pupil int32) float64 {
		home := g.Pupils[pupil].Home
		return math.Atan2(home[1]-centre[1], home[0]-centre[0])
	}
	swept := slices.Clone(g.pupils)
	slices.SortStableFunc(swept, func(a, b int32) int { return cmp.Compare(bearing(a), bearing(b)) })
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
		sectors = append(sectors, &group{town: g.town, schools: g.schools, pupils: pupils})
	}
	return sectors
}

func (g *group) prepare() {
	g.formParties()
	g.findAccesses()
	g.makeTables()
	g.dropHopeless()
	g.stages = g.findStages()
	g.isPrepared = true
}

func (g *group) makeTables() {
	g.positions, g.nodeOf = slices.Clone(g.yards), map[streets.Position]int32{}
	var stops []streets.Position
	for i := range g.parties {
		for _, a := range g.parties[i].accesses {
			for _, position := range g.waysOf(a.kerbside) {
				if _, known := g.nodeOf[position]; !known {
					g.nodeOf[position] = none
					stops = append(stops, position)
				}
			}
		}
	}
	// Near stops in near rows make the search markedly quicker.
	slices.SortStableFunc(stops, func(a, b streets.Position) int {
		const bandsPerDegree = 100
		p, q := g.network.Point(a.Spot), g.network.Point(b.Spot)
		return cmp.Or(cmp.Compare(math.Floor(p[1]*bandsPerDegree), math.Floor(q[1]*bandsPerDegree)), cmp.Compare(p[0], q[0]))
	})
	for _, position := range stops {
		g.nodeOf[position] = int32(len(g.positions))
		g.positions = append(g.positions, position)
	}
	for profile := range int32(len(g.profiles)) {
		table := g.router(profile).Table(g.positions, g.positions)
		for node := len(g.yards); node < len(g.positions); node++ {
			if g.mayServe(profile, g.positions[node].Spot) {
				continue
			}
			for cell := node; cell < len(table.Metres); cell += len(g.positions) {
				table.Metres[cell], table.Seconds[cell] = streets.Unreachable, streets.Unreachable
			}
		}
		g.tables = append(g.tables, search.Table{Distance: table.Metres, Time: table.Seconds})
	}
}

// waysOf gives the directions in which a bus may call at a kerbside.
func (t *town) waysOf(k kerbside) []streets.Position {
	return slices.DeleteFunc(t.network.Positions(k.Spot), func(p streets.Position) bool {
		return k.Heading != streets.Either && p.Heading != k.Heading
	})
}

func (g *group) driveBetween(profile, from, to int32) drive {
	cell := int(from)*len(g.positions) + int(to)
	return drive{g.tables[profile].Distance[cell], g.tables[profile].Time[cell]}
}

// directS is the quickest drive between a kerbside and the journey's school.
func (g *group) directS(profile int32, j journey, k kerbside) int32 {
	least, yard := int32(streets.Unreachable), g.schoolYard[j.School]
	for _, way := range g.waysOf(k) {
		there, back := g.driveBetween(profile, yard, g.nodeOf[way]), g.driveBetween(profile, g.nodeOf[way], yard)
		switch {
		case max(there.Seconds, back.Seconds) >= streets.Unreachable:
		case j.Outbound:
			least = min(least, there.Seconds)
		default:
			least = min(least, back.Seconds)
		}
	}
	return least
}
