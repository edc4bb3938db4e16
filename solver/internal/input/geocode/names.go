package geocode

import "slices"

// Names finds streets by their names alone, as people write them. It is not safe for concurrent use.
type Names struct {
	index     *Index
	spellings map[*street][]string
}

// NewNames takes the names of a map's streets, with any repeats.
func NewNames(names []string) *Names {
	n := &Names{New(), map[*street][]string{}}
	for _, name := range names {
		if s := n.index.street(name); s != nil && !slices.Contains(n.spellings[s], name) {
			n.spellings[s] = append(n.spellings[s], name)
		}
	}
	return n
}

// Find gives the map's spellings of the one street that a text names, and whether it is more than a likeness.
// If several fit equally well, it gives a name of each as rivals.
func (n *Names) Find(text string) (spellings []string, isSure bool, rivals []string) {
	words := wordsOf(text)
	if len(words) == 0 {
		return nil, false, nil
	}
	found := n.index.streetsLike(words)
	for _, like := range found {
		if like.fit >= fitLongSlips*fitKindLeftOut && like.fit == found[0].fit {
			rivals = append(rivals, like.street.label)
		}
	}
	if len(rivals) != 1 {
		return nil, false, rivals
	}
	return n.spellings[found[0].street], found[0].fit >= fitKindLeftOut, nil
}
