package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// source is a package, and those of its module that it uses, with their types and comments.
type source struct {
	files    []*ast.File
	info     types.Info
	packages map[string]*types.Package
	compiled types.Importer
	// above and beside are the comments of types and fields, by where those are declared.
	above, beside map[token.Pos]*ast.CommentGroup
}

func (s *source) Import(path string) (*types.Package, error) {
	if own := s.packages[path]; own != nil {
		return own, nil
	}
	return s.compiled.Import(path)
}

func load(path string) (*source, error) {
	list := exec.Command("go", "list", "-deps", "-export", "-json=ImportPath,Dir,GoFiles,Export,Module", path)
	list.Stderr = os.Stderr
	listed, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	positions, exports := token.NewFileSet(), map[string]string{}
	s := &source{
		info: types.Info{Types: map[ast.Expr]types.TypeAndValue{}}, packages: map[string]*types.Package{},
		above: map[token.Pos]*ast.CommentGroup{}, beside: map[token.Pos]*ast.CommentGroup{},
		compiled: importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }),
	}
	// A package is listed after all that it imports, so the one that was asked for comes last.
	for entries := json.NewDecoder(bytes.NewReader(listed)); entries.More(); {
		var entry struct {
			ImportPath, Dir, Export string
			GoFiles                 []string
			Module                  struct{ Main bool }
		}
		if err := entries.Decode(&entry); err != nil {
			return nil, err
		}
		if exports[entry.ImportPath] = entry.Export; !entry.Module.Main {
			continue
		}
		s.files = nil
		for _, name := range entry.GoFiles {
			file, err := parser.ParseFile(positions, filepath.Join(entry.Dir, name), nil, parser.ParseComments)
			if err != nil {
				return nil, err
			}
			s.files = append(s.files, file)
			ast.Inspect(file, s.noteComments)
		}
		config := types.Config{Importer: s}
		if s.packages[entry.ImportPath], err = config.Check(entry.ImportPath, positions, s.files, &s.info); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *source) noteComments(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.GenDecl:
		if node.Tok == token.TYPE && len(node.Specs) == 1 {
			s.above[node.Specs[0].Pos()] = node.Doc
		}
	case *ast.Field:
		s.above[node.Pos()], s.beside[node.Pos()] = node.Doc, node.Comment
	}
	return true
}
