package solver

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/negreiros"
	"example.com/schoolrun/solver/internal/classic/registry"
	"example.com/schoolrun/solver/internal/collect"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/model"
)

func (t *collectionTask) methodNames() []string { return registry.ForStreets().Names() }

func collectionMethod(name string) negreiros.Method {
	all := negreiros.All()
	return all[slices.IndexFunc(all, func(m negreiros.Method) bool { return m.Name == name })]
}

func (t *collectionTask) methodRefusal(name string) *model.Message {
	return t.work.Refusal(collectionMethod(name))
}

// joinByMethod is join for a published method.
func (t *collectionTask) joinByMethod(options crew.Options) (crew.Member, func() *Result) {
	trial := collect.NewTrial(t.work, collectionMethod(options.Method), options)
	var warnings []model.Problem
	if t.collection.Rules.Compact {
		warnings = append(warnings, model.Problem{Message: model.Message{Code: "negreiros_not_compact"}})
	}
	var result *Result
	return trial, func() *Result {
		if result == nil && trial.Plan() != nil {
			result = t.result(trial.Plan(), warnings)
		}
		return result
	}
}
