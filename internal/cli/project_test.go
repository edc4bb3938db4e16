package cli

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// saveDemoProject writes the demo as the first release would: with a plan for the morning, and a scenario for the afternoon.
func saveDemoProject(t *testing.T, path string) {
	t.Helper()
	type object = map[string]any
	var session solver.Session
	session.Add(solver.Demo()...)
	planned := func(period string) (map[string]string, *model.Plan) {
		settings := map[string]string{"periods": period}
		session.Configure(solver.Config{Settings: overlay(settings, map[string]string{"aim": model.AimCheapest})})
		result, err := session.Search(t.Context(), solver.Options{Iterations: 5, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		return settings, result.Plan
	}
	project, scenario := object{}, object{"name": "Late#2"}
	demo, _ := session.Handle("demo", nil, nil)
	if err := json.Unmarshal(demo.Body, &project); err != nil {
		t.Fatal(err)
	}
	project["settings"], project["plan"] = planned("morning")
	scenario["settings"], scenario["plan"] = planned("afternoon")
	project["scenarios"] = []object{scenario}
	body, _ := json.Marshal(project)
	saved, err := session.Handle("write_project", body, demo.Attachment)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, saved.Attachment, 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestCommandsTakeAProject(t *testing.T) {
	files := enterTown(t, map[string]string{"cut.schoolrun": "PK"})
	saveDemoProject(t, "town.schoolrun")

	const search = " --iterations 5 --workers 1"
	loose := expect(t, 0, "", "plan --set aim=cheapest --set periods=morning "+files+search)
	if got := expect(t, 0, "", "plan town.schoolrun"+search); got.stdout != loose.stdout {
		t.Error("the project is planned otherwise than its files and settings")
	}
	expect(t, 0, "", "check town.schoolrun")
	expect(t, 0, "", "check town.schoolrun#Late#2")
	expect(t, 1, "", "check town.schoolrun --set periods=afternoon")
	expect(t, 1, "", "check town.schoolrun#Late#2 town.schoolrun")

	replacement := strings.Fields(files)[0]
	if err := os.WriteFile(replacement, []byte("{"), 0o644); err != nil {
		t.Fatal(err)
	}
	got := expect(t, 1, replacement, "inspect town.schoolrun ./"+replacement)
	var inspection struct{ Files []any }
	if err := json.Unmarshal([]byte(got.stdout), &inspection); err != nil || len(inspection.Files) != len(solver.Demo()) {
		t.Errorf("a file did not replace its namesake: %d files, %v", len(inspection.Files), err)
	}

	expect(t, 1, "[Late#2]", "check town.schoolrun#Early")
	expect(t, 1, "damaged", "plan cut.schoolrun")
	expect(t, 1, "second project", "plan town.schoolrun town.schoolrun")
	expect(t, 1, "town.schoolrun", "plan town.schoolrun#Late#2 -o town.schoolrun")
	expect(t, 2, "project", "check "+replacement)
}

func TestEachJobOfAProjectHasItsOwnSettings(t *testing.T) {
	files := enterTown(t, nil)
	var session solver.Session
	demo, _ := session.Handle("demo", nil, nil)
	project := map[string]any{
		"job": "collection", "settings": map[string]string{"shift_min": "300"},
		"page": map[string]string{"shelf": `{"inUse":"collection","settings":{"school":{"periods":"morning"}}}`},
	}
	if err := json.Unmarshal(demo.Body, &project); err != nil {
		t.Fatal(err)
	}
	body, _ := json.Marshal(project)
	saved, err := session.Handle("write_project", body, demo.Attachment)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("town.schoolrun", saved.Attachment, 0o644); err != nil {
		t.Fatal(err)
	}
	const search = " --iterations 5 --workers 1"
	if expect(t, 0, "", "plan town.schoolrun"+search).stdout != expect(t, 0, "", "plan --set periods=morning --set aim=cheapest "+files+search).stdout {
		t.Error("the school's own settings were not used")
	}
	expect(t, 0, "", "plan town.schoolrun -o plan.geojson"+search)
	expect(t, 0, "", "check plan.geojson town.schoolrun")
}

func TestAProjectOfFormat1SaysHowToApplyItsNewColumns(t *testing.T) {
	enterTown(t, nil)
	demo, _ := new(solver.Session).Handle("demo", nil, nil)
	var project struct {
		Files []map[string]any `json:"files"`
	}
	if err := json.Unmarshal(demo.Body, &project); err != nil {
		t.Fatal(err)
	}
	const buses = "Bus,Capacity,HS Capacity\nextra,71,48\n"
	project.Files = append(project.Files, map[string]any{"name": "buses.csv", "bytes": len(buses)})
	body, _ := json.Marshal(project)
	saved, _ := new(solver.Session).Handle("write_project", body, append(demo.Attachment, buses...))
	if err := os.WriteFile("old.schoolrun", saved.Attachment, 0o644); err != nil {
		t.Fatal(err)
	}
	const remedy = "--read new_columns=apply"
	expect(t, 0, remedy, "plan old.schoolrun --iterations 1 --workers 1")
	if got := expect(t, 0, "", "inspect old.schoolrun "+remedy).stdout; strings.Contains(got, remedy) || !strings.Contains(got, `"value": "older_seats"`) {
		t.Error(got)
	}
}
