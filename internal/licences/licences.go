// Package licences holds the notices of all that is built into the program and the site.
package licences

import _ "embed"

//go:generate go run ./gather licences.txt

// Text is the notices. A test fails while it lacks a module that is linked, or names one that is not.
//
//go:embed licences.txt
var Text string
