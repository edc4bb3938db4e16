package fleet

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"example.com/schoolrun/solver/model"
)

// leastOver tries every way to give areas candidates of their own, or none. It gives the least sum of scores, compared in order.
func leastOver(areas, candidates int, score func(area, candidate int) []float64) []float64 {
	var from func(area, taken int) []float64
	from = func(area, taken int) (best []float64) {
		if area == areas {
			return make([]float64, 5)
		}
		for c := none; c < candidates; c++ {
			if own := score(area, c); own != nil && (c == none || taken>>(c+1)&1 == 0) {
				if sum := plus(own, from(area+1, taken|1<<(c+1))); best == nil || slices.Compare(sum, best) < 0 {
					best = sum
				}
			}
		}
		return best
	}
	return from(0, 0)
}

func plus(a, b []float64) []float64 {
	sum := slices.Clone(b)
	for i := range a {
		sum[i] += a[i]
	}
	return sum
}

func count(holds bool) float64 { return map[bool]float64{true: 1}[holds] }

// plannedDay has areas with usual vehicles, some with planned trips and some with a shift, and crews with wishes.
func plannedDay(t *testing.T, random *rand.Rand) *Day {
	d := &Day{Limits: limitsOf(t, map[string]string{"min_reserve": "0", "max_reserve": "100%"}), HasAreas: true, NeedsCrews: true}
	for i := range 2 + random.IntN(5) {
		daily := float64(random.IntN(40))
		d.Vehicles = append(d.Vehicles, Vehicle{
			ID: strconv.Itoa(i), Capacity: float64(3 + random.IntN(6)), Cost: daily + float64(random.IntN(9)), CostPerDay: daily,
			CostPerKm: float64(random.IntN(3)), Hours: float64(random.IntN(360)),
		})
	}
	for a := range 1 + random.IntN(min(len(d.Vehicles), 4)) {
		load := float64(1 + random.IntN(20))
		area := Area{ID: fmt.Sprint("A", a), Loads: [3]float64{load, load, load}, MostTrips: mostTrips, Km: float64(random.IntN(9)), Usual: strconv.Itoa(a)}
		if random.IntN(2) == 0 {
			area.Trips, area.HeaviestTrip = 1+random.IntN(3), float64(1+random.IntN(7))
		} else {
			area.Hours, area.TripHours, area.MostHours = 4, 1, 8
		}
		d.Areas = append(d.Areas, area)
	}
	for i := range random.IntN(6) {
		prefers := mapped(random.Perm(4)[:random.IntN(3)], func(a int) string { return fmt.Sprint("A", a) })
		d.Crews = append(d.Crews, Crew{Crew: model.Crew{ID: fmt.Sprint("C", i)}, Prefers: prefers})
	}
	return d
}

// vehicleScore is unserved, changed, overdue, not the usual one, and the cost.
func vehicleScore(d *Day, before []Job) func(a, v int) []float64 {
	return func(a, v int) []float64 {
		if v == none {
			return []float64{1}
		}
		area, vehicle := d.Areas[a], d.Vehicles[v]
		trips := math.Ceil(area.Loads[meanLoad] / vehicle.Capacity)
		if area.Trips > 0 {
			trips = float64(area.Trips)
		}
		if vehicle.Away || area.HeaviestTrip > vehicle.Capacity || area.Trips == 0 && trips > 4 {
			return nil
		}
		return []float64{
			0, count(before != nil && before[a].Vehicle != "" && before[a].Vehicle != vehicle.ID), count(vehicle.Hours > 300), count(area.Usual != vehicle.ID),
			vehicle.CostPerDay + trips*(vehicle.Cost-vehicle.CostPerDay) + area.Km*vehicle.CostPerKm,
		}
	}
}

func TestKeptVehiclesAndCrewsAgreeWithBruteForce(t *testing.T) {
	standIns := 0
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 2))
		d := plannedDay(t, random)
		var before []Job
		// The whole fleet, then one breakdown, and then a second on top of the roster for the first.
		for breakdowns := range 3 {
			r := d.Plan()
			jobs, score := r.Assignments[meanLoad].Jobs, vehicleScore(d, before)
			crewScore := func(a, c int) []float64 {
				if c == none {
					return []float64{1}
				} else if jobs[a].Vehicle == "" {
					return nil
				}
				rank := slices.Index(d.Crews[c].Prefers, d.Areas[a].ID)
				return []float64{0, count(before != nil && before[a].Crew != nil && before[a].Crew.ID != d.Crews[c].ID), count(rank < 0), float64(max(0, rank))}
			}
			got, gotCrews := make([]float64, 5), make([]float64, 5)
			for a, job := range jobs {
				own := score(a, slices.IndexFunc(d.Vehicles, func(v Vehicle) bool { return v.ID == job.Vehicle }))
				if own == nil || job.Vehicle != "" && job.Cost != own[4] || (job.Vehicle != job.Usual) != (job.Reason != nil) {
					t.Fatalf("seed %d: %+v", seed, job)
				}
				standIns += int(count(job.Vehicle != "" && job.Reason != nil))
				got = plus(own, got)
				gotCrews = plus(crewScore(a, slices.IndexFunc(d.Crews, func(c Crew) bool { return job.Crew != nil && c.ID == job.Crew.ID })), gotCrews)
			}
			if want := leastOver(len(jobs), len(d.Vehicles), score); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %d breakdowns: the vehicles score %v, and the best %v", seed, breakdowns, got, want)
			}
			if want := leastOver(len(jobs), len(d.Crews), crewScore); !slices.Equal(gotCrews, want) {
				t.Fatalf("seed %d, %d breakdowns: the crews score %v, and the best %v", seed, breakdowns, gotCrews, want)
			}
			if before, d.Vehicles[random.IntN(len(d.Vehicles))].Away = jobs, true; breakdowns > 0 {
				d.Earlier = r.Assignments
			}
		}
	}
	if standIns < 1000 {
		t.Errorf("only %d vehicles stood in", standIns)
	}
}

func TestDearFleetsDoNotOverflowTheRanking(t *testing.T) {
	const areas = 1000
	chosen := match(areas, areas, func(a, c int) offer {
		return offer{true, [3]bool{a != c, true, a != c}, mostCost * mostTrips * cents * int64(count(a == c))}
	})
	for a, c := range chosen {
		if a != c {
			t.Fatalf("area %d got %d", a, c)
		}
	}
}
