package intake_test

import (
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// office accepts one list of pupils after another.
type office struct {
	t     *testing.T
	files []*intake.Parsed
	edits []model.Edit
}

func (o *office) accept(name, list string) (intake.PupilChanges, *locality.District) {
	o.t.Helper()
	incoming := parse(name, list)
	preview := intake.CompareLists(o.files, incoming, nil, o.edits, true)
	for _, old := range preview.Replaces {
		o.files = slices.DeleteFunc(o.files, func(file *intake.Parsed) bool { return file.Summary.Name == old.Name })
	}
	o.files, o.edits = append(o.files, incoming), preview.Merge.Edits
	d, problems := combine(o.t, o.files, nil, o.edits...)
	requireEqual(o.t, outline(problems), "")
	return preview, d
}

func TestAListMergesFieldByField(t *testing.T) {
	const head = "pupil id,name,address,phone"
	for _, edit := range []model.Edit{
		change("pupil", "1", pairs("name", "Ana"), "phone", "22", "wheelchair", "yes", "notes", "shy"),
		set("pupil", "1", "phone", "22", "wheelchair", "yes", "notes", "shy"),
	} {
		o := office{t, withList(head + "\n1,Ana,1 Mill Lane,11\n"), []model.Edit{edit}}
		preview, d := o.accept("march.csv", head+"\n1,Ana,1 Mill Lane,11\n")
		requireEqual(t, []any{roll(d), preview.Unchanged, len(preview.Merge.Overwritten)}, []any{[]string{"Ana@10.001 22 chair shy"}, 1, 0})

		preview, d = o.accept("april.csv", head+"\n1,Ana,1 Mill Lane,33\n")
		requireEqual(t, roll(d), []string{"Ana@10.001 33 chair shy"})
		requireEqual(t, preview.Merge.Overwritten, []intake.Overwrite{{Pupil: "1", Name: "Ana", Field: "phone", Before: "22", After: "33"}})

		_, d = o.accept("may.csv", head+",wheelchair,notes\n1,Ana,1 Mill Lane,33,,\n")
		requireEqual(t, roll(d), []string{"Ana@10.001 33 chair shy"})
	}
}

func TestAListKeepsTheColumnsThatItLacksAndClearsThoseThatItHas(t *testing.T) {
	o := office{t: t, files: withList("pupil id,name,lon,lat,phone,wheelchair,notes,Locker\n1,Ana,10.002,50,11,yes,shy,7\n")}
	preview, d := o.accept("march.csv", "pupil id,lon,lat,notes\n1,10.002,50,\n")
	requireEqual(t, []any{roll(d), d.Pupils[0].Extra}, []any{[]string{"Ana@10.002 11 chair"}, pairs("Locker", "7")})
	requireEqual(t, []any{preview.Merge.KeptFields, preview.Changed[0].Fields}, []any{[]string{"Locker", "name", "phone", "wheelchair"}, []string{"notes"}})
}

func TestAListKeepsAPositionWithItsAddress(t *testing.T) {
	confirmed := change("pupil", "1", pairs("name", "Ana", "address", "The Old Farm"), "lon", "10.004", "lat", "50")
	moved := change("pupil", "1", pairs("name", "Ana", "address", "The Old Farm"), "address", "9 Mill Lane")
	const byAddress, byBoth = "pupil id,name,address\n1,Ana,", "pupil id,name,address,lon,lat\n1,Ana,"
	for name, c := range map[string]struct {
		before, after string
		edits         []model.Edit
		want          string
		overwritten   []string
	}{
		"confirmed":               {byAddress + "The Old Farm", byAddress + "the old farm", []model.Edit{confirmed}, "Ana@10.004", nil},
		"confirmed, and moved":    {byAddress + "The Old Farm", byAddress + "1 Mill Lane", []model.Edit{confirmed}, "Ana@10.001", []string{"position"}},
		"the list is behind":      {byBoth + "The Old Farm,10.004,50", byBoth + "The Old Farm,10.004,50", []model.Edit{moved}, "Ana@10.009", nil},
		"the list has caught up":  {byBoth + "The Old Farm,10.004,50", byAddress + "9 Mill Lane", []model.Edit{moved}, "Ana@10.009", nil},
		"moved again":             {byAddress + "The Old Farm", byAddress + "1 Mill Lane", []model.Edit{moved}, "Ana@10.001", []string{"address"}},
		"no coordinates":          {byBoth + "The Old Farm,10.004,50", byAddress + "The Old Farm", nil, "Ana@10.004", nil},
		"no coordinates, a mover": {byBoth + "The Old Farm,10.004,50", byAddress + "1 Mill Lane", nil, "Ana@10.001", nil},
	} {
		t.Run(name, func(t *testing.T) {
			o := office{t, withList(c.before), c.edits}
			preview, d := o.accept("march.csv", c.after)
			var fields []string
			for _, overwrite := range preview.Merge.Overwritten {
				fields = append(fields, overwrite.Field)
			}
			requireEqual(t, []any{roll(d), fields}, []any{[]string{c.want}, c.overwritten})
		})
	}
}

func TestAListWhoseIDsLostTheirZerosIsRecognised(t *testing.T) {
	const head = "pupil id,name,address\n"
	o := office{t, withList(head + "007,Ana,1 Mill Lane\n010,Bia,9 Mill Lane\n"), []model.Edit{change("pupil", "007", pairs("name", "Ana"), "phone", "77")}}
	for _, c := range []struct {
		ana, bia string
		kept     int
	}{{"7", "10", 2}, {"7", "010", 1}, {"007", "010", 0}} {
		preview, d := o.accept("list "+c.ana+c.bia+".csv", head+c.ana+",Ana,1 Mill Lane\n"+c.bia+",Bia,9 Mill Lane\n")
		requireEqual(t, []any{register(d.Pupils), roll(d)}, []any{[]string{"007>S", "010>S"}, []string{"Ana@10.001 77", "Bia@10.009"}})
		requireEqual(t, []int{preview.Unchanged, preview.Merge.KeptIDs}, []int{2, c.kept})
	}

	another := intake.CompareLists(o.files, parse("other school.csv", head+"7,Caio,9 Mill Lane\n"), nil, o.edits, true)
	requireEqual(t, []int{len(another.Replaces), len(another.New), len(another.Gone)}, []int{0, 1, 0})
}

func TestCorrectionsWaitForAPupilWhoIsLeftOffAList(t *testing.T) {
	const head, ana, bia = "pupil id,name,address\n", "1,Ana,1 Mill Lane\n", "2,Bia,9 Mill Lane\n"
	o := office{t, withList(head + ana + bia), []model.Edit{
		change("pupil", "1", pairs("name", "Ana"), "wheelchair", "yes"), add("pupil", "new-1", "name", "Davi", "address", "1 Mill Lane", "notes", "shy"),
	}}
	_, d := o.accept("march.csv", head+bia)
	requireEqual(t, roll(d), []string{"Bia@10.009", "Davi@10.001 shy"})
	_, d = o.accept("april.csv", head+ana+bia+"3,Davi,1 Mill Lane\n")
	requireEqual(t, []any{roll(d), d.Pupils[2].ID}, []any{[]string{"Ana@10.001 chair", "Bia@10.009", "Davi@10.001 shy"}, "3"})
}

func TestAListThatRepeatsAnIDKeepsTheMending(t *testing.T) {
	const list = "pupil id,name,address\n1,Ana,1 Mill Lane\n1,Bia,1 Mill Lane\n1,Ana,1 Mill Lane\n"
	copied, sister := remove("pupil", "1"), change("pupil", "1", pairs("name", "Bia"), "id", "1b")
	copied.Nth, sister.Nth = 3, 2
	o := office{t, withList(list), []model.Edit{copied, sister}}
	_, d := o.accept("march.csv", list)
	requireEqual(t, []any{register(d.Pupils), roll(d)}, []any{[]string{"1>S", "1b>S"}, []string{"Ana@10.001", "Bia@10.001"}})
}

func TestAFileThatStaysGivesUpOnlyItsPupils(t *testing.T) {
	preview := intake.PupilChanges{Replaces: []intake.ReplacedFile{{Name: "all.json"}, {Name: "old.csv", Whole: true}}}
	before := map[string]map[string]string{"all.json": pairs("skip", "bus"), "old.csv": pairs("kind", "pupil")}
	requireEqual(t, preview.ReadingsAfter(before, intake.File{Name: "new.csv", Reading: pairs("separator", "tab")}),
		map[string]map[string]string{"all.json": pairs("skip", "bus,pupil"), "new.csv": pairs("separator", "tab")})
}

func TestAListMergesTheOfficesColumnsToo(t *testing.T) {
	const head = "pupil id,name,address,Grade,Must Be Met"
	// The old list's columns were extra ones, and so were the corrections to them.
	files := withList(head + "\n1,Ana,1 Mill Lane,1,\n")
	files[len(files)-1] = parse(files[len(files)-1].Summary.Name, head+"\n1,Ana,1 Mill Lane,1,\n", "new_columns", "offer")
	o := office{t, files, []model.Edit{change("pupil", "1", pairs("name", "Ana"), "Grade", "2", "Must Be Met", "Y", "not_before", "7:30")}}
	preview, d := o.accept("march.csv", head+"\n1,Ana,1 Mill Lane,3,no\n")
	p := d.Pupils[0]
	requireEqual(t, []any{p.Grade, p.MustBeMet, p.NotBefore, len(p.Extra)}, []any{"3", true, model.Clock(27000), 0})
	requireEqual(t, preview.Merge.Overwritten, []intake.Overwrite{{Pupil: "1", Name: "Ana", Field: "grade", Before: "2", After: "3"}})
	requireEqual(t, preview.Merge.KeptFields, []string{"not_before"})
}
