// Package documenttest tests web/document without a browser: in Node, with the page's own Engine on the native solver.
package documenttest
