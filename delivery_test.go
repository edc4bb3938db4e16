package main

import (
	"bufio"
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/internal/site"
	"example.com/schoolrun/solver"
)

// clone copies what a fresh clone needs to build the program.
func clone(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("building the whole program is slow")
	}
	t.Setenv("SCHOOLRUN_ONE_MODULE", "")
	rootFiles, _ := filepath.Glob("*.go")
	files, err := site.Read(os.DirFS("."), append(rootFiles,
		"go.mod", "go.sum", "index.html", "build", "catalogue", "internal", "solver", "wasm", "web")...)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := files.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func command(dir string, environment []string, program string, arguments ...string) *exec.Cmd {
	cmd := exec.Command(program, arguments...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), environment...)
	return cmd
}

func mustRun(t *testing.T, cmd *exec.Cmd) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
	}
	return out
}

// expectServes starts the program's default command, and fetches the site's files from it.
func expectServes(t *testing.T, program string, environment ...string) {
	t.Helper()
	server := command(t.TempDir(), environment, program, "--no-open", "--addr", "127.0.0.1:0")
	var stderr bytes.Buffer
	server.Stderr = &stderr
	stdout, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		if server.Process.Signal(os.Interrupt) != nil {
			_ = server.Process.Kill()
		} else if err := server.Wait(); err != nil {
			t.Errorf("the server ended with %v: %s", err, &stderr)
		}
	}()
	url, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal("the server gave no address")
	}
	for name, part := range map[string]string{"": "main.js", "main.js": "solver.wasm", "solver.wasm": "\x00asm", "solver-full.wasm.gz": "\x1f\x8b", "solver-annex.wasm.gz": "\x1f\x8b", "licences.txt": "wasm_exec.js", "go.mod": "404"} {
		response, err := http.Get(strings.TrimSpace(url) + name)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if !bytes.Contains(body, []byte(part)) {
			t.Errorf("/%s gave %s without %q", name, response.Status, part)
		}
	}
}

func TestAnInstalledProgramOutlivesItsClone(t *testing.T) {
	checkout, bin := clone(t), t.TempDir()
	mustRun(t, command(checkout, []string{"GOBIN=" + bin}, "go", "install", "."))
	if err := os.RemoveAll(checkout); err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(bin, "schoolrun")

	town, arguments := t.TempDir(), []string{"plan", "--iterations", "20"}
	for _, file := range solver.Demo() {
		arguments = append(arguments, file.Name)
		if err := (site.Files{file.Name: file.Data}).Write(town); err != nil {
			t.Fatal(err)
		}
	}
	if plan := mustRun(t, command(town, []string{"PATH="}, program, arguments...)); !bytes.Contains(plan, []byte(`"visit"`)) {
		t.Errorf("the plan is %.200s", plan)
	}

	cache := "SCHOOLRUN_CACHE=" + t.TempDir()
	expectServes(t, program, cache, "GOPROXY=off")
	// The second time it needs no Go.
	expectServes(t, program, cache, "PATH=")
}

func TestARelease(t *testing.T) {
	checkout := clone(t)
	mustRun(t, command(checkout, nil, "go", "run", "./build", "-wasm-opt=false"))

	t.Run("program needs no Go", func(t *testing.T) {
		expectServes(t, filepath.Join(checkout, "dist", "schoolrun"), "PATH=", "SCHOOLRUN_CACHE="+t.TempDir())
	})

	t.Run("single file holds the solver", func(t *testing.T) {
		page, err := os.ReadFile(filepath.Join(checkout, "dist", "schoolrun.html"))
		if err != nil || !bytes.Contains(page, []byte(`id="schoolrun-solver">H4sI`)) {
			t.Errorf("no gzipped solver in %d bytes: %v", len(page), err)
		}
	})

	t.Run("site plans from a sub-path of a plain host", func(t *testing.T) {
		const prefix = "/town/hall/"
		static := http.StripPrefix(prefix, http.FileServer(http.Dir(filepath.Join(checkout, "dist", "site"))))
		host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !strings.HasPrefix(r.URL.Path, prefix) {
				t.Errorf("the page asked for %s", r.URL)
			}
			if strings.HasSuffix(r.URL.Path, ".wasm") {
				w.Header().Set("Content-Type", "application/octet-stream")
			}
			static.ServeHTTP(w, r)
		}))
		defer host.Close()
		tab := browser.ForTest(t)
		if err := chromedp.Do(tab, chromedp.Navigate(host.URL+prefix)); err != nil {
			t.Fatal(err)
		}
		runs, err := chromedp.Run(tab, chromedp.Evaluate[int](`import("./engine.js").then(async ({ Engine }) => {
			const engine = new Engine({ workers: 1 });
			engine.setFiles(await engine.demoFiles());
			return (await engine.start({ iterations: 20 })).plan.runs.length;
		})`, chromedp.EvalAwaitPromise))
		if err != nil || runs == 0 {
			t.Errorf("%d runs: %v", runs, err)
		}
	})
}
