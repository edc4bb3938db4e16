//go:build js && !annex

package annex

import (
	"encoding/json"
	"syscall/js"
)

// ReadXLSX gives a workbook's sheets.
func ReadXLSX(limits Limits, data []byte) (sheets []ReadSheet, err error) {
	encoded, err := call("read_xlsx", limits, data)
	if err == nil {
		err = json.Unmarshal(encoded, &sheets)
	}
	return sheets, err
}

// WriteXLSX writes into a copy of a workbook, or with none into a new one.
func WriteXLSX(book Book, base []byte) ([]byte, error) { return call("write_xlsx", book, base) }

// Lock encrypts data as an age file.
func Lock(passphrase string, data []byte) ([]byte, error) { return call("lock", passphrase, data) }

// Unlock is the reverse of Lock.
func Unlock(passphrase string, data []byte) ([]byte, error) { return call("unlock", passphrase, data) }

// call panics while the worker lacks the annex. The worker then loads it and repeats the whole
// request, so no caller may recover and take the panic for a fault of the file.
func call(name string, argument any, data []byte) ([]byte, error) {
	body, err := json.Marshal(argument)
	if err != nil {
		return nil, err
	}
	attachment := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(attachment, data)
	reply := js.Global().Call("schoolrunAskAnnex", name, string(body), attachment)
	if reply.Type() == js.TypeString {
		return nil, Failure(reply.String())
	}
	data = make([]byte, reply.Length())
	js.CopyBytesToGo(data, reply)
	return data, nil
}
