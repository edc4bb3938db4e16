package paper

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/internal/wording"
	"example.com/schoolrun/solver/model"
)

// Style is how the reader has things written. The zero value is English, metric, 24 hours and A4.
type Style struct {
	Language string `json:"language,omitempty"`
	Paper    string `json:"paper,omitempty"` // ts?: "a4" | "letter" | "a3" | "tabloid"
	// Miles is for long distances, and Feet for short ones.
	Miles  bool `json:"miles,omitempty"`
	Feet   bool `json:"feet,omitempty"`
	Hour12 bool `json:"hour12,omitempty"`
	// Currency is that of the reader's country, for where the settings name none.
	Currency string `json:"currency,omitempty"`
}

// Portuguese reports whether texts are in Portuguese, and numbers have a decimal comma.
func (s Style) Portuguese() bool { return wording.Language(s.Language) == wording.Portuguese }

// Text gives a text of the catalogue. Its values are given as name, value, name, value.
func (s Style) Text(code string, pairs ...any) string {
	values := model.Values{}
	for i := 0; i+1 < len(pairs); i += 2 {
		values[fmt.Sprint(pairs[i])] = pairs[i+1]
	}
	return s.Say(model.Message{Code: code, Values: values})
}

// Say words a message.
func (s Style) Say(message model.Message) string {
	return catalogue.Reader{Language: s.Language, Miles: s.Miles, Feet: s.Feet, Hour12: s.Hour12}.Text(message)
}

// Number writes a number with at most so many decimals.
func (s Style) Number(value float64, decimals int) string {
	text := strconv.FormatFloat(units.Round(value, decimals), 'f', -1, 64)
	if s.Portuguese() {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// Unit is a unit of length.
type Unit struct {
	Symbol string
	Metres float64
}

// Of gives a length in the unit, to so many decimals.
func (u Unit) Of(metres float64, decimals int) float64 { return units.Round(metres/u.Metres, decimals) }

// Long gives the unit of drives.
func (s Style) Long() Unit {
	if s.Miles {
		return Unit{"mi", units.MetresPerMile}
	}
	return Unit{"km", 1000}
}

// Short gives the unit of walks.
func (s Style) Short() Unit {
	if s.Feet {
		return Unit{"ft", units.MetresPerFoot}
	}
	return Unit{"m", 1}
}

// Distance writes a length as roundly as a driver or a walker can use it.
func (s Style) Distance(metres float64) string {
	if tens := max(1, math.Round(metres/s.Short().Metres/10)); tens < 100 {
		return s.Number(10*tens, 0) + "\u00a0" + s.Short().Symbol
	}
	return s.Number(metres/s.Long().Metres, 1) + "\u00a0" + s.Long().Symbol
}

// RoundLength gives the longest round length that is at most so many metres, for a scale bar.
func (s Style) RoundLength(mostM float64) (metres float64, label string) {
	unit := s.Short()
	if mostM >= s.Long().Metres {
		unit = s.Long()
	}
	count := 1.0
	for power := 1.0; power*unit.Metres <= mostM; power *= 10 {
		for _, factor := range [...]float64{1, 2, 5} {
			if factor*power*unit.Metres <= mostM {
				count = factor * power
			}
		}
	}
	return count * unit.Metres, s.Number(count, 0) + "\u00a0" + unit.Symbol
}

// Minutes writes a duration.
func (s Style) Minutes(seconds int) string {
	return s.Number(max(1, float64(seconds)/60), 0) + "\u00a0min"
}

// Time writes a time of day. It drops the seconds, so that nobody who is on time misses a bus.
func (s Style) Time(clock model.Clock) string {
	const day = 24 * 3600
	clock = (clock%day + day) % day
	hour, minute := clock/3600, clock/60%60
	switch {
	case !s.Hour12:
		return fmt.Sprintf("%02d:%02d", hour, minute)
	case hour < 12:
		return fmt.Sprintf("%d:%02d\u00a0am", (hour+11)%12+1, minute)
	}
	return fmt.Sprintf("%d:%02d\u00a0pm", (hour+11)%12+1, minute)
}
