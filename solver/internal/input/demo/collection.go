package demo

import (
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/input/intake"
)

// CollectionFiles gives the town's streets, and the refuse collection of its northern half and of one evening circuit.
func CollectionFiles() []intake.File {
	t := build()
	var file featureFile
	zone := func(properties string, corners ...flat.Vec) {
		file.add(`"kind":"zone",`+properties, "Polygon", append(corners, corners[0]))
	}
	zone(`"id":"north","name":"Heath and Quarry","houses":1900,"flats":300,"shops":20`,
		xy(-1330, 480), xy(-500, 380), xy(-380, 690), xy(-20, 810), xy(370, 680), xy(500, 400), xy(1420, 620), xy(1300, 1150), xy(830, 1450), xy(120, 1570), xy(-740, 1450), xy(-1260, 1050))
	zone(`"id":"centre","name":"Old Town","load_kg_per_km":900,"load_kg_per_km_low":700,"load_kg_per_km_high":1200`,
		xy(0, -60), xy(350, 10), xy(500, 400), xy(370, 680), xy(-20, 810), xy(-380, 690), xy(-500, 380), xy(-350, -10))
	zone(`"id":"south","name":"Southbank","population":1500,"special_sources":4,"days":"tue,fri","shift_start":"16:00","shift_min":300,"trucks":"small"`,
		xy(-450, -380), xy(450, -380), xy(450, -800), xy(-450, -800))
	place := func(properties, road string, near, aside flat.Vec) {
		file.add(properties, "Point", []flat.Vec{t.vertexOf(road, near).Plus(aside)})
	}
	place(`"kind":"collection_point","id":"market","name":"Market Hall","load_kg":900,"service_min":12,"message":"Ring at the side gate"`, "Market Street", xy(-40, 200), xy(12, 0))
	place(`"kind":"collection_point","id":"hospital","name":"Cottage Hospital","load_kg":450,"service_min":8`, "Castle Hill", xy(-580, 930), xy(15, 5))
	const garage = `"kind":"truck","garage":"Council Yard",`
	place(garage+`"id":"large","count":2,"capacity_kg":8000,"cost_per_day":420,"cost_per_km":2.2`, "Eastgate", xy(1700, 720), xy(0, -25))
	place(garage+`"id":"small","count":3,"capacity_kg":4000,"cost_per_day":300,"cost_per_km":1.5`, "Eastgate", xy(1700, 720), xy(0, -25))
	place(`"kind":"dump","id":"quarry","name":"Old Quarry Tip","unload_min":15`, "Quarry Road", xy(1750, 1950), xy(20, 10))
	place(`"kind":"dump","id":"mill","name":"Mill Transfer Station","unload_min":10`, "Mill Road", xy(-1600, -450), xy(-25, 0))
	for _, lane := range []struct {
		name        string
		near, along flat.Vec
	}{{"Tanners' Alley", xy(-150, 355), xy(4, 34)}, {"Bakers' Court", xy(130, 300), xy(-4, -32)}} {
		mouth := t.vertexOf("High Street", lane.near)
		properties := fmt.Sprintf(`"kind":"street","highway":"footway","name":%q,"on_foot":"yes","houses":12`, lane.name)
		file.add(properties, "LineString", []flat.Vec{mouth, mouth.Plus(lane.along)})
	}
	return []intake.File{t.streetsAsFile(), {Name: "alderford-collection.geojson", Data: file.bytes()}}
}

// vertexOf gives the vertex of a main road that is nearest to a point.
func (t *town) vertexOf(road string, near flat.Vec) flat.Vec {
	line := t.streets[slices.IndexFunc(t.streets, func(s *street) bool { return s.name == road })].line
	return slices.MinFunc(line, func(a, b flat.Vec) int {
		return int(a.Minus(near).Dot(a.Minus(near)) - b.Minus(near).Dot(b.Minus(near)))
	})
}
