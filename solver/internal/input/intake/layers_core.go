//go:build core

package intake

import (
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
)

// The core module leaves out the readers of mapping programs' files, and so their libraries.

func (c *collector) readMap(File) ([]byte, *model.Message) {
	return nil, &model.Message{Code: edition.Needed}
}

// IsDrawing is never asked in the core, which reads no rounds.
func IsDrawing(File) bool { return false }
