package solver

import (
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/internal/instances/solve"
	"example.com/schoolrun/solver/internal/requests"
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
	result.view = func() requests.Verdict {
		return requests.Instance(t.instance, solution, cost, result.Faults, result.Proof)
	}
	return result
}

func (t *instanceTask) inspect(common requests.Inspected) requests.Inspection {
	return common.OfInstance(t.instance)
}
