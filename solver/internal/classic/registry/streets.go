package registry

import "example.com/schoolrun/solver/internal/classic/negreiros"

// ForStreets gives the methods that serve streets from end to end.
func ForStreets() (list List) {
	for _, method := range negreiros.All() {
		list = append(list, method.Classic())
	}
	return list
}
