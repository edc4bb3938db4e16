//go:build !linux

package webdriver

import "os/exec"

func endWithChildren(*exec.Cmd) {}
