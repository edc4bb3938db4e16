package webdriver

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Marionette turns off updates, telemetry and the like by itself, but only once it has started. With
// no names to look up, Firefox can reach nothing but an address in figures, as the tests' servers have.
const firefoxPreferences = `
user_pref("marionette.port", 0);
user_pref("intl.accept_languages", "en-GB");
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("network.trr.mode", 5);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("dom.push.connection.enabled", false);
user_pref("browser.newtabpage.enabled", false);
user_pref("browser.newtab.preload", false);
user_pref("browser.startup.page", 0);
user_pref("dom.ipc.processPrelaunch.enabled", false);
`

// connectFirefox speaks Marionette, the protocol to which geckodriver would only translate.
func connectFirefox(ctx context.Context, s *Session) error {
	path, err := find("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(s.home, "user.js"), []byte(firefoxPreferences), 0o600); err != nil {
		return err
	}
	firefox, err := s.run(ctx, nil, path, "--headless", "--marionette", "--no-remote", "--profile", s.home)
	if err != nil {
		return err
	}
	var port []byte
	if err := firefox.await(func() bool {
		port, _ = os.ReadFile(filepath.Join(s.home, "MarionetteActivePort"))
		return len(port) > 0
	}); err != nil {
		return err
	}
	connection, err := new(net.Dialer).DialContext(ctx, "tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
	if err != nil {
		return err
	}
	s.onClose(func() { _ = connection.Close() })
	m := marionette{connection, bufio.NewReader(connection)}
	var greeting object
	if err := m.receive(&greeting); err != nil {
		return err
	}
	s.send = m.send
	return s.do(command{name: "NewSession"}, capabilities(), nil)
}

// marionette carries JSON, each message after its length and a colon.
type marionette struct {
	connection net.Conn
	replies    *bufio.Reader
}

func (m marionette) send(c command, parameters object) (json.RawMessage, error) {
	// One command is under way at a time, so all can have the same id.
	const isCommand, id = 0, 1
	message, err := json.Marshal([]any{isCommand, id, "WebDriver:" + c.name, parameters})
	if err != nil {
		return nil, err
	}
	if _, err := fmt.Fprintf(m.connection, "%d:%s", len(message), message); err != nil {
		return nil, err
	}
	var failed failure
	var result struct{ Value json.RawMessage }
	if err := m.receive(&[]any{nil, nil, &failed, &result}); err != nil {
		return nil, err
	}
	if failed.Kind != "" {
		return nil, &failed
	}
	return result.Value, nil
}

func (m marionette) receive(into any) error {
	if err := m.connection.SetReadDeadline(time.Now().Add(2 * patience)); err != nil {
		return err
	}
	var length int64
	if _, err := fmt.Fscanf(m.replies, "%d:", &length); err != nil {
		return err
	}
	message, err := io.ReadAll(io.LimitReader(m.replies, length))
	if err != nil {
		return err
	}
	return json.Unmarshal(message, into)
}
