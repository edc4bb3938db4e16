// Package shareddata finds the test data that is kept outside the repository, in the folder named
// by SCHOOLRUN_DATA, and the independent verifiers in the folder "tools" beside it.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path gives the path of a file or folder of the test data, such as "streets/bangor-maine.geojson".
// Without SCHOOLRUN_DATA it skips the test, or fails it if CI is set.
func Path(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("SCHOOLRUN_DATA")
	if folder == "" {
		if os.Getenv("CI") != "" {
			t.Fatal("SCHOOLRUN_DATA must name the folder of test data when CI is set")
		}
		t.Skip("skipped: set SCHOOLRUN_DATA to the folder of test data")
	}
	path := filepath.Join(folder, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("test data: %v", err)
	}
	return path
}

// Read gives the content of a file of the test data. It skips or fails as Path does.
func Read(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, name))
	if err != nil {
		t.Fatalf("test data: %v", err)
	}
	return data
}

// Tool gives the path of a verifier, such as "verify_plan.py". It skips or fails as Path does.
func Tool(t testing.TB, name string) string {
	t.Helper()
	return Path(t, "../tools/"+name)
}
