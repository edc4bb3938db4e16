//go:build core

package project

import (
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
)

// Lock is left out of the core module, with its library.
func Lock([]byte, string) ([]byte, *model.Message) { return nil, &model.Message{Code: edition.Needed} }

// Unlock is left out too.
func Unlock([]byte, string) ([]byte, *model.Message) { return Lock(nil, "") }
