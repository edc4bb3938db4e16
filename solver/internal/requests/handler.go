// Package requests has the bodies and replies of the bridge's requests, and what makes a reply of a
// job's values. A request that needs no session is answered here whole. The table that names them
// all is in solver/handle.go, and web/engine/protocol.gen.ts is generated from it.
package requests

import (
	"encoding/json"
	"fmt"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Handler answers a request with a value to encode. A reply may embed [Attached].
type Handler func(body, attachment []byte) (reply any, err error)

// Handle gives the handler that decodes a body for a function. The function's types are the request's.
func Handle[Body, Reply any](answer func(Body, []byte) (Reply, error)) Handler {
	return func(encoded, attachment []byte) (any, error) {
		var body Body
		if err := decode(encoded, &body); err != nil {
			return nil, err
		}
		return answer(body, attachment)
	}
}

func decode(encoded []byte, body any) error {
	if len(encoded) == 0 {
		return nil
	}
	if err := json.Unmarshal(encoded, body); err != nil {
		return Bad(err.Error())
	}
	return nil
}

// None is a body or a reply that says nothing.
type None struct{}

// Attached is the part of a reply that does not suit JSON.
type Attached []byte

// Attachment gives the bytes.
func (a Attached) Attachment() []byte { return a }

// Refusal is the type of this package's errors. At least one of its problems is fatal.
type Refusal []model.Problem

func (r Refusal) Error() string { return r[0].Code }

// Bad refuses a request that no working host would send.
func Bad(detail string) error { return refusal("bad_request", model.Values{"detail": detail}) }

func refusal(code string, values model.Values) error {
	return fileRefusal("", model.Message{Code: code, Values: values})
}

func fileRefusal(name string, reason model.Message) error {
	return Refusal{{Source: model.Source{File: name}, Message: reason, Fatal: true}}
}

func internalError(cause error) error {
	return refusal("internal_error", model.Values{"detail": fmt.Sprint(cause)})
}

func errorIfFatal(problems []model.Problem) error {
	if slices.ContainsFunc(problems, func(p model.Problem) bool { return p.Fatal }) {
		return Refusal(problems)
	}
	return nil
}
