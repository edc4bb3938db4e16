package paper

import (
	"cmp"

	"example.com/schoolrun/internal/wording"
)

// For gives the style in someone's language, as a list has it: "es", "Spanish" or "Español". It stays as it is for a language
// that there are no texts in, and keeps its own variety of English.
func (s Style) For(language string) Style {
	if wanted, own := wording.Language(language), cmp.Or(wording.Language(s.Language), wording.British); wanted != "" && wanted[:2] != own[:2] {
		s.Language = wanted
	}
	return s
}
