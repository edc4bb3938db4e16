//go:build unix

package webdriver

import (
	"os/exec"
	"syscall"
	"time"
)

// endWithChildren gives the program a process group of its own, as a browser is many processes.
func endWithChildren(program *exec.Cmd) {
	program.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	program.Cancel = func() error { return syscall.Kill(-program.Process.Pid, syscall.SIGTERM) }
	program.WaitDelay = 10 * time.Second
}
