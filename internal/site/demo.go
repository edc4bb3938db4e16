package site

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"example.com/schoolrun/solver"
)

// DemoName is the file with the demo town and its first plan, which the page shows while the solver starts.
const DemoName = "demo.txt"

// addDemo asks the solver what the page would, and keeps the replies for web/engine/demo.ts.
func (b bundler) addDemo() (err error) {
	var session solver.Session
	ask := func(request, body string, into any) (reply solver.Reply) {
		if err == nil {
			reply, err = session.Handle(request, []byte(body), nil)
		}
		if err == nil && into != nil {
			err = json.Unmarshal(reply.Body, into)
		}
		return reply
	}
	var files []map[string]string
	for _, file := range solver.Demo() {
		session.Add(file)
		files = append(files, map[string]string{"name": file.Name, "text": string(file.Data)})
	}
	var header struct{ Vertices int }
	inspection, streets := ask("inspect", `{"places": true}`, nil), ask("streets", "", &header)
	// A budget in iterations makes the plan the same in every build.
	ask("start", `{"iterations": 1000, "seed": 1, "live": true}`, nil)
	var status struct{ Fresh, Done bool }
	for err == nil && !status.Fresh && !status.Done {
		ask("step", "", &status)
	}
	result := ask("result", "", nil)
	if err != nil {
		return fmt.Errorf("planning the demo: %w", err)
	}
	vertices := make([][2]float64, header.Vertices)
	taken, err := binary.Decode(streets.Attachment, binary.LittleEndian, vertices)
	if err != nil {
		return err
	}
	// The stamp comes last, where the service worker looks for it.
	text, err := json.Marshal(map[string]any{
		"files": files, "inspection": json.RawMessage(inspection.Body), "result": json.RawMessage(result.Body),
		"streets": map[string]any{"header": json.RawMessage(streets.Body), "vertices": vertices, "otherArrays": streets.Attachment[taken:]},
		"version": b.version,
	})
	b.files[DemoName] = abridgePoints(text)
	return err
}

var pointPattern = regexp.MustCompile(`\[(-?\d{1,3}\.\d{1,6}),(-?\d{1,3}\.\d{1,6})\]`)

// abridgePoints makes a text compress to a quarter, as routes and walks repeat the streets' points.
// A new point becomes "<x,y>", the millionths from the point before. One that has been met becomes
// "<n>", how far on it is among them from the point before. Go's JSON has no "<" of its own.
func abridgePoints(text []byte) []byte {
	type point struct{ x, y int }
	millionths := func(digits []byte) int {
		degrees, _ := strconv.ParseFloat(string(digits), 64)
		return int(math.Round(degrees * 1e6))
	}
	indexOf := map[point]int{}
	var last point
	return pointPattern.ReplaceAllFunc(text, func(written []byte) []byte {
		parts, before := pointPattern.FindSubmatch(written), last
		last = point{millionths(parts[1]), millionths(parts[2])}
		if index, isMet := indexOf[last]; isMet {
			return fmt.Appendf(nil, "<%d>", index-indexOf[before])
		}
		indexOf[last] = len(indexOf)
		return fmt.Appendf(nil, "<%d,%d>", last.x-before.x, last.y-before.y)
	})
}
