package instance

import (
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// vrplibReader holds what a VRPLIB file has said so far.
type vrplibReader struct {
	*scanner
	in   *Instance
	seen map[string]bool
	// common describes every vehicle, but for what the sections in perVehicle say of each.
	common     VehicleType
	perVehicle map[string][]float64
	service    float64
	explicit   bool
	layout     string
	// decimals says that a coordinate or distance is not written as an integer.
	decimals bool
}

func readVRPLIB(s *scanner, in *Instance) {
	r := &vrplibReader{
		scanner: s, in: in, seen: map[string]bool{}, common: VehicleType{UnitCost: 1}, perVehicle: map[string][]float64{},
	}
	for line := r.line(); line != ""; line = r.line() {
		key, value := keyword(line)
		if key == "EOF" {
			break
		}
		if r.seen[key] && key != "COMMENT" {
			r.fail("instance_listed_twice", model.Values{"id": key})
		}
		r.seen[key] = true
		switch {
		case startsWithNumber(line):
			r.fail("instance_extra_rows", nil)
		case strings.HasSuffix(key, "_SECTION"):
			r.section(key)
		default:
			r.setting(key, value)
		}
	}
	r.row = 0
	r.finish()
}

// keyword splits a row such as "CAPACITY : 160".
func keyword(line string) (key, value string) {
	end := strings.IndexAny(line+" ", ": \t")
	return strings.ToUpper(line[:end]), strings.Trim(line[end:], ": \t\"")
}

func startsWithNumber(line string) bool {
	return line != "" && strings.ContainsRune("0123456789+-.", rune(line[0]))
}

func (r *vrplibReader) setting(key, value string) {
	word := strings.ToUpper(value)
	switch key {
	case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE":
	case "TYPE":
		if !slices.Contains([]string{"VRP", "CVRP", "ACVRP", "DVRP", "DCVRP", "ADCVRP", "MDVRP", "HVRP", "HFVRP"}, word) {
			r.unsupported(key + " " + value)
		}
	case "DIMENSION":
		r.in.Nodes = make([]Node, r.whole(value, 2, maxNodes))
	case "CAPACITY":
		r.common.Capacity = r.whole(value, 1, maxValue)
	case "VEHICLES":
		r.common.Count = r.whole(value, 1, maxNodes)
	case "DISTANCE":
		r.common.MaxDuration = r.amount(value)
	case "SERVICE_TIME":
		r.service = r.amount(value)
	case "EDGE_WEIGHT_FORMAT":
		r.layout = word
	case "EDGE_WEIGHT_TYPE":
		r.weightType(word)
	default:
		r.unsupported(key)
	}
}

func (r *vrplibReader) weightType(name string) {
	metric, known := map[string]Metric{
		"EUC_2D": Euclidean, "EXACT_2D": Euclidean, "EXPLICIT": Euclidean, "MAN_2D": Manhattan, "MAX_2D": Maximum,
		"CEIL_2D": Ceiling, "ATT": PseudoEuclidean, "GEO": Geographic,
	}[name]
	if !known {
		r.unsupported("EDGE_WEIGHT_TYPE " + name)
	}
	r.in.Metric, r.explicit = metric, name == "EXPLICIT"
	r.decimals = r.decimals || name == "EXACT_2D"
}

func (r *vrplibReader) require(keys ...string) {
	for _, key := range keys {
		if !r.seen[key] {
			r.fail("instance_missing", model.Values{"what": key})
		}
	}
}

func (r *vrplibReader) section(key string) {
	r.require("DIMENSION", "EDGE_WEIGHT_TYPE")
	nodes := r.in.Nodes
	switch key {
	case "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION":
		r.coordinates(key == "NODE_COORD_SECTION" && !r.explicit)
	case "DEMAND_SECTION":
		r.numberedRows(len(nodes), 1, func(i int, row []string) { nodes[i].Demand = r.whole(row[0], 0, maxValue) })
	case "SERVICE_TIME_SECTION":
		r.numberedRows(len(nodes), 1, func(i int, row []string) { nodes[i].Service = r.amount(row[0]) })
	case "EDGE_WEIGHT_SECTION":
		r.matrix()
	case "DEPOT_SECTION":
		r.depots()
	case capacitySection, depotOfSection, fixedCostSection, unitCostSection:
		r.vehicleSection(key)
	default:
		r.unsupported(key)
	}
}

// numberedRows reads a row for each of the numbers 1 to count, in any order.
func (r *vrplibReader) numberedRows(count, columns int, use func(index int, row []string)) {
	listed := make([]bool, count)
	for found := 0; found < count && r.ok(); found++ {
		if !startsWithNumber(r.peek()) {
			r.fail("instance_section_short", model.Values{"found": found, "expected": count})
		}
		row := r.words(columns+1, columns+1)
		index := r.whole(row[0], 1, count) - 1
		if listed[index] {
			r.fail("instance_listed_twice", model.Values{"id": index + 1})
		}
		listed[index] = true
		use(index, row[1:])
	}
}

// coordinates reads positions, which are either measured between or only drawn.
func (r *vrplibReader) coordinates(measured bool) {
	r.numberedRows(len(r.in.Nodes), 2, func(i int, row []string) {
		at := r.point(row)
		if measured && r.in.Metric == Geographic {
			at = orb.Point{degrees(at[1]), degrees(at[0])}
		}
		if measured || r.explicit {
			r.in.Nodes[i].At = at
		}
		r.decimals = r.decimals || measured && strings.Contains(row[0]+row[1], ".")
	})
}

// degrees converts TSPLIB's degrees.minutes.
func degrees(value float64) float64 {
	whole, minutes := math.Modf(value)
	return whole + 5*minutes/3
}

func (r *vrplibReader) depots() {
	r.in.Depots = nil
	for startsWithNumber(r.peek()) {
		for _, word := range strings.Fields(r.line()) {
			if word == "-1" {
				return
			}
			depot := r.whole(word, 1, len(r.in.Nodes)) - 1
			if slices.Contains(r.in.Depots, depot) {
				r.fail("instance_listed_twice", model.Values{"id": depot + 1})
			}
			if len(r.in.Depots) == maxTypes {
				r.fail("instance_too_large", model.Values{"most": maxTypes})
				return
			}
			r.in.Depots = append(r.in.Depots, depot)
		}
	}
}

func (r *vrplibReader) finish() {
	in := r.in
	r.require("DIMENSION", "EDGE_WEIGHT_TYPE")
	if r.explicit {
		r.require("EDGE_WEIGHT_SECTION")
	} else {
		r.require("NODE_COORD_SECTION")
	}
	r.require("DEMAND_SECTION")
	if len(in.Depots) == 0 {
		r.fail("instance_missing", model.Values{"what": "DEPOT_SECTION"})
	}
	r.fleet()
	if !r.ok() {
		return
	}
	in.Rounded = !r.decimals
	if !r.seen["SERVICE_TIME_SECTION"] {
		for i := range in.Nodes {
			in.Nodes[i].Service = r.service
		}
	}
	for _, depot := range in.Depots {
		in.Nodes[depot].Demand, in.Nodes[depot].Service = 0, 0
	}
	if r.explicit && !r.seen["NODE_COORD_SECTION"] && !r.seen["DISPLAY_DATA_SECTION"] {
		layOut(in)
	}
}
