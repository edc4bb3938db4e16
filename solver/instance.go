package solver

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/internal/instances/solve"
	"example.com/schoolrun/solver/model"
)

// instanceTask solves a benchmark instance.
type instanceTask struct {
	instance *instance.Instance
	found    []model.Problem
	// stated is made when a published method first needs it.
	stated *solve.Statement
}

func newInstanceTask(inputs []*input, options InstanceOptions) *instanceTask {
	var files []instance.File
	for _, in := range inputs {
		files = append(files, instance.File(in.File))
	}
	read, found := instance.Read(files, instance.Options{Round: options.Round, MaxRideS: options.MaxRideS})
	if len(found) == 0 {
		found = instance.Obstacles(read, files[len(files)-1].Name)
	}
	if len(found) == 0 && options.MaxRideS != 0 && read.Kind != instance.ManySchools {
		found = append(found, fatal(files[len(files)-1].Name, "max_ride_not_for_instance", nil))
	}
	return &instanceTask{instance: read, found: found}
}

func (t *instanceTask) problems() []model.Problem { return t.found }

func (t *instanceTask) join(options crew.Options) (crew.Member, func() *Result) {
	if options.Method != "" {
		return t.joinMethod(options)
	}
	member := solve.New(t.instance, options)
	return member, func() *Result {
		if solution := member.Solution(); solution != nil {
			return t.judge(solution)
		}
		return nil
	}
}

func (t *instanceTask) check(file File) (*Result, error) {
	solution, found := instance.ParseSolution(t.instance, instance.File(file))
	if err := errorIfFatal(found); err != nil {
		return nil, err
	}
	return t.judge(solution), nil
}

func (t *instanceTask) judge(solution *instance.Solution) *Result {
	cost, broken := instance.Verify(t.instance, solution)
	result := &Result{Cost: cost}
	for _, message := range broken {
		result.Faults = append(result.Faults, model.Fault{Message: message})
	}
	result.export = func(string) (File, error) {
		return File{t.instance.Name + ".sol", []byte(instance.Format(t.instance, solution))}, nil
	}
	result.view = func() any {
		return struct {
			Job    Job              `json:"job"`
			Cost   float64          `json:"cost"`
			Routes []orb.LineString `json:"routes"`
			Walks  []orb.LineString `json:"walks"`
			Faults []model.Fault    `json:"faults"`
			Text   string           `json:"text"`
			Proof  *model.Proof     `json:"proof,omitempty"`
		}{
			JobInstance, cost, t.routeLines(solution), t.walkLines(solution),
			orEmpty(result.Faults), instance.Format(t.instance, solution), result.Proof,
		}
	}
	return result
}

// routeLines draws each route from its depot and back, or to its school if it has no depot.
func (t *instanceTask) routeLines(solution *instance.Solution) []orb.LineString {
	in, lines := t.instance, []orb.LineString{}
	for _, route := range solution.Routes {
		line := orb.LineString{}
		for _, node := range route.Nodes {
			if in.Network == nil {
				line = append(line, in.Nodes[node].At)
			} else {
				from, to, _ := in.Network.Step(node)
				line = append(line, in.Nodes[from].At, in.Nodes[to].At)
			}
		}
		if depot := in.Fleet[route.Type].Depot; depot >= 0 {
			line = append(slices.Insert(line, 0, in.Nodes[depot].At), in.Nodes[depot].At)
		} else if len(route.Nodes) > 0 {
			line = append(line, in.Schools[in.Nodes[route.Nodes[0]].School].At)
		}
		lines = append(lines, line)
	}
	return lines
}

func (t *instanceTask) walkLines(solution *instance.Solution) []orb.LineString {
	in, lines := t.instance, []orb.LineString{}
	for pupil, node := range solution.StopOf {
		if pupil < len(in.Pupils) && node >= 0 && node < len(in.Nodes) {
			lines = append(lines, orb.LineString{in.Pupils[pupil], in.Nodes[node].At})
		}
	}
	return lines
}

type instanceView struct {
	Name      string        `json:"name"`
	Format    instance.Kind `json:"format"`
	Size      int           `json:"size"`
	Depots    []orb.Point   `json:"depots,omitzero"`
	Schools   []orb.Point   `json:"schools,omitzero"`
	Customers []orb.Point   `json:"customers,omitzero"`
	Pupils    []orb.Point   `json:"pupils,omitzero"`
}

func (t *instanceTask) inspect(common inspection, places bool) any {
	common.Job = JobInstance
	reply := struct {
		inspection
		Instance *instanceView `json:"instance,omitempty"`
	}{inspection: common}
	if in := t.instance; in != nil {
		reply.Instance = &instanceView{Name: in.Name, Format: in.Kind, Size: len(in.Nodes) - len(in.Depots)}
		if in.Network != nil {
			reply.Instance.Size = len(in.Network.Tasks)
		}
		if places {
			reply.Instance.addPoints(in)
		}
	}
	return reply
}

func (v *instanceView) addPoints(in *instance.Instance) {
	v.Depots, v.Schools, v.Customers, v.Pupils = []orb.Point{}, []orb.Point{}, []orb.Point{}, orEmpty(in.Pupils)
	for index, node := range in.Nodes {
		if slices.Contains(in.Depots, index) {
			v.Depots = append(v.Depots, node.At)
		} else {
			v.Customers = append(v.Customers, node.At)
		}
	}
	for _, school := range in.Schools {
		v.Schools = append(v.Schools, school.At)
	}
}
