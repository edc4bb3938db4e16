package webdriver

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"regexp"
	"strings"
)

// connectWebKit starts WebKitGTK's driver, which starts its MiniBrowser. That has no services of its own to
// call, and no headless mode, so it gets a screen of its own.
func connectWebKit(ctx context.Context, s *Session) error {
	path, err := find("WebKitWebDriver")
	if err != nil {
		return err
	}
	display, err := s.startScreen(ctx)
	if err != nil {
		return err
	}
	address, err := freeAddress(ctx)
	if err != nil {
		return err
	}
	environment := []string{
		"DISPLAY=:" + display, "NO_AT_BRIDGE=1", "GSETTINGS_BACKEND=memory", "GIO_USE_PROXY_RESOLVER=dummy",
		// The screen has no graphics card, and imitating one takes more time than the page does.
		"WEBKIT_DISABLE_COMPOSITING_MODE=1",
	}
	for _, variable := range os.Environ() {
		// These are JavaScriptCore's options, with which one can measure each of its compilers.
		if strings.HasPrefix(variable, "JSC_") {
			environment = append(environment, variable)
		}
	}
	driver, err := s.run(ctx, environment, path, "--host=127.0.0.1", fmt.Sprint("--port=", address.Port))
	if err != nil {
		return err
	}
	base := "http://" + address.String()
	s.send = func(c command, parameters object) (json.RawMessage, error) {
		return request(ctx, c.method, base+c.path, parameters)
	}
	if err := driver.await(func() bool { return s.do(command{"Status", "GET", "/status"}, nil, nil) == nil }); err != nil {
		return err
	}
	var session struct{ SessionID string }
	wanted := object{"capabilities": object{"alwaysMatch": capabilities()}}
	if err := s.do(command{"NewSession", "POST", "/session"}, wanted, &session); err != nil {
		return fmt.Errorf("%w: %s", err, driver.printed())
	}
	base += "/session/" + session.SessionID
	return nil
}

// startScreen gives the number of a new X display, which Xvfb chooses and prints on a line of its own.
func (s *Session) startScreen(ctx context.Context) (display string, err error) {
	path, err := find("Xvfb")
	if err != nil {
		return "", err
	}
	screen, err := s.run(ctx, nil, path, "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp")
	if err != nil {
		return "", err
	}
	number := regexp.MustCompile(`(?m)^\d+$`)
	err = screen.await(func() bool {
		display = number.FindString(screen.printed())
		return display != ""
	})
	return display, err
}

// freeAddress is needed because the driver cannot choose a port and say which.
func freeAddress(ctx context.Context) (*net.TCPAddr, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	return listener.Addr().(*net.TCPAddr), listener.Close()
}

func request(ctx context.Context, method, url string, parameters object) (json.RawMessage, error) {
	var body bytes.Buffer
	if method == http.MethodPost {
		if err := json.NewEncoder(&body).Encode(parameters); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, 2*patience)
	defer cancel()
	asked, err := http.NewRequestWithContext(ctx, method, url, &body)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(asked)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	var reply struct{ Value json.RawMessage }
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s: %s", response.Status, reply.Value)
	}
	return reply.Value, nil
}
