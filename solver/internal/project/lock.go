//go:build !core

package project

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"filippo.io/age"
	"golang.org/x/text/unicode/norm"

	"example.com/schoolrun/solver/model"
)

// Scrypt needs 2^factor KiB, and a worker's memory never shrinks. Locking takes 64 MiB. The most that
// is accepted, 256 MiB, is what the age program itself uses.
const (
	workFactor     = 16
	mostWorkFactor = 18
)

// Lock encrypts a project file as an age file. With no passphrase it gives the file as it is.
func Lock(data []byte, passphrase string) ([]byte, *model.Message) {
	if passphrase == "" {
		return data, nil
	}
	// Keyboards differ in how they spell an accent.
	recipient, err := age.NewScryptRecipient(norm.NFC.String(passphrase))
	if err != nil {
		return nil, notWritten(err.Error())
	}
	recipient.SetWorkFactor(workFactor)
	var locked bytes.Buffer
	w, err := age.Encrypt(&locked, recipient)
	if err == nil {
		_, err = w.Write(data)
		err = errors.Join(err, w.Close())
	}
	if err != nil {
		return nil, notWritten(err.Error())
	}
	return locked.Bytes(), nil
}

// Unlock is the reverse of Lock. A file that is not locked is given as it is.
func Unlock(data []byte, passphrase string) ([]byte, *model.Message) {
	if !IsLocked(data) {
		return data, nil
	}
	identity, err := age.NewScryptIdentity(norm.NFC.String(passphrase))
	if err != nil {
		return nil, needsPassphrase()
	}
	identity.SetMaxWorkFactor(mostWorkFactor)
	r, err := age.Decrypt(bytes.NewReader(data), identity)
	if err == nil {
		data, err = io.ReadAll(r)
	}
	switch _, isWrong := errors.AsType[*age.NoIdentityMatchError](err); {
	case err == nil:
		return data, nil
	case isWrong:
		return nil, &model.Message{Code: "project_wrong_passphrase"}
	case strings.Contains(err.Error(), "work factor too large"):
		return nil, &model.Message{Code: "project_lock_too_heavy"}
	}
	return nil, &model.Message{Code: "project_damaged", Values: model.Values{"detail": err.Error()}}
}
