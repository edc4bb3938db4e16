package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// translator declares each Go type that it meets.
type translator struct {
	*source
	named        map[string]*types.TypeName
	declarations map[string]string
	err          error
}

// protocolOf finds the table's entries by their form: "name": requests.Handle(function).
func protocolOf(code *source) (string, error) {
	t := &translator{source: code, named: map[string]*types.TypeName{}, declarations: map[string]string{}}
	table := map[string]string{}
	for _, file := range code.files {
		for node := range ast.Preorder(file) {
			entry, isEntry := node.(*ast.KeyValueExpr)
			if !isEntry {
				continue
			}
			if call, isCall := entry.Value.(*ast.CallExpr); isCall && types.ExprString(call.Fun) == "requests.Handle" {
				handler, name := code.info.TypeOf(call.Args[0]).(*types.Signature), strings.Trim(types.ExprString(entry.Key), `"`)
				table[name] = fmt.Sprintf("  %s: { body: %s; reply: %s };\n", name, t.of(handler.Params().At(0).Type()), t.of(handler.Results().At(0).Type()))
			}
		}
	}
	return "\n/** Each request's body and reply. */\nexport interface Requests {\n" + inOrder(table) + "}\n" + inOrder(t.declarations), t.err
}

func inOrder(texts map[string]string) (joined string) {
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		joined += texts[name]
	}
	return joined
}

func (t *translator) of(goType types.Type) string {
	switch goType := types.Unalias(goType).(type) {
	case *types.Named:
		return t.declare(goType)
	case *types.Pointer:
		return t.of(goType.Elem())
	case *types.Slice:
		return t.of(goType.Elem()) + "[]"
	case *types.Array:
		return "[" + strings.Join(slices.Repeat([]string{t.of(goType.Elem())}, int(goType.Len())), ", ") + "]"
	case *types.Map:
		return "Record<string, " + t.of(goType.Elem()) + ">"
	case *types.Basic:
		if goType.Info()&types.IsNumeric != 0 {
			return "number"
		}
		return strings.Replace(goType.Name(), "bool", "boolean", 1)
	}
	return "unknown"
}

func (t *translator) declare(named *types.Named) string {
	if marshals, _, _ := types.LookupFieldOrMethod(named, false, nil, "MarshalText"); marshals != nil {
		return "string"
	}
	object := named.Obj()
	name, comment := strings.ToUpper(object.Name()[:1])+object.Name()[1:], t.above[object.Pos()]
	if comment != nil {
		if given, is := strings.CutPrefix(comment.List[len(comment.List)-1].Text, "//ts:name "); is {
			name = given
		}
	}
	if first := t.named[name]; first != nil {
		if first != object {
			t.err = errors.Join(t.err, fmt.Errorf("%s and %s are both %s: give one a //ts:name", first.Type(), named, name))
		}
		return name
	}
	t.named[name] = object
	text := "\n" + doc("", comment.Text(), map[string]string{object.Name(): name})
	if record, isStruct := named.Underlying().(*types.Struct); isStruct {
		t.declarations[name] = text + t.record(name, record)
	} else {
		t.declarations[name] = text + fmt.Sprintf("export type %s = %s;\n", name, t.union(named))
	}
	return name
}

// union gives the constants of a string type, the types behind an interface, or else the underlying type.
func (t *translator) union(named *types.Named) string {
	var members []string
	sealed, _ := named.Underlying().(*types.Interface)
	scope := named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		switch object := scope.Lookup(name).(type) {
		case *types.Const:
			if object.Type() == named && named.Underlying() == types.Typ[types.String] {
				members = append(members, object.Val().ExactString())
			}
		case *types.TypeName:
			if other, is := object.Type().(*types.Named); is && sealed != nil && other.NumMethods() > 0 && types.Implements(other, sealed) {
				members = append(members, t.of(other))
			}
		}
	}
	if members == nil {
		return t.of(named.Underlying())
	}
	return strings.Join(members, " | ")
}

var override = regexp.MustCompile(`^ts(\??)(?:: (.+))?\n$`)

func (t *translator) record(name string, record *types.Struct) string {
	keys := map[string]string{}
	for i := range record.NumFields() {
		if key, _, _ := strings.Cut(reflect.StructTag(record.Tag(i)).Get("json"), ","); key != "" && key != "-" {
			keys[record.Field(i).Name()] = "`" + key + "`"
		}
	}
	var bases []string
	var members string
	for i := range record.NumFields() {
		field, tag := record.Field(i), reflect.StructTag(record.Tag(i)).Get("json")
		if tag == "" && field.Embedded() {
			bases = append(bases, t.of(field.Type()))
		}
		if keys[field.Name()] == "" {
			continue
		}
		key, options, _ := strings.Cut(tag, ",")
		mark, typed := "", t.of(field.Type())
		if strings.HasPrefix(options, "omit") {
			mark = "?"
		} else if _, isPointer := field.Type().(*types.Pointer); isPointer {
			typed += " | null"
		}
		if given := override.FindStringSubmatch(t.beside[field.Pos()].Text()); given != nil {
			if mark = given[1]; given[2] != "" {
				typed = given[2]
			}
		}
		members += doc("  ", t.above[field.Pos()].Text(), keys) + fmt.Sprintf("  %s%s: %s;\n", key, mark, typed)
	}
	if bases != nil {
		name += " extends " + strings.Join(bases, ", ")
	} else if members == "" {
		return fmt.Sprintf("export type %s = Record<string, never>;\n", name)
	}
	return fmt.Sprintf("export interface %s {\n%s}\n", name, members)
}

var word = regexp.MustCompile(`\w+`)

// doc gives a comment with TypeScript's names in place of Go's.
func doc(indent, text string, names map[string]string) string {
	if text == "" {
		return ""
	}
	text = word.ReplaceAllStringFunc(strings.TrimSpace(text), func(word string) string { return cmp.Or(names[word], word) })
	return indent + "/** " + strings.ReplaceAll(text, "\n", "\n"+indent+" * ") + " */\n"
}
