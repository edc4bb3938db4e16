package main

import (
	"os"
	"strings"
	"testing"
)

func TestTheCommittedFilesAreUpToDate(t *testing.T) {
	files, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		committed, err := os.ReadFile(root + "web/engine/" + name)
		if err != nil || strings.ReplaceAll(string(committed), "\r\n", "\n") != want {
			t.Errorf("web/engine/%s is stale: run go generate ./solver/...", name)
		}
	}
}
