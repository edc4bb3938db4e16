// Schoolrun plans school bus routes. With no arguments it serves its page and opens it in the
// browser; its other commands do the same work on files. See docs/reference/commands.md.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"example.com/schoolrun/internal/cli"
)

func main() {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first Ctrl-C winds the work up. The second ends the program as usual.
	context.AfterFunc(ctx, restore)
	program := cli.Program{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Getenv: os.Getenv, Site: loadSite}
	os.Exit(program.Run(ctx, os.Args[1:]))
}
