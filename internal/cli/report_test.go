package cli

import (
	"strings"
	"testing"

	"example.com/schoolrun/solver"
)

func TestReport(t *testing.T) {
	files := enterTown(t, map[string]string{"own-buses.geojson": strings.ReplaceAll(string(solver.Demo()[1].Data), "contractor", "remark")}) + " --set periods=morning"
	expect(t, statusDone, "Cost for a day: €", "plan "+files+" --iterations 5 --workers 1 --set currency=eur -o plan.geojson")
	calendar := " --set first_day=2026-09-01 --set last_day=2026-10-02"
	text := expect(t, statusDone, "", "report plan.geojson "+files+calendar+" --language en-US --miles").stdout
	for _, want := range []string{"September 1, 2026 to October 2, 2026 · 24 school days", "With students (mi)", "$", "Safe walk (mi)", "Latitude"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	expect(t, statusDone, "", "report plan.geojson "+files+" --lang pt -o reports.xlsx")
	if table := expect(t, statusDone, "", "compare plan.geojson plan.geojson "+files+calendar+" --lang pt").stdout; !strings.Contains(table, "(24 dias), BRL") {
		t.Error(table)
	}
	expect(t, statusBadInput, "YYYY-MM", "report plan.geojson "+files+" --month May")
	expect(t, statusBadInput, "no school day", "report plan.geojson "+files+calendar+" --month 2026-12")
	expect(t, statusBadInput, "Choose one of: school", "report plan.geojson "+files+" --by shoes")
	expect(t, statusBadInput, "has a contractor", "report plan.geojson alderford-streets.geojson own-buses.geojson --set periods=morning --kind statements")
	if text := expect(t, statusDone, "", "report plan.geojson "+files+" --kind statements").stdout; !strings.Contains(text, "Alder Coaches") {
		t.Errorf("the statements lack the contractors: %.300s", text)
	}
	expect(t, statusUsage, "xlsx", "report plan.geojson "+files+" -o reports.pdf")
}
