package routetable

import (
	"testing"

	"example.com/schoolrun/solver/model"
)

func TestTimesGiveTheOrderIfNoColumnDoes(t *testing.T) {
	for header, want := range map[string]string{"Notes": "cba", "Order": "abc"} {
		rows, problems := Read("routes.csv", []byte("Bus,Pupil,Journey,Time at stop,"+header+
			"\nB,a,From school,3:10 pm,1\nB,b,From school,15h05,2\nB,c,From school,14:55,3\n"))
		got := ""
		for _, row := range rows {
			if row.Period == model.Afternoon {
				got += row.Pupil
			}
		}
		if got != want || len(problems) > 0 {
			t.Errorf("with %s: the order is %q, and the problems %v", header, got, problems)
		}
	}
}
