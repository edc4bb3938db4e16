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

func TestDatedDaysAreLoggedOnceAndOpenedAgain(t *testing.T) {
	enterTown(t, map[string]string{
		"fleet.csv": "Vehicle,Capacity (t),Cost per day,km/L\n001,8,100,2\n002,8,300,2\n003,8,400,2\n",
		"areas.csv": "Area,Load (t),Hours,km,Days\nNorth,16,7,50,Mon-Fri\nSouth,4,5,20,Monday\n",
		"crews.csv": "Driver,Preferred areas\nAna,South\nBia,North\n",
	})
	const monday = "roster fleet.csv areas.csv crews.csv --date 2027-01-04"
	expect(t, statusDone, "capacity of 16 t", monday+" -o roster.json --close fleet.csv")
	if log := contents("fleet-log.csv"); !strings.Contains(log, `"2027-01-04","001","Works","North",,"Bia",7,50,25,16,2,100`) {
		t.Errorf("the log is\n%s", log)
	}
	closed := contents("fleet.csv")
	if expect(t, statusBadInput, "closed already", monday+" --close fleet.csv"); contents("fleet.csv") != closed {
		t.Error("the day was closed twice")
	}
	expect(t, statusDone, "is closed", monday)
	expect(t, statusDone, "", "check roster.json fleet.csv areas.csv crews.csv")
	if got := expect(t, statusBadInput, "", "check roster.json fleet.csv areas.csv crews.csv --out Ana"); !strings.Contains(got.stdout, "Ana has South") {
		t.Errorf("the verdict is %s", got.stdout)
	}
	expect(t, statusDone, "North: 003, as 001 is not available", monday+" --reopen fleet.csv --out 001")
	expect(t, statusBadInput, "nothing to open again", monday+" --reopen fleet.csv")
	expect(t, statusDone, "At mean load: 2 trips", "roster fleet.csv areas.csv --date 2027-01-05")
	expect(t, statusBadInput, "No vehicle or crew", monday+" --pin 9=North")
	expect(t, statusBadInput, "YYYY-MM-DD", "roster fleet.csv --date tomorrow")
	expect(t, statusBadInput, rosterLimits, "roster fleet.csv --set other=1")

	for _, language := range []string{"en", "pt"} {
		book := "roster " + language + ".xlsx --set shifts=2 --date 2027-01-04 "
		expect(t, statusDone, "", "roster --example -o "+language+".xlsx --lang "+language)
		before := expect(t, statusDone, "", book).stdout
		expect(t, statusDone, "", book+"--lang "+language+" --close "+language+".xlsx")
		expect(t, statusBadInput, "closed already", book+"--close "+language+".xlsx")
		expect(t, statusDone, "", book+"--shift 2 -o day.xlsx --close "+language+".xlsx")
		expect(t, statusDone, "", book+"--shift 2 --reopen "+language+".xlsx")
		if after := expect(t, statusDone, "", book+"--reopen "+language+".xlsx").stdout; after != before {
			t.Errorf("%s: before closing\n%s\nand after opening again\n%s", language, before, after)
		}
	}
}
