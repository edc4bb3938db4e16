package days

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// world is a problem on a grid, judged without any of the package's own arithmetic.
type world struct {
	Config
	routings [][]Routing
}

const gridSide = 12

func gridTravel(kind, from, to int32) (distance, time int32) {
	dx, dy := from%gridSide-to%gridSide, from/gridSide-to/gridSide
	distance = max(dx, -dx) + max(dy, -dy)
	if kind == 1 && from != to && (from+2*to)%11 == 0 {
		return 0, Impossible
	}
	return distance, distance * (1 + kind%2)
}

func randomWorld(seed uint64, groups, mostRuns, mostBuses int) *world {
	random := rand.New(rand.NewPCG(seed, 7))
	terminal := func() int32 { return random.Int32N(gridSide * gridSide) }
	w := &world{Config: Config{Groups: groups, Travel: gridTravel, GarageStay: 30, Seed: seed}, routings: make([][]Routing, groups)}
	for range 1 + random.IntN(3) {
		w.Kinds = append(w.Kinds, Kind{terminal(), random.IntN(mostBuses + 1), 200 + random.Int64N(200), 1 + random.Int64N(3), random.Int64N(2)})
	}
	for group := range w.routings {
		for range 1 + random.IntN(2) {
			routing := Routing{ExtraCost: random.Int64N(50), UnservedHeads: random.Int64N(10) / 9}
			for range 1 + random.IntN(mostRuns) {
				run := Run{From: terminal(), To: terminal(), Earliest: random.Int32N(90) + 400*random.Int32N(2), Heads: 1 + random.Int32N(9)}
				run.Latest, run.Duration, run.Distance = run.Earliest+random.Int32N(20), 5+random.Int32N(25), random.Int32N(20)
				for range w.Kinds {
					run.Fits = append(run.Fits, random.IntN(4) > 0)
				}
				routing.Runs = append(routing.Runs, run)
			}
			w.routings[group] = append(w.routings[group], routing)
		}
	}
	return w
}

func (w *world) chainer() *Chainer {
	c := New(w.Config)
	for group, routings := range w.routings {
		for _, routing := range routings {
			c.Add(group, routing)
		}
	}
	return c
}

// drive follows a day, starting each run as soon as it can.
func (w *world) drive(kind int, runs []Run) (cost int64, stints []Stint, ok bool) {
	k := w.Kinds[kind]
	ok, cost = true, k.DayCost
	timeOf := func(from, to int32) int32 { _, time := w.Travel(int32(kind), from, to); return time }
	move := func(from, to int32) int32 {
		distance, time := w.Travel(int32(kind), from, to)
		cost += k.DistanceCost*int64(distance) + k.TimeCost*int64(time)
		return time
	}
	at, clock := k.Garage, int32(-Never)
	for i, run := range runs {
		ok = ok && run.Fits[kind] && max(timeOf(k.Garage, run.From), timeOf(run.To, k.Garage)) < Impossible
		rests := i == 0 || runs[i-1].Latest+runs[i-1].Duration+timeOf(at, k.Garage)+w.GarageStay+timeOf(k.Garage, run.From) <= run.Earliest
		if rests {
			clock += move(at, k.Garage)
			at = k.Garage
		}
		clock = max(run.Earliest, clock+move(at, run.From))
		ok = ok && clock <= run.Latest
		stints = append(stints, Stint{Earliest: clock, FromGarage: rests})
		at, clock = run.To, clock+run.Duration
		cost += k.DistanceCost*int64(run.Distance) + k.TimeCost*int64(run.Duration)
	}
	move(at, k.Garage)
	return cost, stints, ok
}

// verify checks every claim of a schedule.
func (w *world) verify(t *testing.T, s Schedule) {
	t.Helper()
	var total score
	left := map[RunID]Run{}
	for group, number := range s.Routings {
		routing := w.routings[group][number]
		total.add(score{routing.UnservedHeads, routing.ExtraCost}, 1)
		for i, run := range routing.Runs {
			left[RunID{group, i}] = run
		}
	}
	take := func(id RunID) Run {
		run, known := left[id]
		if !known {
			t.Fatalf("seed %d: run %v is unknown or given twice", w.Seed, id)
		}
		delete(left, id)
		return run
	}
	used := make([]int, len(w.Kinds))
	for _, day := range s.Days {
		var runs []Run
		for _, stint := range day.Stints {
			runs = append(runs, take(stint.RunID))
		}
		cost, driven, ok := w.drive(day.Kind, runs)
		if used[day.Kind]++; !ok || used[day.Kind] > w.Kinds[day.Kind].Count {
			t.Fatalf("seed %d: day %+v breaks a rule", w.Seed, day)
		}
		total.cost += cost
		for i, stint := range day.Stints {
			late := slices.Clone(runs)
			late[i].Earliest = stint.Latest
			_, _, lateIsFine := w.drive(day.Kind, late)
			if stint.Earliest != driven[i].Earliest || stint.FromGarage != driven[i].FromGarage || !lateIsFine {
				t.Fatalf("seed %d: stint %d of %+v is misdescribed", w.Seed, i, day)
			}
		}
	}
	for _, id := range s.Undriven {
		total.heads += int64(take(id).Heads)
	}
	if len(left) > 0 || total != (score{s.UnservedHeads, s.Cost}) {
		t.Fatalf("seed %d: %d runs lost; true score %v; schedule %+v", w.Seed, len(left), total, s)
	}
}

// optimum tries every choice of routings from the given group on.
func (w *world) optimum(group int, runs []Run) score {
	if group == w.Groups {
		return w.bestChains(runs, nil, nil)
	}
	best := score{heads: barred}
	for _, routing := range w.routings[group] {
		found := w.optimum(group+1, slices.Concat(runs, routing.Runs))
		if found.add(score{routing.UnservedHeads, routing.ExtraCost}, 1); found.beats(best) {
			best = found
		}
	}
	return best
}

// bestChains tries every place for each run.
func (w *world) bestChains(runs []Run, kinds []int, days [][]Run) (best score) {
	if len(runs) == 0 {
		for i, day := range days {
			cost, _, ok := w.drive(kinds[i], day)
			if best.cost += cost; !ok {
				return score{heads: barred}
			}
		}
		return best
	}
	best = w.bestChains(runs[1:], kinds, days)
	best.heads += int64(runs[0].Heads)
	try := func(kinds []int, days [][]Run) {
		if found := w.bestChains(runs[1:], kinds, days); found.beats(best) {
			best = found
		}
	}
	used := make([]int, len(w.Kinds))
	for i, day := range days {
		used[kinds[i]]++
		for at := 0; at <= len(day) && runs[0].Fits[kinds[i]]; at++ {
			if at > 0 && day[at-1].Earliest > runs[0].Latest || at < len(day) && runs[0].Earliest > day[at].Latest {
				continue
			}
			changed := slices.Clone(days)
			changed[i] = slices.Insert(slices.Clone(day), at, runs[0])
			try(kinds, changed)
		}
	}
	for kind := range w.Kinds {
		if used[kind] < w.Kinds[kind].Count && runs[0].Fits[kind] {
			try(append(slices.Clone(kinds), kind), append(slices.Clone(days), runs[:1]))
		}
	}
	return best
}

func TestSmallCasesMatchBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		w := randomWorld(seed, 3, 2, 3)
		c := w.chainer()
		c.Improve(100)
		got := c.Schedule()
		w.verify(t, got)
		if want := w.optimum(0, nil); want != (score{got.UnservedHeads, got.Cost}) {
			t.Errorf("seed %d: got %d heads at %d, want %v", seed, got.UnservedHeads, got.Cost, want)
		}
	}
}

func TestLargerCasesStayValidAndNeverWorsen(t *testing.T) {
	for seed := range uint64(12) {
		w := randomWorld(seed, 25, 14, 60)
		c := w.chainer()
		before := c.Schedule()
		for round := range 6 {
			c.Settle(round%3 == 2)
			c.Improve(1)
			now := c.Schedule()
			w.verify(t, now)
			w.verify(t, c.describe(c.draft))
			if (score{before.UnservedHeads, before.Cost}).beats(score{now.UnservedHeads, now.Cost}) {
				t.Fatalf("seed %d: the schedule got worse", seed)
			}
			before = now
		}
	}
}

func TestSameSeedGivesSameSchedule(t *testing.T) {
	w := randomWorld(3, 20, 10, 40)
	a, b := w.chainer(), w.chainer()
	a.Improve(3)
	b.Improve(3)
	if !reflect.DeepEqual(a.Schedule(), b.Schedule()) {
		t.Error("two searches differ")
	}
}

func TestNothingToDo(t *testing.T) {
	c := New(Config{Groups: 2, Travel: gridTravel})
	c.Improve(1 << 30)
	c.Add(1, Routing{UnservedHeads: 4})
	c.Improve(1 << 30)
	if got, want := c.Schedule(), (Schedule{Routings: []int{-1, 0}, UnservedHeads: 4}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
