package solver

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestThePublishedMethodsChainTheTown(t *testing.T) {
	session := timetableSession(nil, sharedTimetable(t, "town-309/trips.csv", "town-309/deadheads.csv")...)
	exact, err := session.BlocksBy("out-of-kilter")
	if err != nil {
		t.Fatal(err)
	}
	expectEqual(t, fmt.Sprint(exact.Schedule.Totals.Buses, exact.Schedule.Totals.Cost, exact.Proof.Optimal), "35 11036 true")
	boost, err := session.Search(t.Context(), Options{Method: "boost", Iterations: 1})
	if err != nil {
		t.Fatal(err)
	}
	if proof := boost.Proof; proof.Bound != 11036 || proof.Objective != boost.Cost || proof.GapPercent > 3 {
		t.Errorf("a cost of %v, with %+v", boost.Cost, proof)
	}
}

func TestThePublishedMethodsRefuseMovesAndHugeDays(t *testing.T) {
	day := func(count int) []File {
		var trips strings.Builder
		for trip := range count {
			fmt.Fprintf(&trips, "%d,A,x,07:00,x,08:00\n", trip)
		}
		return []File{
			{"trips.csv", []byte("trip,line,from,depart,to,arrive\n" + trips.String())},
			{"drives.csv", []byte("from,to,minutes\ngarage,x,5\n")},
		}
	}
	for want, session := range map[string]*Session{
		"silva_no_moves":       timetableSession(texts{"buses": "1"}, day(2)...),
		"silva_too_many_trips": timetableSession(nil, day(3001)...),
	} {
		var refused *Error
		if _, err := session.BlocksBy("out-of-kilter"); !errors.As(err, &refused) || refused.Problems[len(refused.Problems)-1].Code != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
