package solver

import (
	"encoding/binary"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// streets answers with the base map as little-endian arrays, widest type first so that a host can
// view them in place: coordinates, each street's first vertex and one past the last, name indexes,
// class indexes, flags.
func (s *Session) streets(struct{}, []byte) (answer, error) {
	all := s.streetMap().Streets
	var coordinates, starts, nameOf, classOf, flags []byte
	var names, classes stringTable
	names.index("")
	order, vertices := binary.LittleEndian, 0
	for i := range all {
		street := &all[i]
		starts = order.AppendUint32(starts, uint32(vertices))
		vertices += len(street.Line)
		for _, point := range street.Line {
			coordinates = order.AppendUint64(coordinates, math.Float64bits(point[0]))
			coordinates = order.AppendUint64(coordinates, math.Float64bits(point[1]))
		}
		nameOf = order.AppendUint32(nameOf, names.index(street.Name))
		classOf = order.AppendUint32(classOf, classes.index(street.Class))
		flags = append(flags, bits(street.Forward, street.Backward, street.Walkable, street.Bridge, street.Tunnel, street.Edited))
	}
	starts = order.AppendUint32(starts, uint32(vertices))
	return answer{
		body:       map[string]any{"lines": len(all), "vertices": vertices, "names": names.list, "classes": orEmpty(classes.list)},
		attachment: slices.Concat(coordinates, starts, nameOf, classOf, flags),
	}, nil
}

// streetMap gives a district that has at least the session's streets.
func (s *Session) streetMap() *locality.District {
	switch work := s.task().(type) {
	case *schoolTask:
		return work.district
	case *collectionTask:
		return work.district
	case *timetableTask:
		return &locality.District{Streets: work.streets, Rules: model.DefaultRules()}
	}
	return &locality.District{Rules: model.DefaultRules()}
}

// bits packs flags into a byte, the first as its lowest bit.
func bits(flags ...bool) (packed byte) {
	for position, set := range flags {
		if set {
			packed |= 1 << position
		}
	}
	return packed
}

// stringTable numbers distinct strings in order of first use.
type stringTable struct {
	list    []string
	indexes map[string]uint32
}

func (t *stringTable) index(text string) uint32 {
	index, known := t.indexes[text]
	if !known {
		if t.indexes == nil {
			t.indexes = map[string]uint32{}
		}
		index = uint32(len(t.list))
		t.indexes[text], t.list = index, append(t.list, text)
	}
	return index
}
