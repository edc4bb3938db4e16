package documenttest

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/evanw/esbuild/pkg/api"

	"example.com/schoolrun/solver"
)

// solvers answers each of the tests' workers from a session of its own. A worker asks one thing at a time.
func solvers() http.Handler {
	var sessions sync.Map
	mux := http.NewServeMux()
	mux.HandleFunc("GET /empty.wasm", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "\x00asm\x01\x00\x00\x00") })
	mux.HandleFunc("POST /{worker}/{request}", func(w http.ResponseWriter, r *http.Request) {
		var message struct {
			Body       string `json:"body"`
			Attachment []byte `json:"attachment"`
			Refused    bool   `json:"refused"`
		}
		if err := json.NewDecoder(r.Body).Decode(&message); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		session, _ := sessions.LoadOrStore(r.PathValue("worker"), new(solver.Session))
		reply, err := session.(*solver.Session).Handle(r.PathValue("request"), []byte(message.Body), message.Attachment)
		message.Body, message.Attachment, message.Refused = string(reply.Body), reply.Attachment, err != nil
		_ = json.NewEncoder(w).Encode(message)
	})
	return mux
}

func TestInNode(t *testing.T) {
	_, noNode := exec.LookPath("node")
	_, noPackages := os.Stat("../../node_modules/fake-indexeddb")
	if err := errors.Join(noNode, noPackages); err != nil && os.Getenv("CI") == "" {
		t.Skip("this needs Node.js and npm ci: ", err)
	}
	files, _ := filepath.Glob("*.test.js")
	if len(files) == 0 {
		t.Fatal("there are no tests")
	}
	for _, file := range files {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			server := httptest.NewServer(solvers())
			defer server.Close()
			bundle := filepath.Join(t.TempDir(), "test.mjs")
			built := api.Build(api.BuildOptions{
				EntryPoints: []string{file}, Outfile: bundle, Bundle: true, Write: true,
				Platform: api.PlatformNode, Format: api.FormatESModule, Sourcemap: api.SourceMapInline,
				Define: map[string]string{
					"SOLVERS":           fmt.Sprintf("%q", server.URL),
					"SCHOOLRUN_WORKER":  `{"address": "worker.js"}`,
					"SCHOOLRUN_MODULES": fmt.Sprintf(`{"core": %[1]q, "full": %[1]q}`, server.URL+"/empty.wasm?v="),
				},
			})
			if len(built.Errors) > 0 {
				t.Fatal(api.FormatMessages(built.Errors, api.FormatMessagesOptions{}))
			}
			node := exec.CommandContext(t.Context(), "node", "--enable-source-maps", "--test-reporter=spec", bundle)
			out, err := node.CombinedOutput()
			if t.Logf("%s", out); err != nil {
				t.Fatal(err)
			}
		})
	}
}
