package flow

import "slices"

// Assignment puts items in bins of limited room by augmenting paths (Ford and Fulkerson 1956).
// Where all items are of size 1, placing each in turn gives a maximum flow. An item only ever makes
// way for one of its own size, so a bin never gets emptier. The zero value is ready for Reset.
type Assignment struct {
	items []item
	bins  []bin
	// stamp marks the bins that searches have reached since anything last changed.
	stamp    int
	lastSize int32
	frontier []int32
}

type item struct {
	links     []int32
	bin, size int32
}

type bin struct {
	members []int32
	room    int32
	// entrant is the item by which the search came to this bin.
	entrant int32
	stamp   int
}

// Reset starts anew with so many items and bins, no links and no room.
func (a *Assignment) Reset(items, bins int) {
	a.items, a.bins = slices.Grow(a.items[:0], items)[:items], slices.Grow(a.bins[:0], bins)[:bins]
	for i := range a.items {
		a.items[i] = item{links: a.items[i].links[:0], bin: none}
	}
	for i := range a.bins {
		a.bins[i] = bin{members: a.bins[i].members[:0]}
	}
	a.stamp++
}

// Link allows an item into a bin.
func (a *Assignment) Link(item, bin int32) { a.items[item].links = append(a.items[item].links, bin) }

// Widen adds to a bin's room.
func (a *Assignment) Widen(bin, room int32) {
	a.bins[bin].room += room
	a.stamp++
}

// Bin gives the bin that an item is in, or a negative number.
func (a *Assignment) Bin(item int32) int32 { return a.items[item].bin }

// Blocked says whether a bin stood in the way of the items that Place has refused since it last
// took one. Such bins are the source's side of a least cut.
func (a *Assignment) Blocked(bin int32) bool { return a.bins[bin].stamp == a.stamp }

// Place finds room for an item that is in no bin, moving others if need be, and says whether it could.
func (a *Assignment) Place(item, size int32) bool {
	if size != a.lastSize {
		a.lastSize = size
		a.stamp++
	}
	a.items[item].size, a.frontier = size, a.frontier[:0]
	free := a.explore(item)
	for next := 0; free == none && next < len(a.frontier); next++ {
		for _, member := range a.bins[a.frontier[next]].members {
			if free == none && a.items[member].size == size {
				free = a.explore(member)
			}
		}
	}
	if free == none {
		return false
	}
	a.Widen(free, -size)
	for to := free; to != none; {
		mover := a.bins[to].entrant
		from := a.items[mover].bin
		a.items[mover].bin, a.bins[to].members = to, append(a.bins[to].members, mover)
		if to = from; from != none {
			at := slices.Index(a.bins[from].members, mover)
			a.bins[from].members = slices.Delete(a.bins[from].members, at, at+1)
		}
	}
	return true
}

// explore adds an item's bins to the search, and gives the roomiest that would hold it.
func (a *Assignment) explore(item int32) (free int32) {
	free, most := none, a.items[item].size-1
	for _, link := range a.items[item].links {
		if b := &a.bins[link]; b.stamp != a.stamp {
			b.stamp, b.entrant, a.frontier = a.stamp, item, append(a.frontier, link)
			if b.room > most {
				free, most = link, b.room
			}
		}
	}
	return free
}
