package locality

import "strings"

// MadeIDDigits is the length of the code in an id that was made up for a row with none.
const MadeIDDigits = 8

// IsMadeID is true of such an id, which is in no file and would tell a reader nothing. It may have a count after it.
func IsMadeID(id string) bool {
	kind, rest, _ := strings.Cut(id, "-")
	code, _, _ := strings.Cut(rest, "-")
	return len(code) == MadeIDDigits && (kind == "pupil" || kind == "school" || kind == "stop" || kind == "bus")
}
