package intake_test

import (
	"fmt"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func set(kind, id string, values ...string) model.Edit {
	return model.Edit{Kind: kind, Action: model.ActionSet, ID: id, Values: pairs(values...)}
}

func remove(kind, id string) model.Edit {
	return model.Edit{Kind: kind, Action: model.ActionRemove, ID: id}
}

func edited(t *testing.T, text string, edits ...model.Edit) (*locality.District, string) {
	t.Helper()
	d, problems := combine(t, []*intake.Parsed{parse("1.json", text)}, nil, edits...)
	return d, outline(problems)
}

func register(pupils []model.Pupil) (ids []string) {
	for _, p := range pupils {
		ids = append(ids, p.ID+">"+p.School)
	}
	return ids
}

func TestEditsSetAddAndRemove(t *testing.T) {
	text := village(place(`"kind":"pupil","id":"Q","walk":"far","name":"Bia","Class":"3B"`), place(`"kind":"pupil","id":"R"`),
		place(`"kind":"bus","id":"B","count":3`))
	d, problems := edited(t, text,
		set("pupil", "Q", "walk", "100", "Class", "", "Locker", "7"), set("pupil", "Q", "lon", "10.002"),
		remove("pupil", "P"), set("pupil", "N", "lon", "10.001", "lat", "50"),
		set("pupil", "brief", "lon", "10", "lat", "50"), remove("pupil", "brief"), set("bus", "B", "count", "2", "seats", "20"))
	requireEqual(t, problems, "")
	requireEqual(t, register(d.Pupils), []string{"Q>S", "R>S", "N>S"})
	requireEqual(t, d.Pupils[0], model.Pupil{
		ID: "Q", Name: "Bia", School: "S", Home: orb.Point{10.002, 50}, WalkM: new(100.0), Extra: pairs("Locker", "7"), Source: fourth,
	})
	requireEqual(t, []int{len(d.Buses), d.Buses[0].Seats}, []int{2, 20})
}

func TestEditsAreCheckedLikeFiles(t *testing.T) {
	text := village(place(`"kind":"stop","id":"T","pupils":2`))
	for want, edit := range map[string]model.Edit{
		"expected_number@3":       set("pupil", "P", "walk", "far"),
		"position_missing":        set("pupil", "N", "name", "Nobody"),
		"coordinates_malformed@3": set("pupil", "P", "lat", "north"),
		"!expected_time@2":        set("school", "S", "start", "soon"),
		"!id_repeated@3":          set("pupil", "P", "id", "T#1"),
		"!no_school":              remove("school", "S"),
		"place_edit_target_gone":  remove("pupil", "X"),
		"place_edit_of_member":    remove("pupil", "T#1"),
		"place_edit_malformed":    set("teacher", "P"),
	} {
		_, problems := edited(t, text, edit)
		requireEqual(t, problems, want)
	}
}

func TestAnEditMendsARefusedSchool(t *testing.T) {
	d, problems := edited(t, collection(road, place(`"kind":"school","id":"S","start":"soon","end":"15:00"`), pupil), set("school", "S", "start", "8:30"))
	requireEqual(t, problems, "")
	requireEqual(t, d.Schools[0].Start, model.Clock(8*3600+1800))
}

func TestPupilsFollowTheirSchoolOrAreNamed(t *testing.T) {
	text := collection(road, school, place(`"kind":"school","id":"U","start":"08:00","end":"15:00"`), place(`"kind":"stop","id":"T"`),
		place(`"kind":"pupil","id":"P","school":"S","stop":"T"`), place(`"kind":"pupil","id":"Q","school":"U"`))
	d, problems := edited(t, text, set("school", "S", "id", "S2"), set("school", "S2", "id", "S3"), set("stop", "T", "id", "T2"), remove("school", "U"))
	requireEqual(t, problems, "school_unknown@6")
	requireEqual(t, register(d.Pupils), []string{"P>S3", "Q>U"})
	requireEqual(t, []string{d.Pupils[0].Stop, d.Pupils[1].Excluded.Code}, []string{"T2", "school_unknown"})
}

func TestStreetsAreTheSameSliceUntilTheyChange(t *testing.T) {
	files := []*intake.Parsed{parse("1.json", village()), parse("2.json", collection(lineAt("", "[10,50],[10,50.01]")))}
	first := func(edits ...model.Edit) *locality.Street {
		d, _ := combine(t, files, nil, edits...)
		return &d.Streets[0]
	}
	closing := model.Edit{Kind: model.KindStreet, Action: model.ActionClose, Points: []orb.Point{here}}
	plain, closed := first(), first(closing)
	if closed.Forward || !plain.Forward {
		t.Errorf("before %+v, after %+v", plain, closed)
	}
	if first(set("pupil", "P", "name", "Ana"), closing) != closed || first(set("pupil", "P", "name", "Ana")) != plain {
		t.Error("an edit to a pupil made new streets")
	}
}

func pupilAt(id string, lon float64, more string) string {
	return feature(fmt.Sprintf(`"kind":"pupil","id":%q%s`, id, more), point(fmt.Sprint(lon, ",50")))
}

func TestCompareLists(t *testing.T) {
	old := collection(road, school, pupilAt("same", 10.001, ""), pupilAt("moved", 10.002, ""), pupilAt("changed", 10.003, `,"phone":"1"`),
		pupilAt("gone", 10.004, ""))
	files := []*intake.Parsed{parse("old.json", old), parse("other.json", collection(pupilAt("elsewhere", 10.001, "")))}
	incoming := parse("new.json", collection(pupilAt("same", 10.00100001, ""), pupilAt("moved", 10.009, ""),
		pupilAt("changed", 10.003, `,"phone":"2"`), pupilAt("new", 10.005, "")))
	edits := []model.Edit{
		set("pupil", "same", "notes", "kept"), set("pupil", "moved", "lon", "10.0021"), set("pupil", "gone", "notes", "x"),
		set("pupil", "by hand", "lon", "10", "lat", "50"), remove("pupil", "elsewhere"),
	}
	change := intake.CompareLists(files, incoming, nil, edits, false)
	requireEqual(t, [][]string{register(change.New), register(change.Gone)}, [][]string{{"new>S"}, {"gone>S"}})
	requireEqual(t, []any{len(change.Moved), change.Moved[0].After.ID, change.Moved[0].MovedM}, []any{1, "moved", 494.0})
	requireEqual(t, []any{len(change.Changed), change.Changed[0].Fields, change.Unchanged}, []any{1, []string{"phone"}, 2})
	requireEqual(t, change.Replaces, []intake.ReplacedFile{{Name: "old.json", Whole: false}})
	requireEqual(t, change.Edits, []int{1, 2})

	d, problems := combine(t, []*intake.Parsed{parse("old.json", old, "skip", "pupil"), files[1], incoming}, nil, edits[0], edits[3], edits[4])
	requireEqual(t, outline(problems), "")
	requireEqual(t, register(d.Pupils), []string{"same>S", "moved>S", "changed>S", "new>S", "by hand>S"})

	change = intake.CompareLists(files, parse("old.json", collection(road)), nil, nil, false)
	requireEqual(t, []any{outline(change.Problems), len(change.Gone)}, []any{"!roster_without_pupils", 0})
}

func TestAStopMayHaveASchoolsID(t *testing.T) {
	text := village(place(`"kind":"stop","id":"S","pupils":1`), place(`"kind":"pupil","id":"Q","stop":"S"`))
	d, problems := edited(t, text, set("stop", "stop:S", "name", "Mill"))
	requireEqual(t, problems, "")
	requireEqual(t, []any{len(d.Stops), d.Stops[0].ID, d.Stops[0].Name, d.Pupils[2].Stop}, []any{1, "stop:S", "Mill", "stop:S"})
	d, _ = edited(t, text, remove("stop", "stop:S"))
	requireEqual(t, len(d.Stops), 0)
}

func TestANewAddressDropsThePositionOfTheOld(t *testing.T) {
	text := village(feature(`"kind":"pupil","id":"Q","address":"1 Old Lane"`, "null"))
	placed := set("pupil", "Q", "lon", "10.001", "lat", "50")
	d, _ := edited(t, text, placed, set("pupil", "Q", "address", "1 old lane"), set("pupil", "P", "address", "5 Any Road"))
	requireEqual(t, []orb.Point{d.Pupils[0].Home, d.Pupils[1].Home}, []orb.Point{here, {10.001, 50}})
	d, _ = edited(t, text, placed, set("pupil", "Q", "address", "2 New Road"))
	requireEqual(t, []any{d.Pupils[1].Home, len(d.AddressMatches)}, []any{orb.Point{}, 1})
}

func TestANewAddressThatIsNotFoundIsAMove(t *testing.T) {
	list := func(address string) *intake.Parsed { return parse("pupils.csv", "pupil id,address\nQ,"+address) }
	change := intake.CompareLists([]*intake.Parsed{parse("1.json", village()), list("1 Old Lane")}, list("2 New Road"), nil, nil, false)
	requireEqual(t, []int{len(change.Moved), len(change.Changed)}, []int{1, 0})
}
