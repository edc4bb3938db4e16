package model

import "fmt"

// Clock is a time of day in seconds after midnight. It may pass 24:00.
type Clock int

// String gives the time as HH:MM:SS.
func (c Clock) String() string {
	return fmt.Sprintf("%02d:%02d:%02d", c/3600, c/60%60, c%60)
}
