package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"example.com/schoolrun/solver"
)

func Example() {
	var session solver.Session
	session.Add(solver.Demo()...)
	session.Configure(solver.Config{Settings: map[string]string{"periods": "morning"}})

	result, err := session.Search(context.Background(), solver.Options{Iterations: 200, Workers: 1})
	if err != nil {
		log.Fatal(err)
	}
	file, err := result.Export("en")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Name, "unserved:", result.Plan.Summary.Unserved, "faults:", len(result.Faults))
	// Output: plan.geojson unserved: 0 faults: 0
}

// Two vehicles serve two customers each, east and north of the depot.
const fourCustomers = `NAME : four
TYPE : CVRP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 2
NODE_COORD_SECTION
1 0 0
2 10 0
3 0 10
4 20 0
5 0 20
DEMAND_SECTION
1 0
2 1
3 1
4 1
5 1
DEPOT_SECTION
1
-1
EOF
`

func ExampleSession_Search_benchmark() {
	var session solver.Session
	session.Add(solver.File{Name: "four.vrp", Data: []byte(fourCustomers)})

	result, err := session.Search(context.Background(), solver.Options{Iterations: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Cost)
	// Output: 80
}

func ExampleSession_Check() {
	var session solver.Session
	session.Add(solver.File{Name: "four.vrp", Data: []byte(fourCustomers)})

	result, err := session.Check(solver.File{Name: "four.sol", Data: []byte("Route #1: 1 3 2\nRoute #2: 4\n")})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Faults[0].Code)
	// Output: solution_over_capacity
}

func ExampleSession_Validate() {
	var session solver.Session
	session.Add(solver.File{Name: "pupils.geojson", Data: []byte("name,address")})

	_, err := session.Validate()
	if refused, is := errors.AsType[*solver.Error](err); is {
		fmt.Println(refused.Problems[0].File, refused.Problems[0].Code)
	}
	// Output: pupils.geojson file_not_json
}

func ExampleSession_Handle() {
	var session solver.Session
	if _, err := session.Handle("add_file", []byte(`{"name": "four.vrp"}`), []byte(fourCustomers)); err != nil {
		log.Fatal(err)
	}
	reply, _ := session.Handle("step", nil, nil)
	fmt.Printf("%s\n", reply.Body)
	// Output: {"problems":[{"code":"no_search","fatal":true}]}
}
