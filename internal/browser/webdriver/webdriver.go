// Package webdriver drives Firefox and WebKitGTK for the tests and the benchmarks. Both take the
// commands of W3C WebDriver, each over its own transport. Only the few that we need are here.
package webdriver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"
)

// ErrNotFound says that a browser, or a program that it needs, is not installed.
var ErrNotFound = errors.New("not on PATH")

// patience only ends what has already failed. It is long for the sake of busy machines.
const patience = 3 * time.Minute

// Browser is a kind of browser that can be started.
type Browser struct {
	Name    string
	connect func(ctx context.Context, s *Session) error
}

// Browsers are those besides Chromium.
var Browsers = []Browser{{"Firefox", connectFirefox}, {"WebKit", connectWebKit}}

// Session is a running browser with one window.
type Session struct {
	// home holds all that the browser writes.
	home string
	// send gives the value of a command's reply.
	send     func(command, object) (json.RawMessage, error)
	cleanups []func()
}

type object = map[string]any

// command is one command, as Marionette names it and as HTTP does.
type command struct{ name, method, path string }

var (
	navigate = command{"Navigate", "POST", "/url"}
	refresh  = command{"Refresh", "POST", "/refresh"}
	execute  = command{"ExecuteScript", "POST", "/execute/sync"}
	act      = command{"PerformActions", "POST", "/actions"}
	resize   = command{"SetWindowRect", "POST", "/window/rect"}
)

func capabilities() object {
	return object{"timeouts": object{"script": patience.Milliseconds(), "pageLoad": patience.Milliseconds()}}
}

// Start opens the browser with an empty profile, in English. It ends with the context, or on Close.
func (b Browser) Start(ctx context.Context) (*Session, error) {
	home, err := os.MkdirTemp("", "schoolrun-browser-")
	if err != nil {
		return nil, err
	}
	s := &Session{home: home}
	s.onClose(func() { _ = os.RemoveAll(home) })
	if err = b.connect(ctx, s); err == nil {
		err = s.Resize(1280, 880)
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("starting %s: %w", b.Name, err)
	}
	return s, nil
}

// Close ends the browser and removes its profile.
func (s *Session) Close() {
	for _, cleanup := range slices.Backward(s.cleanups) {
		cleanup()
	}
}

func (s *Session) onClose(cleanup func()) { s.cleanups = append(s.cleanups, cleanup) }

// do sends a command, and decodes its value into result unless that is nil.
func (s *Session) do(c command, parameters object, result any) error {
	value, err := s.send(c, parameters)
	if err != nil {
		return fmt.Errorf("%s: %w", c.name, err)
	}
	if result == nil {
		return nil
	}
	return json.Unmarshal(value, result)
}

// Navigate opens an address, and waits until it has loaded.
func (s *Session) Navigate(url string) error { return s.do(navigate, object{"url": url}, nil) }

// Reload reloads the page, and waits until it has loaded.
func (s *Session) Reload() error { return s.do(refresh, object{}, nil) }

// Evaluate decodes the value of a JavaScript expression into result, which may be nil. It waits for a promise.
func (s *Session) Evaluate(expression string, result any) error {
	return s.do(execute, object{"script": "return " + expression, "args": []any{}}, result)
}

// Resize sets the size of the window, with its toolbars.
func (s *Session) Resize(widthPx, heightPx int) error {
	return s.do(resize, object{"width": widthPx, "height": heightPx}, nil)
}

// MoveMouse takes the pointer to a point of the page.
func (s *Session) MoveMouse(x, y float64) error {
	return s.mouse(object{"type": "pointerMove", "x": int(x), "y": int(y)})
}

// PressMouse holds the left button down.
func (s *Session) PressMouse() error { return s.mouse(object{"type": "pointerDown", "button": 0}) }

// ReleaseMouse lets the left button go.
func (s *Session) ReleaseMouse() error { return s.mouse(object{"type": "pointerUp", "button": 0}) }

func (s *Session) mouse(action object) error {
	return s.do(act, object{"actions": []object{{"type": "pointer", "id": "mouse", "actions": []object{action}}}}, nil)
}

// Type presses each key in turn. WebDriver gives keys such as End a character of their own.
func (s *Session) Type(keys string) error {
	var actions []object
	for _, key := range keys {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	return s.do(act, object{"actions": []object{{"type": "key", "id": "keyboard", "actions": actions}}}, nil)
}

// failure is how both transports report an error.
type failure struct {
	Kind    string `json:"error"`
	Message string `json:"message"`
}

func (f *failure) Error() string { return f.Kind + ": " + f.Message }
