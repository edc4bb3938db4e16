package solver

import (
	"example.com/schoolrun/solver/internal/classic/registry"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/school/optimise"
	"example.com/schoolrun/solver/model"
)

func (t *schoolTask) methodNames() []string { return registry.ForStops().Names() }

func (t *schoolTask) methodRefusal(name string) *model.Message {
	return t.statement().Refusal(registry.ForStops().Named(name))
}

func (t *schoolTask) statement() *optimise.Statement {
	if t.stated == nil {
		t.stated = optimise.State(t.town())
	}
	return t.stated
}

func (t *schoolTask) joinMethod(options crew.Options) (crew.Member, func() *Result) {
	trial := t.statement().With(registry.ForStops().Named(options.Method), options)
	// The trial routes the statement's own groups.
	t.stated = nil
	latest := t.following(trial)
	return trial, func() *Result {
		result := latest()
		if result != nil {
			result.Proof = trial.Proof()
		}
		return result
	}
}
