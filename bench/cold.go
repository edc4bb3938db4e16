package main

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/chromedp"

	"example.com/schoolrun/internal/site"
)

// startCold times a first `go run .`, with nothing compiled but with the dependencies downloaded. It
// builds and runs in two steps, as `go run` would not pass on the signal that ends the server.
func (b *pageBench) startCold(ctx context.Context) error {
	caches, err := os.MkdirTemp("", "schoolrun-cold-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(caches)
	command := func(program string, arguments ...string) *exec.Cmd {
		cmd := exec.CommandContext(ctx, program, arguments...)
		cmd.Dir, cmd.Stderr = b.checkout, os.Stderr
		cmd.Env = append(os.Environ(), "GOCACHE="+filepath.Join(caches, "go"), "SCHOOLRUN_CACHE="+filepath.Join(caches, "site"))
		return cmd
	}
	program, started := filepath.Join(caches, "schoolrun.exe"), time.Now()
	lap := func(name string) { b.note("empty caches: "+name+", s", time.Since(started).Seconds()) }
	if err := command("go", "build", "-ldflags=-s -w", "-o", program, ".").Run(); err != nil {
		return err
	}
	lap("the program is built")

	server := command(program, "--no-open", "--addr", "127.0.0.1:0")
	stdout, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		return err
	}
	defer func() {
		if server.Process.Signal(os.Interrupt) != nil {
			_ = server.Process.Kill()
		}
		_ = server.Wait()
	}()
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	address, err := url.ParseRequestURI(strings.TrimSpace(line))
	if err != nil {
		return fmt.Errorf("the server gave no address: %w", err)
	}
	t, err := openTab(ctx, httputil.NewSingleHostReverseProxy(address), nil)
	if err != nil {
		return err
	}
	defer t.close()
	if err := chromedp.Do(t, chromedp.Navigate(t.url)); err != nil {
		return err
	}
	if _, err := probe[float64](t, "liveRoutesShown"); err != nil {
		return err
	}
	lap("the first live plan is shown")
	// A version that compiles everything first has no such file, and says so at once.
	response, err := http.Head(address.JoinPath(site.FullWasmName).String())
	if err != nil {
		return err
	}
	lap("the full module is ready")
	return response.Body.Close()
}
