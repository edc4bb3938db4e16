package demo

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
)

// OfficeFiles gives what the town's transport office keeps. The first two files take the place of the places of [Files]:
// the same schools and buses, and the same pupils with grades, families and two second homes. The third is a later list
// of pupils, and the fourth has the routes that are driven today.
func OfficeFiles() []intake.File {
	t := build()
	schools, pupils := t.schoolsAndBuses(true), t.pupils()
	frontages := t.frontages()
	houseNear := func(p pupil) house { return t.houseOn(frontages[t.neighbourhoodAt(p.home.front.at())]) }
	seconds := map[int]house{12: houseNear(pupils[30]), 251: houseNear(pupils[290])}

	// By March three pupils have come, two have moved and two have gone.
	later := slices.Clone(pupils)
	for _, like := range []pupil{pupils[90], pupils[130], pupils[280]} {
		number := len(later) + 1
		later = append(later, pupil{number, number, like.school, houseNear(like)})
	}
	later[3].home, later[231].home = houseNear(pupils[50]), houseNear(pupils[110])
	later = slices.DeleteFunc(later, func(p pupil) bool { return p.number == 88 || p.number == 310 })

	return []intake.File{
		{Name: "alderford-schools.geojson", Data: schools.bytes()},
		{Name: "alderford-pupils.csv", Data: pupilTable(pupils, seconds)},
		{Name: "alderford-pupils-march.csv", Data: pupilTable(later, seconds)},
		{Name: "alderford-routes.csv", Data: t.routeTable(pupils)},
	}
}

// pupilTable takes the second homes by their pupils' numbers. None of its texts needs quoting.
func pupilTable(pupils []pupil, seconds map[int]house) []byte {
	needs := []string{"wheelchair", "walk", "boarding", "kerb"}
	table := fmt.Appendf(nil, "id,name,school,grade,address,lon,lat,guardian,phone,email,%s,second_address,second_lon,second_lat,second_days\n", strings.Join(needs, ","))
	for _, p := range pupils {
		grade := 1 + p.number%6
		if p.school == "high" {
			grade += 6
		}
		// Britain keeps these phone numbers for fiction.
		table = fmt.Appendf(table, "%s,Pupil %d,%s,%d,%s,Guardian %d,01632 960%03[6]d,guardian%[6]d@example.org,", p.id(), p.number, p.school, grade, p.home.cells(), p.family)
		cells := make([]string, len(needs))
		for _, need := range p.needs() {
			cells[slices.Index(needs, need.key)] = strings.Replace(need.value, "true", "yes", 1)
		}
		second := ",,,"
		if home, has := seconds[p.number]; has {
			second = home.cells() + ",Thu Fri"
		}
		table = fmt.Appendf(table, "%s,%s\n", strings.Join(cells, ","), second)
	}
	return table
}

// cells gives the address, the longitude and the latitude. Odd numbers are on the left.
func (h house) cells() string {
	number := 2 * h.front.index
	if h.front.heading().Cross(h.at.Minus(h.front.at())) > 0 {
		number--
	}
	return strconv.Itoa(number) + " " + h.front.street.name + "," + string(appendPosition(nil, townPlane(), h.at))
}
