package requests

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/internal/streets/mend"
	"example.com/schoolrun/solver/model"
)

// StreetsHeader is the JSON half of the streets. Their arrays are attached.
type StreetsHeader struct {
	Lines    int      `json:"lines"`
	Vertices int      `json:"vertices"`
	Names    []string `json:"names"`
	Classes  []string `json:"classes"`
	// Scenery has its coordinates, in this order, after the streets' arrays.
	Scenery  []SceneryHeader `json:"scenery,omitempty"`
	Attached `json:"-"`
}

// SceneryHeader is a water, park, railway or place, with the number of vertices in each of its lines.
type SceneryHeader struct {
	Kind  string `json:"kind"` // ts: "park" | "water" | "river" | "stream" | "railway" | "town" | "quarter"
	Name  string `json:"name,omitempty"`
	Sizes []int  `json:"sizes"`
}

// Streets gives the base map as little-endian arrays, widest type first so that a host can
// view them in place: coordinates, each street's first vertex and one past the last, name indexes,
// class indexes, flags. Any scenery follows, from the next multiple of eight bytes.
func Streets(all []locality.Street, scenery ...locality.Scenery) StreetsHeader {
	var coordinates, starts, nameOf, classOf, flags []byte
	var names, classes stringTable
	names.index("")
	order, vertices := binary.LittleEndian, 0
	for i := range all {
		street := &all[i]
		starts = order.AppendUint32(starts, uint32(vertices))
		vertices += len(street.Line)
		coordinates = appendLine(coordinates, street.Line)
		nameOf = order.AppendUint32(nameOf, names.index(street.Called()))
		classOf = order.AppendUint32(classOf, classes.index(street.Class))
		flags = append(flags, bits(street.Forward, street.Backward, street.Walkable, street.Bridge, street.Tunnel, street.Edited))
	}
	starts = order.AppendUint32(starts, uint32(vertices))
	header := StreetsHeader{len(all), vertices, names.list, lists.OrEmpty(classes.list), nil, slices.Concat(coordinates, starts, nameOf, classOf, flags)}
	for _, thing := range scenery {
		header.Attached = append(header.Attached, make([]byte, -len(header.Attached)&7)...)
		entry := SceneryHeader{Kind: string(thing.Kind), Name: thing.Name}
		for _, line := range thing.Lines {
			entry.Sizes, header.Attached = append(entry.Sizes, len(line)), appendLine(header.Attached, line)
		}
		header.Scenery = append(header.Scenery, entry)
	}
	return header
}

func appendLine(data []byte, line orb.LineString) []byte {
	for _, point := range line {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(point[0]))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(point[1]))
	}
	return data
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

// StreetHealth says which streets are of no use to a bus.
type StreetHealth struct {
	// Km is what a bus may drive, and UsableKm the part that it can both reach and leave.
	Km       float64 `json:"km"`
	UsableKm float64 `json:"usable_km"`
	// Islands meet none of the main network. Traps do, but a bus cannot enter or cannot leave them. The longest come first.
	Islands []streets.Patch `json:"islands"`
	Traps   []streets.Patch `json:"traps"`
	Joins   []locality.Join `json:"joins"`
}

// Health sorts a network's patches.
func Health(district *locality.District, network *streets.Network) StreetHealth {
	km, _ := network.Stats()
	health := StreetHealth{Km: toTheMetre(km), Islands: []streets.Patch{}, Traps: []streets.Patch{}, Joins: lists.OrEmpty(district.Joins)}
	for _, patch := range network.Patches() {
		if km -= patch.Km; patch.Cause == streets.Island {
			health.Islands = append(health.Islands, patch)
		} else {
			health.Traps = append(health.Traps, patch)
		}
	}
	health.UsableKm = toTheMetre(max(0, km))
	return health
}

// patchWarnings sums up the streets that are of no use to a bus.
func patchWarnings(health StreetHealth) (warnings []model.Problem) {
	sumUp := func(code string, patches []streets.Patch) {
		if len(patches) == 0 {
			return
		}
		km := 0.0
		for _, patch := range patches {
			km += patch.Km
		}
		values := model.Values{"count": len(patches), "km": math.Ceil(km*10) / 10, "at": locality.PositionText(patches[0].Lines[0][0])}
		warnings = append(warnings, model.Problem{Message: model.Message{Code: code, Values: values}})
	}
	sumUp("street_islands", health.Islands)
	sumUp("street_traps", health.Traps)
	return warnings
}

// StreetAtRequest asks for the block nearest to a point.
type StreetAtRequest struct {
	At orb.Point `json:"at"`
	// WithinM is how far the street may be. The default is 30.
	WithinM float64 `json:"within_m,omitempty"`
	// Driven passes over the ways that no bus may drive.
	Driven bool `json:"driven,omitempty"`
}

// StreetAtReply has no block where no street is near.
type StreetAtReply struct {
	Block *StreetBlock `json:"block"`
}

// StreetBlock is a street from one junction to the next, with the edits applied.
type StreetBlock struct {
	*mend.Block
	Name string `json:"name"`
	// Class is an OpenStreetMap highway value.
	Class string `json:"class"`
	// LimitKmh is 0 if no limit is known.
	LimitKmh float64 `json:"limit_kmh"`
	// BusKmh is the speed at which buses are planned here. A speed edit sets it, from 3 to 90.
	BusKmh float64 `json:"bus_kmh"`
	// OpenTo, if given, names the only vehicles that may drive it.
	OpenTo []string `json:"open_to,omitempty"`
	// OnFoot is given where school runs are planned.
	OnFoot *streets.BlockSafety `json:"on_foot,omitempty"`
}

// In answers the request on a district's streets.
func (r StreetAtRequest) In(district *locality.District) (reply StreetAtReply) {
	if r.Driven {
		district = &locality.District{Streets: slices.DeleteFunc(slices.Clone(district.Streets), func(s locality.Street) bool { return !s.Forward && !s.Backward })}
	}
	if block := mend.BlockAt(district, r.At, cmp.Or(r.WithinM, mend.ReachM)); block != nil {
		street := block.Street
		reply.Block = &StreetBlock{block, street.Name, street.Class, math.Round(float64(street.MaxSpeedKmh)), math.Round(streets.BusSpeedKmh(street)), street.OpenTo(), nil}
	}
	return reply
}

// StreetQueryRequest asks what to send to an Overpass server. An area that is too large is refused.
type StreetQueryRequest struct {
	// Box is west, south, east and north, in degrees.
	Box *[4]float64 `json:"box"`
}

// StreetQuery answers the request.
func StreetQuery(request StreetQueryRequest, _ []byte) (query osmfile.Query, err error) {
	if request.Box == nil {
		return query, refusal("street_area_invalid", nil)
	}
	query, why := osmfile.QueryFor(*request.Box)
	if why != nil {
		return query, refusal(why.Code, why.Values)
	}
	return query, nil
}
