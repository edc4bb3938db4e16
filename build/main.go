// Command build writes a release into dist: the static site in dist/site, which works from any
// path of any static host, the same page as one HTML file, and a program with the site inside. Run
// it with `go run ./build`.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"example.com/schoolrun/internal/site"
)

func main() {
	log.SetFlags(0)
	optimise := flag.Bool("wasm-opt", true, "optimise the solver with wasm-opt, if it is on PATH")
	goos := flag.String("os", "", "build the program for this GOOS (default this machine's)")
	goarch := flag.String("arch", "", "build the program for this GOARCH (default this machine's)")
	flag.Parse()
	if err := build(context.Background(), *optimise, *goos, *goarch); err != nil {
		log.Fatal(err)
	}
}

func build(ctx context.Context, optimise bool, goos, goarch string) error {
	root, err := site.CheckoutRoot(ctx)
	if err != nil {
		return err
	}
	files, err := site.Build(ctx, os.DirFS(root), site.Options{Minify: true})
	if err != nil {
		return err
	}
	if optimise {
		if err := files.Optimise(ctx); err != nil {
			log.Printf("The solver is left as Go compiled it: %v", err)
		}
	}
	folder := filepath.Join(root, "dist", "site")
	if err := os.RemoveAll(folder); err != nil {
		return err
	}
	if err := files.Write(folder); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Printf("dist/site/%-17s %9d bytes, %8d gzipped\n", name, len(files[name]), len(site.Gzip(files[name])))
	}
	single, err := files.SingleFile()
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(root, "dist", "schoolrun.html"), single, 0o644); err != nil {
		return err
	}
	fmt.Printf("%-27s %9d bytes\n", "dist/schoolrun.html", len(single))

	// Given a folder, go names the program as the target system expects.
	command := exec.CommandContext(ctx, "go", "build", "-tags=release", "-trimpath", "-ldflags=-s -w", "-o", "dist/", ".")
	command.Dir, command.Stderr = root, os.Stderr
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch)
	if err := command.Run(); err != nil {
		return fmt.Errorf("building the program: %w", err)
	}
	fmt.Println("dist/schoolrun")
	return nil
}
