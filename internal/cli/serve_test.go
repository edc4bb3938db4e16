package cli

import (
	"context"
	"io"
	"net"
	"strings"
	"testing"

	"example.com/schoolrun/internal/site"
)

func TestTheDefaultAddressIsLoopback(t *testing.T) {
	host, _, _ := net.SplitHostPort(new(Program).serveCommand().Flag("addr").DefValue)
	if !net.ParseIP(host).IsLoopback() {
		t.Errorf("the default host is %q", host)
	}
}

func TestABusyPort(t *testing.T) {
	busy, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer busy.Close()
	address := busy.Addr().String()

	expect(t, statusBadInput, address, "serve --no-open --addr "+address)

	other, err := listen(address, true)
	if err != nil {
		t.Fatal(err)
	}
	defer other.Close()
	if got := other.Addr().(*net.TCPAddr); !got.IP.IsLoopback() || got.String() == address {
		t.Errorf("with %s busy it took %s", address, got)
	}
}

func TestServingWithoutGoSaysWhatToDo(t *testing.T) {
	var stderr strings.Builder
	program := Program{
		Stdout: io.Discard, Stderr: &stderr, Getenv: func(string) string { return "" },
		Site: func(context.Context, func()) (*site.Site, error) { return nil, site.ErrNoGo },
	}
	status := program.Run(t.Context(), []string{"--no-open", "--addr", "127.0.0.1:0"})
	if status != statusBadInput || !strings.Contains(stderr.String(), "Install Go") {
		t.Errorf("status %d: %s", status, &stderr)
	}
}
