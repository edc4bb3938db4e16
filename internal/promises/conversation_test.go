package promises

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
)

var record = flag.String("record", "", "record the conversations in this folder of testdata/releases from the present code")

// TestConversations replays what programs said to each release. testdata/releases/README.md explains the files.
func TestConversations(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/releases/*/*.talk")
	if len(scripts) == 0 {
		t.Fatal("no conversations")
	}
	for _, script := range scripts {
		release := filepath.Base(filepath.Dir(script))
		t.Run(release+"/"+filepath.Base(script), func(t *testing.T) {
			c := conversation{t: t, folder: filepath.Dir(script), recording: release == *record, carried: map[string][]byte{}, members: members{}}
			c.hold(filepath.Base(script))
		})
	}
}

type conversation struct {
	t         *testing.T
	folder    string
	recording bool
	// crew has the sessions, and speaker is the one that is asked.
	crew    []*solver.Session
	speaker int
	carried map[string][]byte
	members members
	// reply is the latest, with the members "refused" and "attached" added.
	reply map[string]any
}

func (c *conversation) hold(script string) {
	c.crew = []*solver.Session{{}}
	lines := strings.Split(strings.ReplaceAll(string(c.read(script)), "\r", ""), "\n")
	for i, line := range lines {
		var failure string
		switch {
		case line == "" || line[0] == '#':
		case line[0] == ' ':
			lines[i], failure = c.expect(line)
		default:
			if c.say(line); c.reply["refused"] != nil && !strings.HasPrefix(lines[i+1], "  refused ") {
				c.t.Fatalf("%s:%d: refused: %v", script, i+1, c.reply["problems"])
			}
		}
		if failure != "" {
			c.t.Errorf("%s:%d: %.300s", script, i+1, failure)
		}
	}
	list := strings.TrimSuffix(script, ".talk") + ".members"
	if c.recording {
		c.write(script, []byte(strings.Join(lines, "\n")))
		c.write(list, c.members.text())
	}
	for _, broken := range c.members.against(parseMembers(c.read(list))) {
		c.t.Error(broken)
	}
}

var (
	requestLine = regexp.MustCompile(`^(\w+)(?: (\{.*\}))?(?: < (\S+))?(?: until (\w+))?$`)
	reference   = regexp.MustCompile(`@[\w.-]+`)
)

func (c *conversation) say(line string) {
	parts := requestLine.FindStringSubmatch(line)
	if parts == nil {
		c.t.Fatalf("not a request: %s", line)
	}
	request, until := parts[1], parts[4]
	body := reference.ReplaceAllFunc([]byte(parts[2]), func(name []byte) []byte { return c.read(string(name[1:])) })
	var attachment []byte
	if parts[3] != "" {
		attachment = c.read(parts[3])
	}
	c.reply = nil
	switch request {
	case "new_session":
		c.crew, c.speaker = []*solver.Session{{}}, 0
		return
	case "next_worker":
		if c.speaker++; c.speaker == len(c.crew) {
			c.crew = append(c.crew, &solver.Session{})
		}
		return
	case "first_worker":
		c.speaker = 0
		return
	}
	for _, field := range fieldsNotUnderstood(request, body) {
		c.t.Errorf("%s no longer understands %s", request, field)
	}
	for waiting := true; waiting; {
		if request == "step" && until != "" {
			c.stepCrew()
		} else {
			c.ask(c.crew[c.speaker], request, body, attachment)
		}
		waiting = until != "" && c.reply["refused"] == nil && (c.reply[until] == nil || c.reply[until] == false)
	}
}

// stepCrew steps each worker once, the lead last, and carries their news.
func (c *conversation) stepCrew() {
	for _, worker := range slices.Backward(c.crew) {
		news := c.ask(worker, "step", nil, nil)
		stepped := c.reply
		for _, other := range c.crew {
			if other != worker && len(news) > 0 {
				c.ask(other, "news", nil, news)
			}
		}
		c.reply = stepped
	}
}

func (c *conversation) ask(session *solver.Session, request string, body, attachment []byte) []byte {
	reply, err := session.Handle(request, body, attachment)
	c.reply = nil
	if err := json.Unmarshal(reply.Body, &c.reply); err != nil {
		c.t.Fatalf("%s: %v", request, err)
	}
	c.members.note(request, c.reply)
	if c.reply["attached"] = string(reply.Attachment); err != nil {
		for _, problem := range valuesAt(c.reply, "problems") {
			if problem := problem.(map[string]any); problem["fatal"] == true {
				c.reply["refused"] = cmp.Or(c.reply["refused"], problem["code"])
			}
		}
	}
	return reply.Attachment
}

// expect follows an indented line, and gives the line as it is to be recorded.
func (c *conversation) expect(line string) (recorded, failure string) {
	words := append(strings.SplitN(strings.TrimSpace(line), " ", 3), "")
	path, verb, operand := words[0], words[1], words[2]
	values := valuesAt(c.reply, path)
	got := encode(values)
	switch verb {
	case "=":
		if c.recording {
			return strings.TrimRight("  "+path+" = "+got, " "), ""
		}
		if got != operand {
			failure = path + " was " + operand + ", and is " + got
		}
	case "has":
		if path == "attached" {
			got = c.reply[path].(string)
		}
		if !strings.Contains(got, operand) {
			failure = path + " lacks " + operand + ": " + got
		}
	case "keep", "carry":
		if len(values) == 0 {
			c.t.Fatalf("the reply has no %s", path)
		}
		data := []byte(encode(values[:1]))
		if path == "attached" {
			data = []byte(values[0].(string))
		}
		if verb == "carry" {
			c.carried[operand] = data
		} else if c.recording {
			c.write(operand, data)
		}
	default:
		failure = "not an expectation: " + line
	}
	return line, failure
}

// valuesAt follows a path such as "plan.runs.id" through objects, and through every item of a list.
func valuesAt(value any, path string) (values []any) {
	if list, isList := value.([]any); isList {
		for _, item := range list {
			values = append(values, valuesAt(item, path)...)
		}
		return values
	}
	if path == "" {
		return []any{value}
	}
	name, rest, _ := strings.Cut(path, ".")
	object, _ := value.(map[string]any)
	if member, has := object[name]; has {
		return valuesAt(member, rest)
	}
	return nil
}

func encode(values []any) string {
	data, _ := json.Marshal(append([]any{}, values...))
	return string(data[1 : len(data)-1])
}

func (c *conversation) read(name string) []byte {
	if data, isCarried := c.carried[name]; isCarried {
		return bytes.Clone(data)
	}
	data, err := os.ReadFile(filepath.Join(c.folder, name))
	if err != nil {
		c.t.Fatal(err)
	}
	return data
}

func (c *conversation) write(name string, data []byte) {
	if err := os.WriteFile(filepath.Join(c.folder, name), data, 0o600); err != nil {
		c.t.Fatal(err)
	}
}
