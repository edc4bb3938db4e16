package webdriver

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// process is a program that lasts as long as a session.
type process struct {
	name, logPath string
	ended         chan struct{}
}

// find gives the first of the programs that is installed.
func find(names ...string) (string, error) {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is %w", names[0], ErrNotFound)
}

// run starts a program with the session's folder as its home, so that it sees none of the user's settings.
func (s *Session) run(ctx context.Context, environment []string, path string, arguments ...string) (*process, error) {
	p := &process{name: filepath.Base(path), ended: make(chan struct{})}
	p.logPath = filepath.Join(s.home, p.name+".log")
	log, err := os.Create(p.logPath)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	ctx, cancel := context.WithCancel(ctx)
	program := exec.CommandContext(ctx, path, arguments...)
	program.Stdout, program.Stderr = log, log
	program.Env = append(environment, "PATH="+os.Getenv("PATH"), "HOME="+s.home, "TMPDIR="+s.home, "LANG=C.UTF-8",
		"DBUS_SYSTEM_BUS_ADDRESS=disabled:", "DBUS_SESSION_BUS_ADDRESS=disabled:")
	endWithChildren(program)
	if err := program.Start(); err != nil {
		cancel()
		return nil, err
	}
	go func() {
		_ = program.Wait()
		close(p.ended)
	}()
	s.onClose(func() {
		cancel()
		<-p.ended
	})
	return p, nil
}

// await polls until the program is ready. If it never is, the error holds what it printed.
func (p *process) await(isReady func() bool) error {
	for deadline := time.After(patience); ; {
		select {
		case <-time.After(50 * time.Millisecond):
			if isReady() {
				return nil
			}
		case <-p.ended:
			return fmt.Errorf("%s ended: %s", p.name, p.printed())
		case <-deadline:
			return fmt.Errorf("%s did not answer: %s", p.name, p.printed())
		}
	}
}

func (p *process) printed() string {
	text, _ := os.ReadFile(p.logPath)
	return strings.TrimSpace(string(text))
}
