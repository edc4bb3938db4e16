package instance

import (
	"strings"
	"testing"
)

const ring = ` NOMBRE : ring
 VERTICES : 4
 ARISTAS_REQ : 3
 ARISTAS_NOREQ : 1
 CAPACIDAD : 5
 LISTA_ARISTAS_REQ :
 ( 1, 2)  coste 10 demanda 3
 ( 2, 3)  coste 20 demanda 2
 ( 3, 4)  coste 30 demanda 3
 LISTA_ARISTAS_NOREQ :
 ( 4, 1)  coste 5
 DEPOSITO :   1
`

const mixed = "Name:\tmixed\n#Vehicles:\t-1\nCapacity:\t9\nDepot Node:\t1\n#Edges:\t1\n#Arcs:\t2\n#Required N:\t1\n#Required E:\t1\n\n" +
	"ReN.\tDEMAND\tS. COST\nN3\t4\t99\nReE.\tFrom N.\tTo N.\tT. COST\tDEMAND\tS. COST\nE1\t1\t2\t10\t1\t99\n" +
	"ReA.\tFROM N.\tTO N.\tT. COST\tDEMAND\tS. COST\nA1\t2\t3\t20\t1\t99\nARC\tFROM N.\tTO N.\tT. COST\nNrA1\t3\t1\t7\n"

const withDump = `NAME : dump
REQ_EDGES : 2
NOREQ_EDGES : 1
CAPACITY : 10
DUMPING_COST : 100
MAX_TRIP : 300
LIST_REQ_EDGES :
(-1,2)  serv_cost 30  trav_cost 3 demand 6
(-1,2)  serv_cost 40  trav_cost 4 demand 7
LIST_NOREQ_EDGES :
(2,3)  cost 1
DEPOT : -1
DUMPING_SITES : 3
`

func TestArcRoutingSolutionsAreCostedAndJudged(t *testing.T) {
	for name, c := range map[string]struct {
		file, routes, fault string
		cost                float64
	}{
		"two routes":             {ring, "Route #1: 1-2 2-3\nRoute #2: 4-3\n", "", 60 + 65},
		"too heavy":              {ring, "Route #1: 1-2 2-3 3-4\n", "solution_over_capacity", 65},
		"an edge left out":       {ring, "Route #1: 1-2 2-3\n", "solution_not_visited", 60},
		"served both ways":       {ring, "Route #1: 1-2 2-3\nRoute #2: 4-3 3-2\n", "solution_visited_twice", 125},
		"node, edge and arc":     {mixed, "Route #1: 1-2 2-3 3\n", "", 37},
		"edge against the grain": {mixed, "Route #1: 2-1 2-3 3\n", "", 57},
		"two unloadings":         {withDump, "Route #1: -1-2 [3] -1-2/2 [3]\n", "", 280},
		"no last unloading":      {withDump, "Route #1: -1-2 [3] -1-2/2\n", "solution_not_unloaded", 178},
		"one trip":               {withDump, "Route #1: -1-2 2--1/2 [3]\n", "solution_over_capacity", 178},
		"past the shift":         {withDump, "Route #1: [3] -1-2 [3] -1-2/2 [3]\n", "solution_too_long", 388},
	} {
		t.Run(name, func(t *testing.T) {
			in, problems := Read([]File{{"a.dat", []byte(c.file)}}, Options{})
			if problems != nil {
				t.Fatal(problems)
			}
			solution, problems := ParseSolution(in, File{"a.sol", []byte(c.routes)})
			if problems != nil {
				t.Fatal(problems)
			}
			cost, faults := Verify(in, solution)
			if cost != c.cost || len(faults) != min(1, len(c.fault)) || c.fault != "" && faults[0].Code != c.fault {
				t.Errorf("cost %v with %v, want %v with %q", cost, faults, c.cost, c.fault)
			}
			if text := Format(in, solution); !strings.HasPrefix(text, c.routes) {
				t.Errorf("written back as %q", text)
			}
		})
	}
}

func TestBadNetworksAreRefused(t *testing.T) {
	for code, file := range map[string]string{
		"instance_section_short":      mixed[:strings.Index(mixed, "NrA1")],
		"instance_network_incomplete": strings.Replace(ring, "DEPOSITO", "OTHER", 1),
		"instance_not_number":         strings.Replace(ring, "coste 20", "coste x", 1),
		"instance_demand_too_large":   strings.Replace(ring, "demanda 2", "demanda 6", 1),
		"instance_task_cut_off":       strings.Replace(mixed, "NrA1\t3\t1", "NrA1\t1\t3", 1),
		"instance_stop_too_far":       strings.Replace(withDump, "300", "140", 1),
	} {
		in, problems := Read([]File{{"a.dat", []byte(file)}}, Options{})
		if problems == nil {
			problems = Obstacles(in, "a.dat")
		}
		if len(problems) != 1 || problems[0].Code != code || problems[0].File != "a.dat" {
			t.Errorf("got %v, want %s", problems, code)
		}
	}
}

func TestAWholeFileIsReadByItsListsAndNotItsCounts(t *testing.T) {
	in, problems := Read([]File{{"a.dat", []byte(strings.Replace(withDump, "REQ_EDGES : 2", "REQ_EDGES : 3", 1))}}, Options{})
	if problems != nil || len(in.Network.Tasks) != 2 {
		t.Errorf("got %v, %v", in, problems)
	}
}

func TestAnArcIsNotServedBackwards(t *testing.T) {
	in, _ := Read([]File{{"a.dat", []byte(mixed)}}, Options{})
	if _, problems := ParseSolution(in, File{"a.sol", []byte("Route #1: 1-2 3-2 3\n")}); len(problems) != 1 || problems[0].Row != 1 {
		t.Errorf("got %v", problems)
	}
}
