package webdriver

import (
	"os/exec"
	"syscall"
	"time"
)

// endWithChildren gives the program a process group of its own, as a browser is many processes.
// It also ends if this process is killed.
func endWithChildren(program *exec.Cmd) {
	program.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
	program.Cancel = func() error { return syscall.Kill(-program.Process.Pid, syscall.SIGTERM) }
	program.WaitDelay = 10 * time.Second
}
