package branches

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func run(t *testing.T, environment []string, name string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), name, arguments...)
	command.Env = environment
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return strings.TrimSpace(string(out))
}

// indirectJumps counts the branches that follow a setting of PC_B to other than zero.
func indirectJumps(module []byte) int {
	return bytes.Count(module, append([]byte(setPC), opBr)) - bytes.Count(module, append([]byte(clearPC), opBr))
}

func TestRewrittenProgramPrintsTheSame(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil && os.Getenv("CI") == "" {
		t.Skip("skipped: node is not on PATH")
	}
	path := filepath.Join(t.TempDir(), "exercise.wasm")
	run(t, append(os.Environ(), "GOOS=js", "GOARCH=wasm"), "go", "build", "-buildvcs=false", "-o", path, "./testdata/exercise")
	script := filepath.Join(run(t, nil, "go", "env", "GOROOT"), "lib", "wasm", "wasm_exec_node.js")
	// Go's script has little room for the environment.
	output := func() string { return run(t, []string{"PATH=" + os.Getenv("PATH")}, "node", script, path) }
	want := output()

	module, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rewritten := Rewrite(module)
	if before, after := indirectJumps(module), indirectJumps(rewritten); after*20 > before {
		t.Errorf("%d of %d jumps are still indirect: has Go changed the shape of its functions?", after, before)
	}
	if err := os.WriteFile(path, rewritten, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := output(); got != want {
		t.Errorf("rewritten, it prints\n%s\nin place of\n%s", got, want)
	}
}

func TestOtherShapesAreLeftAlone(t *testing.T) {
	module := func(code string) []byte {
		body := "\x00" + openLoop + openBlock + openBlock + getPC + "\x0e\x01\x00\x01" + closeBlock +
			code + closeBlock + clearPC + "\x0c\x00" + closeBlock + plainEnding
		return appendSized(append([]byte(moduleHeader), codeSection), appendSized([]byte{1}, []byte(body)))
	}
	known := module("\x01")
	if bytes.Equal(Rewrite(known), known) {
		t.Fatal("the known shape was not rewritten")
	}
	for name, other := range map[string][]byte{
		"unknown instruction":    module("\xfd\x00"),
		"other use of PC_B":      module(getPC + "\x1a"),
		"branch to a segment":    module("\x0c\x00"),
		"branch without PC_B":    module("\x0c\x01"),
		"table within a segment": module("\x41\x00\x0e\x00\x00"),
		"cut short":              known[:len(known)-3],
		"not a module":           []byte("text"),
	} {
		if !bytes.Equal(Rewrite(other), other) {
			t.Errorf("%s: changed", name)
		}
	}
}
