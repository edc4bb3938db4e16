//go:build js && wasm

// Command wasm is the bridge between a Web Worker and the solver: bytes in, bytes out. It defines
// one global function, schoolrunHandle(name, body, attachment), which gives {ok, body, attachment}.
package main

import (
	"syscall/js"

	"example.com/schoolrun/solver"
)

func main() {
	collector := newCollector()
	var session solver.Session
	js.Global().Set("schoolrunHandle", js.FuncOf(func(_ js.Value, arguments []js.Value) any {
		attachment := make([]byte, arguments[2].Length())
		js.CopyBytesToGo(attachment, arguments[2])
		reply, err := session.Handle(arguments[0].String(), []byte(arguments[1].String()), attachment)
		collector.pace()
		bytes := js.Global().Get("Uint8Array").New(len(reply.Attachment))
		js.CopyBytesToJS(bytes, reply.Attachment)
		return map[string]any{"ok": err == nil, "body": string(reply.Body), "attachment": bytes}
	}))
	select {}
}
