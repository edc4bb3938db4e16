//go:build core

package project

import (
	"errors"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
)

// The core module leaves out the libraries for archives and passphrases.

func openArchive([]byte) (archive, error) { return nil, errors.ErrUnsupported }
func pack([]File) ([]byte, error)         { return nil, errors.ErrUnsupported }

// Lock needs the full module.
func Lock([]byte, string) ([]byte, *model.Message) { return nil, &model.Message{Code: edition.Needed} }

// Unlock needs it too.
func Unlock([]byte, string) ([]byte, *model.Message) { return Lock(nil, "") }
