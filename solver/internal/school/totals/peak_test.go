package totals_test

import (
	"fmt"
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

func TestPeak(t *testing.T) {
	some := func(count int, p model.Pupil) []model.Pupil { return slices.Repeat([]model.Pupil{p}, count) }
	older, small := model.Pupil{HighSchool: true}, model.Pupil{Rules: &model.Rules{SeatShare: 0.67}}
	for name, c := range map[string]struct {
		pupils []model.Pupil
		want   totals.Load
	}{
		"younger":          {some(48, model.Pupil{}), totals.Load{Seats: 48, Taken: 48, Places: 71, Room: 69}},
		"full of older":    {some(48, older), totals.Load{Seats: 71, Taken: 48, Places: 48, Room: 46}},
		"both":             {append(some(24, older), model.Pupil{}), totals.Load{Seats: 37, Taken: 37, Places: 71, Room: 69}},
		"three to two":     {some(30, small), totals.Load{Seats: 20, Taken: 20, Places: 71, Room: 69}},
		"one aide for all": {some(3, model.Pupil{NeedsAide: true}), totals.Load{Seats: 4, Taken: 4, Places: 71, Room: 69}},
		"chairs":           {some(2, model.Pupil{Wheelchair: true, Attendant: true}), totals.Load{Seats: 8, Wheelchairs: 2, Taken: 8, Places: 71, Room: 69}},
	} {
		var ids []string
		for i := range c.pupils {
			c.pupils[i].ID = fmt.Sprint(i)
			ids = append(ids, c.pupils[i].ID)
		}
		loader := totals.NewLoader(&model.Rules{SpareSeats: 2}, c.pupils, []model.Bus{{ID: "B", Seats: 71, OlderSeats: 48, SeatsPerWheelchair: 3}})
		if got := loader.Peak([]model.Visit{{Board: ids}, {Alight: ids}}, "B"); got != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
