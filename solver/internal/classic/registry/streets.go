package registry

// ForStreets gives the methods that serve streets from end to end.
func ForStreets() List {
	return List{}
}
