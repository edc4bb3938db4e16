// Command typescript writes the page's types from the table of requests in package solver, and its
// forms from the declarations of settings and columns.
//
// A struct becomes an interface, whose member is optional if its tag omits it and nullable if it is
// any other pointer. A string type with constants becomes their union, and an interface the union of
// the types that declare its methods. Comments say what Go's types cannot:
//
//	Side string `json:"side"` // ts: "left" | "right"    the member's type; "ts?:" makes it optional
//	Fixed []string `json:"fixed"` // ts?                 optional, with its own type
//	//ts:name FleetTable                                 above a type, another name for it
package main

//go:generate go run . ../../../../web/engine

import (
	"log"
	"os"
	"path/filepath"
)

const heading = "// Code generated from Go by \"go generate ./solver/...\". DO NOT EDIT.\n"

// generate gives the files by name.
func generate() (map[string]string, error) {
	code, err := load("example.com/schoolrun/solver")
	if err != nil {
		return nil, err
	}
	protocol, err := protocolOf(code)
	return map[string]string{"protocol.gen.ts": heading + protocol, "fields.gen.ts": heading + fields()}, err
}

func main() {
	files, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
