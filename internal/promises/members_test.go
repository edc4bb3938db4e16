package promises

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
)

// member is a place in a request's reply, such as ".plan.runs[].id", and a JSON type that was seen there.
type member struct{ request, path, kind string }

type members map[member]bool

// visit calls see for a JSON value and all within it. The keys of a message's values go with its
// wording, and those of drives are data.
func visit(path string, value any, see func(path string, value any)) {
	see(path, value)
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			visit(path+"[]", item, see)
		}
	case map[string]any:
		if _, isMessage := value["code"]; isMessage {
			value = maps.Clone(value)
			delete(value, "values")
		}
		for name, inner := range value {
			if !strings.HasSuffix(path, ".drives") && !strings.ContainsAny(name, ". :") {
				visit(path+"."+name, inner, see)
			}
		}
	}
}

func (m members) note(request string, reply map[string]any) {
	kinds := map[string]string{"<nil>": "null", "bool": "boolean", "float64": "number", "string": "string", "[]interface {}": "list"}
	visit("", reply, func(path string, value any) {
		kind, isKnown := kinds[fmt.Sprintf("%T", value)]
		if !isKnown {
			kind = "object"
		}
		m[member{request, path, kind}] = true
	})
}

// against lists what is gone since a recording, or has a type that it never had. A member need not
// be null where it once was.
func (m members) against(recorded members) (broken []string) {
	typed := map[member]bool{}
	for was := range recorded {
		if was.kind != "null" {
			if typed[member{was.request, was.path, ""}] = true; !m[was] {
				broken = append(broken, fmt.Sprintf("the reply to %s no longer has the %s %s", was.request, was.kind, was.path))
			}
		}
	}
	for is := range m {
		if typed[member{is.request, is.path, ""}] && !recorded[is] {
			broken = append(broken, fmt.Sprintf("the reply to %s now has %s as %s", is.request, is.path, is.kind))
		}
	}
	return slices.Sorted(slices.Values(broken))
}

// text has a line for each object: the request, the object's path, and its members as NAME:TYPE.
func (m members) text() []byte {
	objects := map[string][]string{}
	for one := range m {
		if dot := strings.LastIndex(one.path, "."); dot >= 0 {
			head := one.request + " " + one.path[:dot+1]
			objects[head] = append(objects[head], one.path[dot+1:]+":"+one.kind)
		}
	}
	var text []byte
	for _, head := range slices.Sorted(maps.Keys(objects)) {
		text = fmt.Appendln(text, head, strings.Join(slices.Sorted(slices.Values(objects[head])), " "))
	}
	return text
}

func parseMembers(text []byte) members {
	m := members{}
	for line := range strings.Lines(string(text)) {
		words := strings.Fields(line)
		for _, word := range words[2:] {
			name, kind, _ := strings.Cut(word, ":")
			m[member{words[0], words[1] + name, kind}] = true
		}
	}
	return m
}

// fieldsNotUnderstood tries each field of a body alone, with a value of the wrong type. A request
// refuses that only of a field that it reads.
func fieldsNotUnderstood(request string, body []byte) (paths []string) {
	var decoded any
	_ = json.Unmarshal(body, &decoded)
	tried := map[string]bool{"": true}
	visit("", decoded, func(path string, value any) {
		if tried[path] || value == nil {
			return
		}
		tried[path] = true
		probe := "true"
		if _, isBoolean := value.(bool); isBoolean {
			probe = "1"
		}
		for _, name := range slices.Backward(strings.Split(path, ".")[1:]) {
			depth := strings.Count(name, "[]")
			probe = fmt.Sprintf("{%q:%s%s%s}", strings.TrimRight(name, "[]"), strings.Repeat("[", depth), probe, strings.Repeat("]", depth))
		}
		if reply, _ := new(solver.Session).Handle(request, []byte(probe), nil); !bytes.Contains(reply.Body, []byte(`"bad_request"`)) {
			paths = append(paths, path)
		}
	})
	return paths
}

func TestBrokenPromisesAreSeen(t *testing.T) {
	today := members{}
	today.note("r", map[string]any{"new": 1.0, "list": nil, "maybe": true, "runs": []any{map[string]any{"id": 7.0}}})
	got := today.against(parseMembers([]byte("r . gone:string list:list maybe:null runs:list runs[]:object\nr .runs[]. id:string\n")))
	want := []string{
		"the reply to r no longer has the list .list", "the reply to r no longer has the string .gone",
		"the reply to r no longer has the string .runs[].id", "the reply to r now has .list as null", "the reply to r now has .runs[].id as number",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if got := fieldsNotUnderstood("open_plan", []byte(`{"retime":true,"plan":{"runs":[{"id":"R","hue":"red"}]}}`)); !slices.Equal(got, []string{".plan.runs[].hue"}) {
		t.Errorf("not understood: %q", got)
	}
}
