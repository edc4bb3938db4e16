package model

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// MostBellShiftMin bounds how far a school's bells may be from those in the files.
const MostBellShiftMin = 240

// BellShifts says, by a school's id, how many minutes later its start and end are than the files say.
type BellShifts map[string]int

// String gives the shifts as the setting bell_shift takes them, such as "S1:+10,S4:-15".
func (b BellShifts) String() string {
	var parts []string
	for _, id := range slices.Sorted(maps.Keys(b)) {
		parts = append(parts, fmt.Sprintf("%s:%+d", id, b[id]))
	}
	return strings.Join(parts, ",")
}

// MarshalText makes the JSON the same as the setting.
func (b BellShifts) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// UnmarshalText reads what String gives. An id may itself hold commas and colons.
func (b *BellShifts) UnmarshalText(text []byte) error {
	if *b = nil; len(text) == 0 {
		return nil
	}
	shifts, entry := BellShifts{}, ""
	for part := range strings.SplitSeq(string(text), ",") {
		entry += part
		colon := strings.LastIndex(entry, ":")
		minutes, err := strconv.Atoi(strings.TrimSpace(entry[colon+1:]))
		if colon < 0 || err != nil {
			entry += ","
			continue
		}
		id := strings.TrimSpace(entry[:colon])
		if _, repeated := shifts[id]; repeated || minutes < -MostBellShiftMin || minutes > MostBellShiftMin {
			return fmt.Errorf("the bell shift %q is repeated or too long", entry)
		}
		shifts[id], entry = minutes, ""
	}
	if entry != "" {
		return fmt.Errorf("the bell shift %q lacks its minutes", entry)
	}
	*b = shifts
	return nil
}

// BellLimits say what bell advice may change, counted from the bells in force.
type BellLimits struct {
	// Minutes is the most that a school's bells may move, earlier or later: from 5 to 120.
	Minutes int `json:"minutes"`
	// Schools is the most schools whose bells may move.
	Schools int `json:"schools"`
	// Fixed lists the ids of the schools whose bells must stay.
	Fixed []string `json:"fixed"` // ts?
}

// BellChange moves one school's start and end together.
type BellChange struct {
	School  string `json:"school"`
	Name    string `json:"name,omitempty"`
	Minutes int    `json:"minutes"`
	// Start and End are the new bells.
	Start Clock `json:"start_s"`
	End   Clock `json:"end_s"`
}
