//go:build !core

package project

import (
	"errors"

	"golang.org/x/text/unicode/norm"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/model"
)

// Lock encrypts a project file as an age file. With no passphrase it gives the file as it is.
func Lock(data []byte, passphrase string) ([]byte, *model.Message) {
	if passphrase == "" {
		return data, nil
	}
	// Keyboards differ in how they spell an accent.
	locked, err := annex.Lock(norm.NFC.String(passphrase), data)
	if err != nil {
		return nil, notWritten(err.Error())
	}
	return locked, nil
}

// Unlock is the reverse of Lock. A file that is not locked is given as it is.
func Unlock(data []byte, passphrase string) ([]byte, *model.Message) {
	if !IsLocked(data) {
		return data, nil
	}
	if passphrase == "" {
		return nil, needsPassphrase()
	}
	data, err := annex.Unlock(norm.NFC.String(passphrase), data)
	switch {
	case err == nil:
		return data, nil
	case errors.Is(err, annex.ErrWrongPassphrase):
		return nil, &model.Message{Code: "project_wrong_passphrase"}
	case errors.Is(err, annex.ErrLockTooHeavy):
		return nil, &model.Message{Code: "project_lock_too_heavy"}
	}
	return nil, &model.Message{Code: "project_damaged", Values: model.Values{"detail": err.Error()}}
}
