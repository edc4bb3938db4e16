//go:build !unix

package webdriver

import "os/exec"

func endWithChildren(*exec.Cmd) {}
