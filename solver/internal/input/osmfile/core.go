//go:build core

package osmfile

import (
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Read asks for the full edition.
func Read(string, []byte, func(Way)) (features locality.StreetFeatures, warnings []model.Problem, refusal *model.Message) {
	return features, nil, &model.Message{Code: edition.Needed}
}
