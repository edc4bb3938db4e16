package intake

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/model"
)

// mostAlike is how many problems of one kind are listed for a file. The rest are counted.
const mostAlike = 20

type problemKind struct{ file, code string }

// problemList gathers problems, so that a mistake repeated in every feature stays readable.
type problemList struct {
	kept   []model.Problem
	counts map[problemKind]int
}

func message(code string, values model.Values) model.Message {
	return model.Message{Code: code, Values: values}
}

func (l *problemList) warn(at model.Source, m model.Message) {
	l.add(model.Problem{Source: at, Message: m})
}

func (l *problemList) fail(at model.Source, m model.Message) {
	l.add(model.Problem{Source: at, Message: m, Fatal: true})
}

func (l *problemList) add(p model.Problem) {
	if l.counts == nil {
		l.counts = map[problemKind]int{}
	}
	kind := problemKind{p.File, p.Code}
	l.counts[kind]++
	if l.counts[kind] <= mostAlike || p.Fatal && !l.hasFatal() {
		l.kept = append(l.kept, p)
	}
}

func (l *problemList) merge(other *problemList) {
	for _, p := range other.list() {
		l.add(p)
	}
}

// without gives a copy that says nothing of the given features or rows.
func (l *problemList) without(sources map[model.Source]bool) problemList {
	rest := problemList{counts: maps.Clone(l.counts)}
	for _, p := range l.kept {
		if kind := (problemKind{p.File, p.Code}); !sources[p.Source] || l.counts[kind] > mostAlike {
			rest.kept = append(rest.kept, p)
		} else {
			rest.counts[kind]--
		}
	}
	return rest
}

func (l *problemList) hasFatal() bool {
	return slices.ContainsFunc(l.kept, func(p model.Problem) bool { return p.Fatal })
}

// list gives the problems, each long series followed by the number left out.
func (l *problemList) list() []model.Problem {
	var all []model.Problem
	seen := map[problemKind]int{}
	for _, p := range l.kept {
		all = append(all, p)
		kind := problemKind{p.File, p.Code}
		seen[kind]++
		if more := l.counts[kind] - mostAlike; more > 0 && seen[kind] == mostAlike {
			m := message("more_problems_alike", model.Values{"count": more})
			all = append(all, model.Problem{Source: model.Source{File: p.File}, Message: m, Fatal: p.Fatal})
		}
	}
	return all
}

// Abridge cuts long series of like problems short, as is done with those in the files.
func Abridge(problems []model.Problem) []model.Problem {
	var l problemList
	for _, p := range problems {
		l.add(p)
	}
	return l.list()
}

// named gives a copy of the message that says which place it is about.
func named(id string, m *model.Message) model.Message {
	values := model.Values{"id": excerpt(id)}
	maps.Copy(values, m.Values)
	// Messages about a bad value also serve settings, so they have no place for an id.
	if property, found := values["name"].(string); found {
		values["name"] = excerpt(id) + ": " + property
	}
	return message(m.Code, values)
}

// excerpt shortens a user's text for a message.
func excerpt(text string) string {
	const mostRunes = 60
	runes := 0
	for i := range text {
		if runes++; runes > mostRunes {
			return text[:i] + "…"
		}
	}
	return text
}
