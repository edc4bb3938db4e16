// Package edition says which of two builds this is. The page starts with a core module, built with
// the tag "core", which plans school runs from GeoJSON and little else, so that it loads quickly.
// Every other build is full. Code behind a test of [Full] is dropped from the core by the compiler;
// a library that has work to do at start-up must also be imported from a file tagged "!core".
package edition

import "errors"

// Needed is the code of the fatal problem with which the core refuses what it leaves out. The
// page's engine answers it by loading the full module and asking again.
const Needed = "needs_full_module"

// ErrNeeded is that refusal where an error is given.
var ErrNeeded = errors.New(Needed)
