//go:build !js || annex

package annex

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"filippo.io/age"
)

// Scrypt needs 2^factor KiB, and a worker's memory never shrinks. Locking takes 64 MiB. The most that
// is accepted, 256 MiB, is what the age program itself uses.
const (
	workFactor     = 16
	mostWorkFactor = 18
)

// Lock encrypts data as an age file.
func Lock(passphrase string, data []byte) ([]byte, error) {
	recipient, err := age.NewScryptRecipient(passphrase)
	if err != nil {
		return nil, err
	}
	recipient.SetWorkFactor(workFactor)
	var locked bytes.Buffer
	w, err := age.Encrypt(&locked, recipient)
	if err == nil {
		_, err = w.Write(data)
		err = errors.Join(err, w.Close())
	}
	return locked.Bytes(), err
}

// Unlock is the reverse of Lock.
func Unlock(passphrase string, data []byte) ([]byte, error) {
	identity, err := age.NewScryptIdentity(passphrase)
	if err != nil {
		return nil, err
	}
	identity.SetMaxWorkFactor(mostWorkFactor)
	r, err := age.Decrypt(bytes.NewReader(data), identity)
	switch _, isWrong := errors.AsType[*age.NoIdentityMatchError](err); {
	case err == nil:
		return io.ReadAll(r)
	case isWrong:
		return nil, ErrWrongPassphrase
	case strings.Contains(err.Error(), "work factor too large"):
		return nil, ErrLockTooHeavy
	}
	return nil, err
}
