package locality

import "github.com/paulmach/orb"

// Ruling is what the user has said about walking along or across a street.
type Ruling uint8

// The values of Ruling.
const (
	Unruled Ruling = iota
	Allowed
	Banned
)

// Danger is a reason why a child may not walk or cross somewhere. It is empty where they may.
type Danger string

// The values of Danger.
const (
	DangerMotorway   Danger = "motorway"
	DangerClass      Danger = "class"
	DangerLimit      Danger = "limit"
	DangerLanes      Danger = "lanes"
	DangerNoPavement Danger = "no_pavement"
	DangerNoAccess   Danger = "no_access"
	DangerFord       Danger = "ford"
	DangerRailway    Danger = "railway"
	DangerWall       Danger = "wall"
	DangerGate       Danger = "gate"
	DangerRuling     Danger = "ruling"
)

// Obstacle is a railway on the ground, or a wall or fence.
type Obstacle struct {
	Danger Danger
	Line   orb.LineString
}
