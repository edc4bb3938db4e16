package intake_test

import (
	"fmt"
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func change(kind, id string, was map[string]string, values ...string) model.Edit {
	return model.Edit{Kind: kind, Action: model.ActionChange, ID: id, Was: was, Values: pairs(values...)}
}

func add(kind, id string, values ...string) model.Edit {
	return model.Edit{Kind: kind, Action: model.ActionAdd, ID: id, Values: pairs(values...)}
}

// millTown has no pupils, and knows the addresses 1 and 9 Mill Lane.
func millTown() *intake.Parsed {
	house := func(number, at string) string {
		return feature(`"addr:street":"Mill Lane","addr:housenumber":"`+number+`"`, point(at))
	}
	return parse("town.json", collection(feature(`"highway":"residential","name":"Mill Lane"`, roadLine), school, house("1", "10.001,50"), house("9", "10.009,50")))
}

func withList(text string, reading ...string) []*intake.Parsed {
	return []*intake.Parsed{millTown(), parse("pupils.csv", text, reading...)}
}

// roll writes each pupil as "name@longitude", with the phone and any wheelchair and note.
func roll(d *locality.District) (lines []string) {
	for _, p := range d.Pupils {
		line := fmt.Sprint(p.Name, "@", p.Home[0])
		for _, more := range []string{p.Phone, map[bool]string{true: "chair"}[p.Wheelchair], p.Notes} {
			if more != "" {
				line += " " + more
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func TestCorrectionsGoWithTheirPupilAndPositionsWithTheirAddress(t *testing.T) {
	const list = "id,name,address\n1,Ana Reis,The Old Farm\n2,Bia Lima,9 Mill Lane\n"
	ana := pairs("name", "Ana Reis", "address", "The Old Farm")
	made := []model.Edit{change("pupil", "1", ana, "lon", "10.004", "lat", "50"), change("pupil", "1", ana, "phone", "77")}
	old := []model.Edit{set("pupil", "1", "lon", "10.004", "lat", "50"), set("pupil", "1", "phone", "77")}
	for origin, edits := range map[string][]model.Edit{"made now": made, "of format 1": intake.UpgradeEdits(withList(list), old)} {
		for name, c := range map[string]struct {
			files []*intake.Parsed
			want  []string
		}{
			"the same list":      {withList(list), []string{"Ana Reis@10.004 77", "Bia Lima@10.009"}},
			"no list":            {[]*intake.Parsed{millTown()}, nil},
			"she has left":       {withList("id,name,address\n2,Bia Lima,9 Mill Lane\n"), []string{"Bia Lima@10.009"}},
			"she has moved":      {withList("id,name,address\n1,Ana Reis,1 Mill Lane\n"), []string{"Ana Reis@10.001 77"}},
			"a name is mended":   {withList("id,name,address\n1,Anna Reis,the old farm\n"), []string{"Anna Reis@10.004 77"}},
			"another has her id": {withList("id,name,address\n1,Caio Dias,1 Mill Lane\n"), []string{"Caio Dias@10.001"}},
			"the ids are others": {withList("id,name,address\n1,Bia Lima,9 Mill Lane\n2,Ana Reis,The Old Farm\n"), []string{"Bia Lima@10.009", "Ana Reis@10.004 77"}},
			"ids are not read":   {withList(list, "column:id", "extra"), []string{"Ana Reis@10.004 77", "Bia Lima@10.009"}},
		} {
			t.Run(origin+"/"+name, func(t *testing.T) {
				d, _ := combine(t, c.files, nil, edits...)
				requireEqual(t, roll(d), c.want)
			})
		}
	}
}

func TestAChangeAddsNothing(t *testing.T) {
	for _, kind := range []string{"pupil", "school", "stop", "bus"} {
		for want, was := range map[string]map[string]string{"": pairs("name", "Gone"), "place_edit_target_unknown": nil} {
			d, problems := edited(t, village(), change(kind, "X", was, "lon", "10.001", "lat", "50"))
			requireEqual(t, []any{problems, len(d.Pupils), len(d.Schools), len(d.Stops), d.Buses[0].Standard}, []any{want, 1, 1, 0, true})
		}
	}
}

func TestAnAddedPupilIsNotDoubledByALaterFile(t *testing.T) {
	added := add("pupil", "1", "name", "Ana Reis", "address", "1 Mill Lane", "phone", "77")
	d, problems := combine(t, withList("id,name,address,notes\n1,Ana Reis,1 Mill Lane,shy\n"), nil, added)
	requireEqual(t, []any{roll(d), outline(problems)}, []any{[]string{"Ana Reis@10.001 77 shy"}, ""})
	d, problems = combine(t, withList("id,name,address\n1,Caio Dias,9 Mill Lane\n"), nil, added)
	requireEqual(t, []any{roll(d), outline(problems)}, []any{[]string{"Caio Dias@10.009", "Ana Reis@10.001 77"}, "!id_repeated_in_row"})
}

func TestUpgradedEditsGiveTheSameRegister(t *testing.T) {
	files := withList("id,name,address,lon,lat\n1,Ana,1 Mill Lane,10.002,50\n2,Bia,The Old Farm,,\n3,Caio,1 Mill Lane,,\n")
	old := []model.Edit{
		set("pupil", "1", "address", "9 Mill Lane"), set("pupil", "2", "lon", "10.004", "lat", "50"), set("pupil", "2", "address", "9 Mill Lane"),
		set("pupil", "new-1", "school", "S", "lon", "10.005", "lat", "50"), set("pupil", "new-1", "name", "Davi"), remove("pupil", "3"),
		set("stop", "new-1", "lon", "10.006", "lat", "50"), set("bus", "B", "lon", "10.006", "lat", "50"), set("school", "S", "name", "Hill"),
	}
	upgraded := intake.UpgradeEdits(files, old)
	want, _ := combine(t, files, nil, old...)
	got, _ := combine(t, files, nil, upgraded...)
	requireEqual(t, got, want)
	requireEqual(t, []any{roll(got), slices.ContainsFunc(upgraded, intake.IsAmbiguous)}, []any{[]string{"Ana@10.002", "Bia@10.009", "Davi@10.005"}, false})

	// These corrections had lost their file before the project was saved.
	orphans := intake.UpgradeEdits(files[:1], old[:5])
	got, _ = combine(t, files[:1], nil, orphans...)
	requireEqual(t, roll(got), []string{"Davi@10.005"})
}

func TestAnEditMeansTheOneShownOfThoseThatShareAnID(t *testing.T) {
	for _, kind := range []string{"pupil", "school", "stop", "bus"} {
		t.Run(kind, func(t *testing.T) {
			twin := func(lon string) string {
				return feature(`"kind":"`+kind+`","id":"X","school":"S","start":"8:00","end":"9:00"`, point(lon+",50"))
			}
			left := func(text string, edit model.Edit) (found []string) {
				edit.Nth = 2
				d, _ := edited(t, text, edit)
				note := func(id string, lon float64) {
					if id[0] == 'X' {
						found = append(found, fmt.Sprint(id, "@", lon))
					}
				}
				for _, p := range d.Pupils {
					note(p.ID, p.Home[0])
				}
				for _, s := range d.Schools {
					note(s.ID, s.At[0])
				}
				for _, s := range d.Stops {
					note(s.ID, s.At[0])
				}
				for _, b := range slices.DeleteFunc(d.Buses, func(b model.Bus) bool { return b.Standard }) {
					note(b.ID, b.At[0])
				}
				return found
			}
			both := village(twin("10.001"), twin("10.002"))
			requireEqual(t, left(both, remove(kind, "X")), []string{"X@10.001"})
			requireEqual(t, left(both, change(kind, "X", nil, "id", "X2")), []string{"X@10.001", "X2@10.002"})
			requireEqual(t, left(village(twin("10.001")), remove(kind, "X")), []string{"X@10.001"})
		})
	}
}

func TestAChangedAddressIsLocatedAgain(t *testing.T) {
	at := func(kind, id string) string {
		return feature(`"kind":"`+kind+`","id":"`+id+`","address":"1 Mill Lane","school":"S","start":"8:00","end":"9:00"`, point("10.002,50"))
	}
	files := []*intake.Parsed{millTown(), parse("more.json", collection(at("pupil", "P"), at("school", "U"), at("stop", "T"), at("bus", "B")))}
	longitudes := func(values ...string) []float64 {
		d, problems := combine(t, files, nil,
			change("pupil", "P", nil, values...), change("school", "U", nil, values...), change("stop", "T", nil, values...), change("bus", "B", nil, values...))
		requireEqual(t, outline(problems), "")
		return []float64{d.Pupils[0].Home[0], d.Schools[1].At[0], d.Stops[0].At[0], d.Buses[0].At[0]}
	}
	requireEqual(t, longitudes("address", "9 Mill Lane"), slices.Repeat([]float64{10.009}, 4))
	requireEqual(t, longitudes("address", "9 Mill Lane", "lon", "10.002", "lat", "50"), slices.Repeat([]float64{10.002}, 4))
}

func TestASecondSchoolTakesNeitherPupilsNorBusIDs(t *testing.T) {
	second := place(`"kind":"school","id":"U","start":"08:00","end":"15:00"`)
	files := withList("id,name,address\n1,Ana,1 Mill Lane\n2,Bia,9 Mill Lane\n")
	byFile := append(slices.Clone(files), parse("second.json", collection(second)))
	oneFile := []*intake.Parsed{parse("town.json", collection(road, second, school)), withList("id,name,lon,lat\n1,Ana,10.001,50\n2,Bia,10.009,50\n")[1]}
	byHand := add("school", "U", "lon", "10.002", "lat", "50", "start", "8:00", "end", "15:00")
	biaLeaves, isMain := change("pupil", "2", nil, "school", "U"), change("school", "S", nil, "main", "yes")
	for name, c := range map[string]struct {
		files          []*intake.Parsed
		edits          []model.Edit
		pupils, fleets []string
		problems       string
	}{
		"by file":        {byFile, nil, []string{"1>S", "2>S"}, []string{"bus"}, "school_assumed"},
		"by hand":        {files, []model.Edit{byHand, biaLeaves}, []string{"1>S", "2>U"}, []string{"bus", "U-bus"}, "school_assumed"},
		"in one file":    {oneFile, []model.Edit{isMain}, []string{"1>S", "2>S"}, []string{"bus"}, "school_assumed"},
		"nothing tells":  {oneFile, []model.Edit{biaLeaves}, []string{"1>", "2>U"}, []string{"U-bus"}, "school_not_named"},
		"one has closed": {files, []model.Edit{change("school", "S", nil, "main", "no")}, []string{"1>S", "2>S"}, []string{"S-bus"}, ""},
		"as in format 1": {
			append(withList("id,school,address\n1,S,1 Mill Lane\n2,,9 Mill Lane\n"), byFile[2]), nil, []string{"1>S", "2>"}, []string{"S-bus"}, "school_not_named",
		},
	} {
		t.Run(name, func(t *testing.T) {
			d, problems := combine(t, c.files, nil, c.edits...)
			var fleets []string
			for _, bus := range d.Buses {
				fleets = append(fleets, bus.Fleet)
			}
			requireEqual(t, []any{register(d.Pupils), slices.Compact(fleets), outline(problems)}, []any{c.pupils, c.fleets, c.problems})
		})
	}
}

func TestIDsThatDifferOnlyInZerosAreReported(t *testing.T) {
	for _, kind := range []string{"pupil", "school", "stop", "bus"} {
		one := func(id string) string {
			return place(`"kind":"` + kind + `","id":"` + id + `","school":"S","start":"8:00","end":"9:00"`)
		}
		town := func(id string) string {
			return collection(road, school, place(`"kind":"pupil","id":"P","school":"S"`), one(id))
		}
		for _, ids := range [][2]string{{"007", "7"}, {"7", "007"}} {
			_, problems := load(t, nil, town(ids[0]), collection(one(ids[1])))
			requireEqual(t, outline(problems), "id_zeros_differ@1")
		}
	}
}
