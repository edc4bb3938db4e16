package intake_test

import (
	"fmt"
	"testing"
)

func TestBellShift(t *testing.T) {
	town := collection(road, school, place(`"kind":"school","id":"T, annex:b","start":"04:00","end":"22:00"`), place(`"kind":"pupil","id":"P","school":"S"`))
	for shift, want := range map[string]string{
		"":                         "08:00:00 15:00:00 04:00:00 ",
		"S:0":                      "08:00:00 15:00:00 04:00:00 ",
		"T, annex:b: -15 , S : 10": "08:10:00 15:10:00 03:45:00 S:+10,T, annex:b:-15",
		"S":                        "!bell_shift_unreadable",
		"S:soon":                   "!bell_shift_unreadable",
		"S:+5,S:+5":                "!bell_shift_unreadable",
		"S:+241":                   "!bell_shift_unreadable",
		"U:+5":                     "!bell_shift_unknown_school",
		"T, annex:b:-240":          "!bell_shift_past_midnight",
		"T, annex:b:+120":          "!bell_shift_past_midnight",
	} {
		d, problems := load(t, map[string]string{"bell_shift": shift}, town)
		got := outline(problems)
		if got == "" {
			got = fmt.Sprint(d.Schools[0].Start, d.Schools[0].End, d.Schools[1].Start, d.Rules.BellShift)
		}
		requireEqual(t, got, want)
	}
}
