package atlas

import (
	"math"
	"strings"

	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/streets/locality"
)

func isRamp(s *locality.Street) bool {
	return s.Class == "motorway_link" || s.Class == "trunk_link"
}

func isMotorway(s *locality.Street) bool { return s.Motorway && !isRamp(s) }

// signed gives a street's name with its route number.
func signed(s *locality.Street) string {
	if ref := s.Signed().Ref; ref != "" && !strings.Contains(s.Called(), ref) {
		return s.Name + " (" + ref + ")"
	}
	return s.Called()
}

// rampMove gives the move at point i if a motorway is left or joined there, whatever the angle.
func (d *drive) rampMove(i int) Move {
	switch from, to := d.streets[i-1], d.streets[i]; {
	case isRamp(to) && (isMotorway(from) || !isRamp(from) && d.exitAt(i) != ""):
		return TakeExit
	case isRamp(from) && isMotorway(to):
		return Merge
	}
	return ""
}

func (d *drive) exitAt(i int) string {
	for _, exit := range d.exits {
		if planar.Distance(d.flat(exit.At), d.points[i]) <= onStreetM {
			return exit.Ref
		}
	}
	return d.streets[i].Signed().Exit
}

// readSigns words a step into a ramp: its exit, where the first sign on it points, and the road that it leads to.
func (d *drive) readSigns(step *Step, i int) {
	if step.Move == TakeExit {
		step.ExitRef = d.exitAt(i)
	}
	var sign locality.Signs
	isSameChoice, k := true, i
	for ; k < len(d.streets) && isRamp(d.streets[k]); k++ {
		// A sign beyond a fork is not the one that the driver sees here.
		isSameChoice = isSameChoice && (k == i || d.moveAt(k, false) == "")
		if isSameChoice && sign.ToRef+sign.ToPlace == "" {
			sign = d.streets[k].Signed()
		}
	}
	step.Street, step.Stays, step.Towards = sign.ToRef, false, sign.ToPlace
	step.ToRamp, step.OnRamp = !isRamp(d.streets[i-1]), isRamp(d.streets[i-1])
	if k < len(d.streets) && step.Street == "" && !strings.Contains(sign.ToPlace, d.streets[k].Called()) {
		step.Street = signed(d.streets[k])
	}
	// With no sign to go by, the driver must still choose one of the motorway's two directions.
	if k < len(d.streets) && isMotorway(d.streets[k]) && sign.ToRef+sign.ToPlace == "" {
		end := k
		for end < len(d.streets) && isMotorway(d.streets[end]) {
			end++
		}
		step.Heads, step.Compass = true, compassOf(heading(d.points[k], d.points[end]))
	}
}

func compassOf(degrees float64) int { return int(math.Round(degrees/45)+8) % 8 }

// nextNamed gives the first street with a name that is reached from piece i without turning round.
func (d *drive) nextNamed(i int) string {
	for k := i + 1; k < len(d.streets) && !d.turnsRound(k); k++ {
		if name := signed(d.streets[k]); name != "" {
			return name
		}
	}
	return ""
}
