package intake

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/limit"
)

// mostCodes is the number of different values above which a field is no list of codes.
const mostCodes = 40

// field is what one property holds over the lines of a file.
type field struct {
	name string
	// key is the name as it is compared.
	key string
	// filled counts the lines that have a value.
	filled int
	// codes counts the lines with each value. It stops growing just past mostCodes.
	codes map[string]int
}

// survey lists the fields of a file's lines, in the order of their first use.
type survey struct {
	fields []*field
	lines  int
}

// surveyOf looks at no more than about so many features, evenly spread.
func (c *collector) surveyOf(most int) *survey {
	s, named := &survey{}, map[string]*field{}
	var r record
	for i := 0; i < len(c.lines.features); i += 1 + len(c.lines.features)/most {
		s.lines++
		c.reread(&r, c.lines.features[i].properties)
		for _, p := range r.properties {
			f := named[string(p.name)]
			if p.value.isNull() || f == nil && len(s.fields) == limit.Fields {
				continue
			}
			if f == nil {
				f = &field{name: string(p.name), key: squeezed(string(p.name)), codes: map[string]int{}}
				named[f.name], s.fields = f, append(s.fields, f)
			}
			if len(f.codes) > mostCodes {
				f.filled++
			} else if code := c.intern(p.value); code != "" {
				f.filled++
				f.codes[code]++
			}
		}
	}
	return s
}

func (c *collector) reread(r *record, properties value) {
	r.properties, _ = newScanner(properties).members(r.properties[:0])
	c.unnest(r)
}

// squeezed keeps only the letters and digits of a text, in lower case and without accents.
func squeezed(text string) string {
	const accented, plain = "áàâãäçéèêëíìîïñóòôõöúùûü", "aaaaaceeeeiiiinooooouuuu"
	return strings.Map(func(letter rune) rune {
		letter = unicode.ToLower(letter)
		if letter > unicode.MaxASCII {
			if at := strings.IndexRune(accented, letter); at >= 0 {
				return rune(plain[at/len("á")])
			}
		}
		if unicode.IsLetter(letter) || unicode.IsDigit(letter) {
			return letter
		}
		return -1
	}, text)
}

// among reports whether the word is one of those in a list separated by spaces.
func among(word, list string) bool {
	for item := range strings.FieldsSeq(list) {
		if item == word {
			return true
		}
	}
	return false
}

// withKeys gives the fields that have values and one of the keys, in the order of the keys.
func (s *survey) withKeys(keys string) (found []*field) {
	for key := range strings.FieldsSeq(keys) {
		for _, f := range s.fields {
			if f.key == key && f.filled > 0 {
				found = append(found, f)
			}
		}
	}
	return found
}

// first gives the name of the first field withKeys, or "".
func (s *survey) first(keys string) string {
	if found := s.withKeys(keys); found != nil {
		return found[0].name
	}
	return ""
}

// named finds a field by its name, failing that in any case. It gives nil if there is none.
func (s *survey) named(name string) *field {
	if at := slices.IndexFunc(s.fields, func(f *field) bool { return f.name == name }); at >= 0 {
		return s.fields[at]
	}
	if found := s.withKeys(squeezed(name)); found != nil {
		return found[0]
	}
	return nil
}

func (s *survey) names() []string {
	names := []string{""}
	for _, f := range s.fields {
		names = append(names, f.name)
	}
	return names
}

// values gives the field's values, the most frequent first.
func (f *field) values() []string {
	values := slices.Sorted(maps.Keys(f.codes))
	indexes.SortStable(values, func(a, b string) int { return f.codes[b] - f.codes[a] })
	return values
}

func (f *field) samples() (samples []string) {
	const mostSamples = 5
	if f == nil {
		return nil
	}
	for _, text := range f.values()[:min(len(f.codes), mostSamples)] {
		samples = append(samples, excerpt(text))
	}
	return samples
}

// share gives the part of the field's counted values that pass a test.
func (f *field) share(passes func(code string) bool) float64 {
	passed, all := 0, 0
	for code, lines := range f.codes {
		passed, all = passed+lines*ints.OneIf(passes(code)), all+lines
	}
	return float64(passed) / float64(max(all, 1))
}
