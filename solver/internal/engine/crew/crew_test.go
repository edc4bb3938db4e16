package crew

import (
	"slices"
	"testing"
	"time"
)

func deliver(t *testing.T, from *Exchange[string], to ...*Exchange[string]) {
	t.Helper()
	news, err := from.News()
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range to {
		if err := e.Receive([][]byte{news}); err != nil {
			t.Fatal(err)
		}
	}
}

func threeMembers() (a, b, c *Exchange[string]) {
	member := func(worker int) *Exchange[string] { return NewExchange[string](Options{Worker: worker, Workers: 3}) }
	return member(0), member(1), member(2)
}

func TestAMeetingReadsTheSameWhateverTheOrderOfArrival(t *testing.T) {
	a, b, c := threeMembers()
	a.Meet("a1")
	c.Meet("c1")
	c.Meet("c2")
	if deliver(t, c, a); a.Quorate() {
		t.Fatal("quorate with a member missing")
	}
	b.Meet("b1")
	if deliver(t, b, a); !a.Quorate() {
		t.Fatal("not quorate with everyone there")
	}
	if got := a.Read(false); !slices.Equal(got, []string{"b1", "c1"}) {
		t.Errorf("read %v at the first meeting", got)
	}
	if got := a.Read(true); !slices.Equal(got, []string{"c2"}) {
		t.Errorf("read %v early", got)
	}
}

func TestNewsOfTheNextBudgetWaitsForIt(t *testing.T) {
	a, b, _ := threeMembers()
	b.Reopen()
	b.Leave("later")
	if deliver(t, b, a); len(a.Read(true)) > 0 {
		t.Fatal("read before its budget")
	}
	if a.Reopen(); !slices.Equal(a.Read(true), []string{"later"}) {
		t.Fatal("lost on reopening")
	}
}

func TestBadNewsIsAnError(t *testing.T) {
	a, _, _ := threeMembers()
	for _, news := range []string{"{", `[{"worker":7}]`} {
		if a.Receive([][]byte{[]byte(news)}) == nil {
			t.Errorf("accepted %s", news)
		}
	}
}

func TestMeter(t *testing.T) {
	counted := NewMeter(Budget{Iterations: 200, Seconds: 1})
	if counted.Count(50); counted.Fraction() != 0.25 {
		t.Errorf("a quarter of the iterations is %v", counted.Fraction())
	}
	if counted.Stop(); counted.Fraction() != 1 {
		t.Error("stopping leaves some of the budget")
	}
	timed := NewMeter(Budget{Seconds: 7200, Started: InstantOf(time.Now().Add(-time.Hour))})
	if timed.Fraction() > 0.6 {
		t.Errorf("half the time is %v", timed.Fraction())
	}
	if timed.Reserve(time.Hour); timed.Fraction() != 1 {
		t.Error("the reserve is not kept back")
	}
}

func TestOvertimeIsBoundedUnlessTheSearchIsRepeatable(t *testing.T) {
	for _, c := range []struct {
		budget          Budget
		stopped         bool
		allowed, barred time.Duration
	}{
		{Budget{Seconds: 3}, false, 9 * time.Second, 11 * time.Second},
		{Budget{Seconds: 300}, false, 99 * time.Second, 101 * time.Second},
		{Budget{Seconds: 300}, true, time.Second, 3 * time.Second},
		{Budget{Iterations: 10}, true, time.Second, 3 * time.Second},
		{Budget{Iterations: 10}, false, time.Hour, 0},
	} {
		m := NewMeter(c.budget)
		if c.stopped {
			m.Stop()
		}
		if !m.AllowsOvertime(c.allowed) || c.barred > 0 && m.AllowsOvertime(c.barred) {
			t.Errorf("%+v does not hold", c)
		}
	}
}
