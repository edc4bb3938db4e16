package instance

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// maxTasks keeps the table between the ways of serving them within memory.
const maxTasks = 4_000

// networkReader reads the three formats of arc routing. All have rows of "key : value", then lists.
type networkReader struct {
	*scanner
	in          *Instance
	vehicle     VehicleType
	vertices    map[string]int
	depot       string
	depotIsLast bool
	// listIsDirected says whether the links of the present list are arcs.
	listIsDirected bool
	announced      int
	listed         int
}

// isNetwork tells an arc routing file by a key that only such files have.
func isNetwork(head []byte) bool {
	return slices.ContainsFunc([]string{"ARISTAS_REQ", "REQ_EDGES", "#REQUIRED"}, func(key string) bool {
		return strings.Contains(strings.ToUpper(string(head)), key)
	})
}

func readNetwork(s *scanner, in *Instance) {
	s.keepsHashes = true
	in.Kind, in.Network = ArcRouting, &Network{}
	r := &networkReader{scanner: s, in: in, vertices: map[string]int{}, vehicle: VehicleType{UnitCost: 1}}
	for line := s.line(); line != ""; line = s.line() {
		if key, value, isSetting := strings.Cut(line, ":"); isSetting {
			r.setting(strings.ToUpper(strings.TrimSpace(key)), strings.TrimSpace(value))
		} else if line[0] == '(' {
			r.bracketedLink(line)
		} else {
			r.namedRow(strings.Fields(line))
		}
	}
	s.row = 0
	switch {
	// A depot after the lists shows that the file is whole. A published one of that kind miscounts its links.
	case r.listed != r.announced && !r.depotIsLast:
		s.fail("instance_section_short", model.Values{"found": r.listed, "expected": r.announced})
	case r.depot == "" || r.vehicle.Capacity == 0 || len(in.Network.Tasks) == 0:
		s.fail("instance_network_incomplete", nil)
	case len(in.Network.Tasks) > maxTasks || len(in.Nodes) > maxMatrixNodes:
		s.fail("instance_network_too_large", model.Values{"tasks": maxTasks, "vertices": maxMatrixNodes})
	default:
		r.vehicle.Depot = r.vertex(r.depot)
		in.Depots, in.Fleet = []int{r.vehicle.Depot}, []VehicleType{r.vehicle}
		layOut(in)
	}
}

func (r *networkReader) setting(key, value string) {
	switch key {
	case "CAPACIDAD", "CAPACITY":
		r.vehicle.Capacity = r.whole(value, 1, maxValue/4)
	case "DEPOSITO", "DEPOT NODE", "DEPOT":
		r.depot, r.depotIsLast = value, r.listed > 0
	case "MAX_TRIP":
		r.vehicle.MaxDuration = float64(r.whole(value, 1, maxValue))
	case "DUMPING_COST":
		r.in.Network.DumpCost = r.whole(value, 0, maxLinkCost)
	case "DUMPING_SITES":
		for id := range strings.FieldsSeq(strings.ReplaceAll(value, ",", " ")) {
			r.in.Network.Dumps = append(r.in.Network.Dumps, r.vertex(id))
		}
	case "ARISTAS_REQ", "ARISTAS_NOREQ", "REQ_EDGES", "NOREQ_EDGES", "REQ_ARCS", "NOREQ_ARCS", "#EDGES", "#ARCS", "#REQUIRED N":
		r.announced += r.whole(value, 0, maxNodes)
	case "#VEHICLES":
		r.vehicle.Count = max(0, r.whole(value, -1, maxNodes))
	default:
		// The other two formats' counts of vehicles are bounds from the demand, and no limit.
		if strings.HasPrefix(key, "LIST") {
			r.listIsDirected = strings.HasSuffix(key, "_ARCS")
		}
	}
}

// maxLinkCost leaves room to add up paths in 32 bits.
const maxLinkCost = 1_000_000

// bracketedLink reads "(1, 2) coste 13 demanda 1" or "(1,2) serv_cost 9 trav_cost 3 demand 5".
func (r *networkReader) bracketedLink(line string) {
	words := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune("(), \t", c) })
	if len(words) < 4 || len(words)%2 == 1 {
		r.fail("instance_row_length", model.Values{"found": len(words), "expected": max(4, len(words)+1)})
		return
	}
	named := map[string]string{}
	for pair := range slices.Chunk(words[2:], 2) {
		named[strings.ToLower(pair[0])] = pair[1]
	}
	travel := cmp.Or(named["coste"], named["cost"], named["trav_cost"])
	r.link(words[0], words[1], !r.listIsDirected, travel, cmp.Or(named["serv_cost"], travel), cmp.Or(named["demanda"], named["demand"]))
}

// namedRow reads a row such as "N3 302 302", "E1 1 5 25 287 312" or "NrA1 1 2 19". Their cost of
// service is the same in every solution, and by custom is not counted. Other rows are headings.
func (r *networkReader) namedRow(words []string) {
	kind := strings.TrimRight(words[0], "0123456789")
	expected := map[string]int{"N": 3, "E": 6, "A": 6, "NrE": 4, "NrA": 4}[kind]
	switch {
	case expected == 0 || kind == words[0]:
	case len(words) != expected:
		r.fail("instance_row_length", model.Values{"found": len(words), "expected": expected})
	case kind == "N":
		vertex := r.vertex(words[0][1:])
		r.in.Network.Tasks = append(r.in.Network.Tasks, Task{From: vertex, To: vertex, Demand: r.whole(words[1], 0, maxLinkCost), isVertex: true})
		r.listed++
	default:
		r.link(words[1], words[2], strings.HasSuffix(kind, "E"), words[3], words[3], append(words, "")[4])
	}
}

// link adds a link, which is a task too if it has a demand.
func (r *networkReader) link(fromID, toID string, twoWay bool, travel, service, demand string) {
	n := r.in.Network
	from, to, cost := r.vertex(fromID), r.vertex(toID), r.whole(travel, 0, maxLinkCost)
	if n.exits[from] = append(n.exits[from], exit{to, cost}); twoWay {
		n.exits[to] = append(n.exits[to], exit{from, cost})
	}
	if r.listed++; demand != "" {
		n.Tasks = append(n.Tasks, Task{
			From: from, To: to, TwoWay: twoWay, Cost: r.whole(service, 0, maxLinkCost), Demand: r.whole(demand, 0, maxLinkCost),
		})
	}
}

func (r *networkReader) vertex(id string) int {
	r.whole(id, -maxValue, maxValue)
	index, known := r.vertices[id]
	if !known {
		index, r.vertices[id] = len(r.in.Nodes), len(r.in.Nodes)
		r.in.Nodes, r.in.Network.exits = append(r.in.Nodes, Node{ID: id}), append(r.in.Network.exits, nil)
	}
	return index
}
