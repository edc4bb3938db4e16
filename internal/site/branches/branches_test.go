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

func TestFrameOffsetsAreFoldedIntoTheAccessThatUsesThem(t *testing.T) {
	address := func(offset string) string { return frameAddressHead + offset + frameAddressTail }
	const load, store, local, memoryCopy = "\x29\x03", "\x37\x03", "\x20\x02", "\xfc\x0a\x00\x00"
	negative := address("\x78") + load + "\x00"
	for name, code := range map[string]struct{ given, want string }{
		"load":  {address("\x08") + load + "\x10", getSP + load + "\x18"},
		"store": {address("\x08") + local + store + "\x00", getSP + local + store + "\x08"},
		"store of a load": {
			address("\x08") + address("\x10") + load + "\x00" + store + "\x00",
			getSP + getSP + load + "\x10" + store + "\x08",
		},
		"address as the value": {local + address("\x08") + "\x36\x02\x00", local + getSP + "\x41\x08\x6a\x36\x02\x00"},
		"copy":                 {address("\x08") + local + local + memoryCopy, getSP + "\x41\x08\x6a" + local + local + memoryCopy},
		"negative offset":      {negative, negative},
	} {
		if got := foldFrameOffsets(nil, []byte(code.given)); string(got) != code.want {
			t.Errorf("%s: got % x, want % x", name, got, code.want)
		}
	}
}

func TestNothingFollowsACallThatNeverReturns(t *testing.T) {
	const marker = "\x42\x2a\x1a" // i64.const 42; drop
	caller := "\x00" + openBlock + openLoop + openBlock + openBlock + getPC + "\x0e\x01\x00\x01" + closeBlock +
		"\x41\x00\x10\x01" + loadSP + "\x0d\x02" + closeBlock + marker + closeBlock + unwindEnding
	for callee, returns := range map[string]bool{"\x00" + plainEnding: false, "\x00\x41\x00\x0f" + plainEnding: true} {
		code := appendSized(appendSized([]byte{2}, []byte(caller)), []byte(callee))
		rewritten := Rewrite(appendSized(append([]byte(moduleHeader), codeSection), code))
		if kept := bytes.Contains(rewritten, []byte(marker)); kept != returns {
			t.Errorf("the callee returns: %t, but the code after the call is kept: %t", returns, kept)
		}
	}
}
