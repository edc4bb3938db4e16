package streets

import (
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// calmKmh is the highest limit at which a child may share a major road with its traffic. It covers 20 mph.
const calmKmh = 35

// TrafficKmh gives the highest speed limit of a street, or 0.
func TrafficKmh(street *locality.Street) float64 {
	return max(float64(street.MaxSpeedKmh), float64(street.TrafficKmh))
}

func hasFastLimit(street *locality.Street, rules *model.Rules) bool {
	return rules.FastRoadKmh > 0 && TrafficKmh(street) > rules.FastRoadKmh
}

// DangerAcross says why a street is a major road: one that is crossed only at a marked crossing, and on
// which the door opens on the child's side.
func DangerAcross(street *locality.Street, rules *model.Rules) locality.Danger {
	switch street.WalkAcross {
	case locality.Allowed:
		return ""
	case locality.Banned:
		return locality.DangerRuling
	}
	return trafficDanger(street, rules)
}

func trafficDanger(street *locality.Street, rules *model.Rules) locality.Danger {
	lanes := int(street.Lanes)
	if lanes > 1 && street.Forward != street.Backward {
		lanes++
	}
	switch {
	case street.Motorway:
		return locality.DangerMotorway
	case hasFastLimit(street, rules):
		return locality.DangerLimit
	case rules.WideRoadLanes > 0 && lanes >= rules.WideRoadLanes:
		return locality.DangerLanes
	case inClasses(street, rules.MajorRoads):
		return locality.DangerClass
	}
	return ""
}

// DangerAlong says why a child may not follow a street.
func DangerAlong(street *locality.Street, rules *model.Rules) locality.Danger {
	switch kmh := TrafficKmh(street); {
	case street.WalkAlong == locality.Allowed:
	case street.WalkAlong == locality.Banned:
		return locality.DangerRuling
	case !street.Walkable && street.Motorway:
		return locality.DangerMotorway
	case !street.Walkable:
		return locality.DangerNoAccess
	case street.Wet:
		return locality.DangerFord
	case street.Pavement == locality.PavementPresent:
	case hasFastLimit(street, rules):
		return locality.DangerLimit
	case inClasses(street, rules.FastRoads):
		return locality.DangerClass
	case street.Pavement == locality.PavementAbsent && (kmh == 0 || kmh > calmKmh) && trafficDanger(street, rules) != "":
		return locality.DangerNoPavement
	}
	return ""
}

func (n *Network) isMajor(segment int32) bool { return DangerAcross(n.street(segment), &n.rules) != "" }

// Major reports whether the spot is on a major road.
func (n *Network) Major(s Spot) bool { return n.isMajor(s.segment) }
