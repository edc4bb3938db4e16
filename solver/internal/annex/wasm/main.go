//go:build js && annex

// Command wasm is package annex as a module of its own. It defines one global function,
// schoolrunAnnex(name, body, attachment), which gives bytes, or the text of an error.
package main

import (
	"encoding/json"
	"fmt"
	"syscall/js"

	"example.com/schoolrun/solver/internal/annex"
)

func main() {
	js.Global().Set("schoolrunAnnex", js.FuncOf(func(_ js.Value, arguments []js.Value) any {
		data := make([]byte, arguments[2].Length())
		js.CopyBytesToGo(data, arguments[2])
		data, err := answer(arguments[0].String(), []byte(arguments[1].String()), data)
		if err != nil {
			return err.Error()
		}
		bytes := js.Global().Get("Uint8Array").New(len(data))
		js.CopyBytesToJS(bytes, data)
		return bytes
	}))
	select {}
}

func answer(name string, body, data []byte) (reply []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %v", name, cause)
		}
	}()
	return map[string]func(body, data []byte) ([]byte, error){
		"read_xlsx":  decoding(readXLSX),
		"write_xlsx": decoding(annex.WriteXLSX),
		"lock":       decoding(annex.Lock),
		"unlock":     decoding(annex.Unlock),
	}[name](body, data)
}

func decoding[Argument any](work func(Argument, []byte) ([]byte, error)) func(body, data []byte) ([]byte, error) {
	return func(body, data []byte) ([]byte, error) {
		var argument Argument
		if err := json.Unmarshal(body, &argument); err != nil {
			return nil, err
		}
		return work(argument, data)
	}
}

func readXLSX(limits annex.Limits, data []byte) ([]byte, error) {
	sheets, err := annex.ReadXLSX(limits, data)
	if err != nil {
		return nil, err
	}
	return json.Marshal(sheets)
}
