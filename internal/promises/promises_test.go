package promises

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/internal/cli"
	"example.com/schoolrun/solver"
)

var promise = flag.Bool("promise", false, "add what is newly public to the lists")

func listed(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

func compare(t *testing.T, name string, public []string) {
	t.Helper()
	promised := listed(t, name)
	for _, line := range promised {
		if !slices.Contains(public, line) {
			t.Errorf("promised, but gone or changed: %s", line)
		}
	}
	for _, line := range public {
		if !slices.Contains(promised, line) && !*promise {
			t.Errorf("public, but not promised; hide it, or run this test with -promise: %s", line)
		}
	}
	if *promise {
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, public...))))
		if err := os.WriteFile(filepath.Join("testdata", name), []byte(strings.Join(all, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestGoDeclarations(t *testing.T) {
	var public []string
	for _, folder := range []string{"solver", "solver/model", "catalogue"} {
		paths, _ := filepath.Glob(filepath.Join("../..", folder, "*.go"))
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			ast.FileExports(file)
			for _, line := range declarations(file) {
				public = append(public, file.Name.Name+": "+line)
			}
		}
	}
	compare(t, "go.txt", public)
}

func declarations(file *ast.File) (lines []string) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if receiver := typesOf(node.Recv); receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*")) {
				lines = append(lines, fmt.Sprintf("func (%s) %s(%s) (%s)", receiver, node.Name, typesOf(node.Type.Params), typesOf(node.Type.Results)))
			}
		case *ast.ValueSpec:
			for _, name := range node.Names {
				lines = append(lines, "value "+name.Name)
			}
		case *ast.TypeSpec:
			lines = append(lines, fieldsOf(node)...)
		default:
			return true
		}
		return false
	})
	return lines
}

// typesOf leaves out the names of parameters, which no caller depends on.
func typesOf(list *ast.FieldList) string {
	if list == nil {
		return ""
	}
	var all []string
	for _, field := range list.List {
		all = append(all, slices.Repeat([]string{types.ExprString(field.Type)}, max(1, len(field.Names)))...)
	}
	return strings.Join(all, ", ")
}

func fieldsOf(spec *ast.TypeSpec) []string {
	record, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return []string{fmt.Sprintf("type %s %s", spec.Name, types.ExprString(spec.Type))}
	}
	lines := []string{fmt.Sprintf("type %s struct", spec.Name)}
	for _, field := range record.Fields.List {
		rest, names := types.ExprString(field.Type), field.Names
		if field.Tag != nil {
			rest += " " + field.Tag.Value
		}
		if names == nil {
			names = []*ast.Ident{ast.NewIdent("(embedded)")}
		}
		for _, name := range names {
			lines = append(lines, fmt.Sprintf("field %s.%s %s", spec.Name, name, rest))
		}
	}
	return lines
}

func TestFlags(t *testing.T) {
	help := func(command ...string) string {
		var out strings.Builder
		program := cli.Program{Stdout: &out, Stderr: &out, Getenv: func(string) string { return "" }}
		program.Run(t.Context(), append(command, "--help"))
		return out.String()
	}
	var public []string
	noteFlags := func(command, text string) {
		for _, found := range regexp.MustCompile(`(?m)^ {2,6}((?:-\w, )?--[\w-]+)`).FindAllStringSubmatch(text, -1) {
			public = append(public, command+": "+found[1])
		}
	}
	noteFlags("schoolrun", help())
	for _, found := range regexp.MustCompile(`(?m)^  (\w+)  +\S`).FindAllStringSubmatch(help(), -1) {
		noteFlags("schoolrun "+found[1], help(found[1]))
	}
	compare(t, "flags.txt", public)
}

func TestRequests(t *testing.T) {
	// A request that is known gets as far as reading its body.
	isKnown := func(request string) bool {
		reply, _ := new(solver.Session).Handle(request, []byte("{"), nil)
		return !strings.Contains(string(reply.Body), "no request is named")
	}
	if isKnown("fly") {
		t.Fatal("an unknown request cannot be told from a known one")
	}
	for _, request := range listed(t, "requests.txt") {
		if !isKnown(request) {
			t.Errorf("promised, but gone: %s", request)
		}
	}
}
