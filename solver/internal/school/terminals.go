package school

import "example.com/schoolrun/solver/internal/streets"

// terminals numbers the places at which trips start and end, yards first, and knows the drives
// between them. Nearly all that are asked for have a yard at one end, and come with the trips.
type terminals struct {
	town     *town
	list     []terminal
	numberOf map[streets.Position]int32
	direct   map[[3]int32]drive
}

type terminal struct {
	position streets.Position
	// fromYards and toYards are by profile, then by yard. They are nil until known.
	fromYards, toYards [][]drive
}

func newTerminals(t *town) *terminals {
	ends := &terminals{town: t, numberOf: map[streets.Position]int32{}, direct: map[[3]int32]drive{}}
	for _, yard := range t.yards {
		ends.number(yard)
	}
	return ends
}

func (e *terminals) number(position streets.Position) int32 {
	if _, known := e.numberOf[position]; !known {
		profiles := len(e.town.profiles)
		e.numberOf[position] = int32(len(e.list))
		e.list = append(e.list, terminal{position, make([][]drive, profiles), make([][]drive, profiles)})
	}
	return e.numberOf[position]
}

// of gives the terminals at a trip's ends.
func (e *terminals) of(t *trip) (first, last int32) {
	first, last = e.number(t.Halts[0].Position), e.number(t.Halts[len(t.Halts)-1].Position)
	if t.FromYards != nil {
		e.list[first].fromYards[t.Profile] = t.FromYards
	}
	if t.ToYards != nil {
		e.list[last].toYards[t.Profile] = t.ToYards
	}
	return first, last
}

func (e *terminals) drive(profile, from, to int32) drive {
	yards := e.town.yards
	switch fromYard, toYard := int(from) < len(yards), int(to) < len(yards); {
	case fromYard && toYard:
		return e.town.betweenYards(profile, from, to)
	case fromYard:
		known := &e.list[to].fromYards[profile]
		if *known == nil {
			*known = drivesOf(e.town.router(profile).Table(yards, []streets.Position{e.list[to].position}))
		}
		return (*known)[from]
	case toYard:
		known := &e.list[from].toYards[profile]
		if *known == nil {
			*known = drivesOf(e.town.router(profile).Table([]streets.Position{e.list[from].position}, yards))
		}
		return (*known)[to]
	}
	key := [3]int32{profile, from, to}
	if _, known := e.direct[key]; !known {
		e.direct[key] = drivesOf(e.town.router(profile).Table([]streets.Position{e.list[from].position}, []streets.Position{e.list[to].position}))[0]
	}
	return e.direct[key]
}

func drivesOf(table streets.Table) []drive {
	drives := make([]drive, len(table.Metres))
	for i := range drives {
		drives[i] = drive{table.Metres[i], table.Seconds[i]}
	}
	return drives
}
