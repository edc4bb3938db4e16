package demo

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/flat"
)

func riverCourse() []flat.Vec {
	return curve([]flat.Vec{
		xy(-3300, 330), xy(-2850, 60), xy(-2350, 300), xy(-1850, 170), xy(-1500, -110), xy(-1100, -400), xy(-600, -370), xy(-50, -170),
		xy(450, -250), xy(900, -90), xy(1300, 130), xy(1750, 20), xy(2050, -420), xy(2500, -600), xy(2900, -330), xy(3300, -380),
	})
}

// riverHalfWidthM widens the river downstream, and here and there.
func riverHalfWidthM(at flat.Vec) float64 { return 33 + at.X/400 + 6*math.Sin(at.X/230) }

func (t *town) layMainRoads() {
	// The gates of the old wall, and the crossroads outside it.
	south, east, north, west := xy(0, -20), xy(440, 330), xy(-20, 760), xy(-460, 330)
	northEast, northWest := xy(330, 630), xy(-350, 640)
	westCross, eastCross, northCross, southCross := xy(-1300, 560), xy(1400, 680), xy(120, 1500), xy(-30, -750)
	mill, ferry, orchard, common := xy(-1640, -800), xy(1350, -620), xy(-800, -800), xy(120, -1350)
	heath, quarry, westfield, eastfield := xy(-700, 1380), xy(800, 1380), xy(-2000, 820), xy(2200, 790)
	brook := xy(2400, -1280)
	for _, road := range []struct {
		name, class string
		through     []flat.Vec
	}{
		{"Town Wall", "secondary", []flat.Vec{south, xy(320, 50), east, northEast, north, northWest, west, xy(-320, 30), south}},
		{"Western Road", "primary", []flat.Vec{west, xy(-850, 390), westCross, westfield, xy(-2650, 900), xy(-3250, 1130)}},
		{"Eastgate", "primary", []flat.Vec{east, xy(850, 450), eastCross, eastfield, xy(2750, 1050), xy(3250, 1130)}},
		{"Bridge Street", "primary", []flat.Vec{south, xy(30, -350), southCross, common, xy(90, -1750), xy(230, -2150)}},
		{"North Road", "secondary", []flat.Vec{north, xy(-40, 1100), northCross, xy(90, 1850), xy(200, 2150)}},
		{"Valley Road", "secondary", []flat.Vec{southCross, orchard, mill, xy(-2250, -1080), xy(-2700, -1450), xy(-3150, -1600)}},
		{"Brook Road", "secondary", []flat.Vec{southCross, xy(700, -720), ferry, xy(1850, -930), brook, xy(3150, -1480)}},
		{"Mill Road", "secondary", []flat.Vec{westCross, xy(-1330, 180), xy(-1600, -300), mill}},
		{"Ferry Road", "secondary", []flat.Vec{eastCross, xy(1350, 350), xy(1300, -100), ferry}},
		{"Heath Avenue", "tertiary", []flat.Vec{westCross, xy(-1200, 1020), heath, northCross, quarry, xy(1260, 1100), eastCross}},
		{"Orchard Avenue", "tertiary", []flat.Vec{orchard, xy(-820, -1200), xy(-450, -1450), common, xy(700, -1420), xy(1230, -1150), ferry}},
		{"Castle Hill", "tertiary", []flat.Vec{northWest, xy(-580, 930), heath, xy(-900, 1750), xy(-1300, 2050)}},
		{"Quarry Road", "tertiary", []flat.Vec{northEast, xy(560, 950), quarry, xy(1200, 1750), xy(1750, 1950)}},
		{"Westfield Lane", "unclassified", []flat.Vec{westfield, xy(-2020, 1200), xy(-2250, 1550), xy(-2300, 1950)}},
		{"Windmill Lane", "unclassified", []flat.Vec{eastfield, xy(2260, 450), xy(2600, 180), xy(3050, 130)}},
		{"Church Lane", "unclassified", []flat.Vec{xy(2750, -850), xy(2520, -1020), brook, xy(2230, -1600), xy(2280, -1950)}},
		{"High Street", "residential", []flat.Vec{west, xy(-230, 370), xy(-10, 330), xy(220, 290), east}},
		{"Market Street", "residential", []flat.Vec{south, xy(-40, 150), xy(-10, 330), xy(40, 540), north}},
	} {
		t.add(&street{name: road.name, class: road.class, line: curve(road.through)})
	}
}

// style is how a neighbourhood's streets grow.
type style struct {
	// blockSteps is the least number of vertices between side streets, and gapM the least
	// distance between streets that do not meet.
	blockSteps int
	gapM       float64
	mostSteps  int
	// curl is the steady turn of a street and wobble its random turn, in radians a step at most.
	curl, wobble float64
	// joins is the chance that a street joins one that it meets, and crosses that it then goes on.
	joins, crosses float64
	// suffixes end the names of through streets.
	suffixes []string
}

func (s *style) isGrid() bool     { return s.wobble == 0 }
func (s *style) isSuburban() bool { return s.joins < 1 }

// leastVertices gives older quarters few dead ends, and suburbs few short cuts.
func (s *style) leastVertices(joined bool) int {
	switch {
	case joined && s.isSuburban():
		return 17
	case !joined && !s.isSuburban():
		return 10
	}
	return 5
}

type neighbourhood struct {
	style
	centre  flat.Vec
	radiusM float64
	// pupils go to the nearer primary school, or to the high school.
	pupils int
}

// oldTown is the index of the walled centre among the neighbourhoods.
const oldTown = 0

func neighbourhoods() []neighbourhood {
	medieval := style{5, 56, 16, 0.05, 0.16, 1, 0.4, []string{"Lane", "Street", "Row"}}
	terraces := style{5, 66, 44, 0.004, 0, 1, 0.9, []string{"Street", "Road", "Terrace"}}
	suburb := style{6, 68, 64, 0.2, 0.015, 0.95, 0.05, []string{"Drive", "Crescent", "Way", "Avenue"}}
	village := style{6, 70, 14, 0.07, 0.07, 0.7, 0, []string{"Lane", "Road"}}
	return []neighbourhood{
		oldTown: {medieval, xy(-10, 360), 470, 14},
		{terraces, xy(780, 450), 560, 30},
		{terraces, xy(-800, 250), 560, 24},
		{terraces, xy(50, -620), 500, 26},
		{suburb, xy(-720, 1300), 600, 40},
		{suburb, xy(380, 1350), 600, 36},
		{suburb, xy(1650, 850), 580, 38},
		{suburb, xy(-1700, 750), 500, 32},
		{suburb, xy(-560, -1150), 620, 38},
		{suburb, xy(950, -900), 680, 42},
		{suburb, xy(-1650, -800), 450, 28},
		{village, xy(2400, -1280), 380, 24},
		{village, xy(-2250, 1580), 300, 14},
		{village, xy(2650, 200), 280, 14},
	}
}

// holds gives the neighbourhood a ragged edge.
func (n *neighbourhood) holds(p flat.Vec) bool {
	const raggedM = 100
	away := p.Minus(n.centre)
	if outer := n.radiusM + raggedM; away.Dot(away) > outer*outer {
		return false
	}
	beyondM := away.Length() - n.radiusM
	return beyondM < -raggedM || beyondM < raggedM/2*(math.Sin(p.X/140+p.Y/310)+math.Sin(p.Y/120-p.X/270))
}

func oldNames() []string {
	return []string{
		"Abbey", "Baker", "Bell", "Brewery", "Candle", "Chapel", "Cloth", "Cooper", "Corn", "Crown", "Dyer", "Fish",
		"Forge", "Friar", "Glover", "Guild", "Malt", "Mint", "Pump", "Rope", "Saddler", "Salt", "Silver", "Tanner",
		"Tower", "Weaver", "Well", "Wool",
	}
}

func newNames() []string {
	return []string{
		"Acacia", "Acorn", "Alder", "Ash", "Aspen", "Badger", "Barley", "Beacon", "Beech", "Birch", "Bluebell", "Bracken",
		"Bramble", "Briar", "Cedar", "Cherry", "Chestnut", "Clover", "Copse", "Curlew", "Cypress", "Dale", "Elder", "Elm",
		"Falcon", "Fern", "Finch", "Foxglove", "Garden", "Gorse", "Granary", "Harvest", "Hawthorn", "Hazel", "Heather",
		"Heron", "Highfield", "Hillside", "Holly", "Ivy", "Juniper", "Kestrel", "Kingfisher", "Larch", "Lark", "Laurel",
		"Lavender", "Lilac", "Linden", "Magnolia", "Mallow", "Maple", "Meadow", "Mulberry", "Myrtle", "Oak", "Otter",
		"Paddock", "Park", "Pine", "Plover", "Poplar", "Poppy", "Primrose", "Prospect", "Reed", "Ridge", "Robin", "Rose",
		"Rowan", "Sorrel", "Spring", "Spruce", "Swallow", "Sycamore", "Teal", "Thistle", "Walnut", "Willow", "Wren", "Yew",
	}
}
