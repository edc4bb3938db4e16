package cli

import (
	"os"
	"strings"
	"testing"
)

func TestRosterIsPlannedAndItsDayClosed(t *testing.T) {
	enterTown(t, map[string]string{
		"fleet.csv": "vehicle,capacity,cost,hours,driver\n001,8,100,310,Ana\n002,8,300,10,Bia\n003,4,200,20,Caio\n",
		"areas.csv": "area,load,spread,hours\nNorth,16,1,7\nSouth,4,1,5\n",
	})
	got := expect(t, statusDone, "Reserve: 001\nAt low load: 3 trips, at a cost of 800.", "roster areas.csv fleet.csv --close fleet.csv")
	if !strings.Contains(got.stdout, `"002","Works","",8,300,10,0,"North",2,600,"North",2,600,"North",3,900`) {
		t.Errorf("the roster is\n%s", got.stdout)
	}
	if closed, _ := os.ReadFile("fleet.csv"); !strings.Contains(string(closed), `"002",8,300,17,"Bia",7`) {
		t.Errorf("the fleet is\n%s", closed)
	}
	expect(t, statusDone, "Lower the smallest reserve to 1", "roster fleet.csv areas.csv --set min_reserve=2 -o roster.json")
	expect(t, statusBadInput, "areas.csv", "roster fleet.csv areas.csv --close areas.csv")
	expect(t, statusBadInput, "same kind of table", "roster fleet.csv fleet.csv")
	expect(t, statusBadInput, "There are no vehicles", "roster areas.csv")
	expect(t, statusBadInput, "no limit named reserve", "roster fleet.csv --set reserve=1")
	expect(t, statusUsage, "low, mean or high", "roster fleet.csv --load heavy")

	expect(t, statusDone, "", "roster --example -o example.xlsx --lang pt")
	expect(t, statusDone, "At high load", "roster example.xlsx -o today.xlsx --close example.xlsx")
}
