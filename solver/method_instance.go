package solver

import (
	"example.com/schoolrun/solver/internal/classic/registry"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/internal/instances/solve"
	"example.com/schoolrun/solver/model"
)

func (t *instanceTask) methods() registry.List {
	if t.instance.Kind == instance.ArcRouting {
		return append(registry.ForStreets(), registry.ForStops()...)
	}
	return registry.ForStops()
}

func (t *instanceTask) methodNames() []string { return t.methods().Names() }

func (t *instanceTask) methodRefusal(name string) *model.Message {
	if t.instance.Kind == instance.ManySchools {
		return &model.Message{Code: "method_no_chaining"}
	}
	return t.methods().Named(name).Refusal(&t.statement().Problem)
}

func (t *instanceTask) statement() *solve.Statement {
	if t.stated == nil {
		t.stated = solve.State(t.instance)
	}
	return t.stated
}

func (t *instanceTask) joinMethod(options crew.Options) (crew.Member, func() *Result) {
	trial := t.statement().With(t.methods().Named(options.Method), options)
	return trial, func() *Result {
		solution := trial.Solution()
		if solution == nil {
			return nil
		}
		result := t.judge(solution)
		result.Proof = trial.Proof()
		return result
	}
}
