// Package solver is Schoolrun's public API. The page, through WebAssembly, and the command line
// both call it, so they give the same answers. It touches no file and no network.
//
// A [Session] holds input files and settings. Go programs call its methods; other hosts send it
// named requests with JSON bodies through [Session.Handle]. Every result is judged, by code that
// shares nothing with the search, before it is handed out.
package solver
