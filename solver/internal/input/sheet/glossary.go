package sheet

import "strings"

// Glossary lists groups of words that mean the same, such as "street st,road rd". Commas part the
// groups and spaces the words. As a constant it costs nothing at start-up.
type Glossary string

// Meaning gives the first word of the first group that has the word, or "".
func (g Glossary) Meaning(word string) string {
	if word == "" || strings.ContainsAny(word, " ,") {
		return ""
	}
	text := string(g)
	isEdge := func(i int) bool { return i < 0 || i == len(text) || text[i] == ' ' || text[i] == ',' }
	for from := 0; ; {
		at := strings.Index(text[from:], word)
		if at < 0 {
			return ""
		}
		start := from + at
		if from = start + len(word); isEdge(start-1) && isEdge(from) {
			group := text[strings.LastIndexByte(text[:start], ',')+1:]
			if end := strings.IndexAny(group, " ,"); end >= 0 {
				return group[:end]
			}
			return group
		}
	}
}

// Has reports whether any group has the word.
func (g Glossary) Has(word string) bool { return g.Meaning(word) != "" }
