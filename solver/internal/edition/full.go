//go:build !core

package edition

// Full is false in the small WebAssembly module that the page starts with.
const Full = true
