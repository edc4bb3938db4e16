package solver

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/classic/registry"
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// Method is a published method that can take the default engine's place. docs/reference/methods.md describes each.
type Method struct {
	// Name is a value for [Options.Method].
	Name string `json:"name"`
	// Refusal names a rule in force that the method cannot honour. It is nil if the method applies.
	Refusal *model.Message `json:"refusal,omitempty"`
}

// methodTask is a task that published methods can work on. Its join follows crew.Options.Method,
// which it is given only if the name is listed and, for the lead, not refused.
type methodTask interface {
	methodNames() []string
	// methodRefusal gives nil if the method applies.
	methodRefusal(name string) *model.Message
}

// Methods lists the published methods for the session's job, and says which of them apply to its input.
func (s *Session) Methods() (methods []Method, err error) {
	defer guard(&err)
	work, err := s.forMethods().readyTask()
	if err != nil {
		return nil, err
	}
	if t, offers := work.(methodTask); offers {
		for _, name := range t.methodNames() {
			methods = append(methods, Method{name, t.methodRefusal(name)})
		}
	}
	return methods, nil
}

// forMethods gives the session that published methods work in. They look at cost alone, so that is
// the aim of school runs unless the user gave one.
func (s *Session) forMethods() *Session {
	t, isSchool := s.task().(*schoolTask)
	// A task with a fatal problem gets no further, and one without has its streets ready to share.
	if !edition.Full || !isSchool || errorIfFatal(t.problems()) != nil {
		return s
	}
	if _, given := s.config.Settings["aim"]; given || slices.ContainsFunc(s.inputs, func(in *input) bool { return in.parse().Sets("aim") }) {
		return s
	}
	if s.costAlone == nil {
		s.costAlone = s.With(map[string]string{"aim": model.AimCheapest})
	}
	return s.costAlone
}

// searchingBy gives the session that a search works in. The empty method is the default engine.
func (s *Session) searchingBy(method string) *Session {
	if method == "" {
		return s
	}
	return s.forMethods()
}

// vetMethod gives an error unless the task can be worked on by the method. The empty name is the default engine's.
func vetMethod(work task, name string) error {
	if name == "" {
		return nil
	}
	if !edition.Full {
		return refusal(edition.Needed, nil)
	}
	t, offers := work.(methodTask)
	if !offers {
		return refusal("method_none_for_job", nil)
	}
	name, options, hasOptions := strings.Cut(name, ":")
	if names := t.methodNames(); !slices.Contains(names, name) {
		return refusal("method_unknown", model.Values{"name": name, "names": strings.Join(names, ", ")})
	}
	if wrong := registry.VetOptions(name, options); hasOptions && wrong != nil {
		return refusal(wrong.Code, wrong.Values)
	}
	if reason := t.methodRefusal(name); reason != nil {
		return &Error{[]model.Problem{fatal("", "method_refused", model.Values{"name": name}), {Message: *reason, Fatal: true}}}
	}
	return nil
}

// enlist makes one member of a search. The published methods are sequential, so the lead alone works on one.
func enlist(work task, options crew.Options, earlier requests.Earlier) (crew.Member, func() *Result, error) {
	// Written so that NaN fails too.
	switch isCloseness := earlier.Closeness >= 0 && earlier.Closeness <= MostCloseness; {
	case !isCloseness:
		return nil, nil, refusal("bad_closeness", model.Values{"most": MostCloseness})
	case options.Method == "":
		return joinFrom(work, options, earlier)
	case earlier.From != nil || earlier.Near != nil || earlier.FromRounds != nil:
		return nil, nil, refusal("method_starts_afresh", nil)
	case options.Worker > 0:
		return crew.Idle{}, func() *Result { return nil }, nil
	}
	if err := vetMethod(work, options.Method); err != nil {
		return nil, nil, err
	}
	return joinFrom(work, options, earlier)
}

type methodsReply struct {
	Methods []Method `json:"methods"`
	// Aim is the one that methods plan school runs with. Give it to the default engine too, to compare the two.
	Aim string `json:"aim,omitempty"`
}

type methodsRequest struct {
	// All adds the study's own variants of Santos's methods. Without it the list is the one that programs were first given.
	All bool `json:"all,omitempty"`
}

func (s *Session) methods(request methodsRequest, _ []byte) (methodsReply, error) {
	methods, err := s.Methods()
	methods = slices.DeleteFunc(methods, func(m Method) bool {
		return !request.All && slices.Contains([]string{"brkga-plain", "benders-1", "benders-2"}, m.Name)
	})
	reply := methodsReply{Methods: lists.OrEmpty(methods)}
	if t, isSchool := s.forMethods().task().(*schoolTask); isSchool {
		reply.Aim = t.district.Rules.Aim
	}
	return reply, err
}
