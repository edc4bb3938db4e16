package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"example.com/schoolrun/internal/site"
	"example.com/schoolrun/solver/model"
)

const defaultAddress = "127.0.0.1:8080"

func (p *Program) serveCommand() *cobra.Command {
	var address string
	var noOpen bool
	command := &cobra.Command{
		Use:   "serve",
		Short: p.text("help_serve", nil),
		Args:  p.takes(0, 0),
		RunE: func(command *cobra.Command, _ []string) error {
			if _, _, err := net.SplitHostPort(address); err != nil {
				return p.misuse("cli_bad_address", model.Values{"address": address})
			}
			listener, err := listen(address, !command.Flags().Changed("addr"))
			if err != nil {
				return failure("", "cli_cannot_listen", model.Values{"address": address, "detail": err.Error()})
			}
			defer listener.Close()
			return p.serve(command.Context(), listener, !noOpen)
		},
	}
	command.Flags().StringVar(&address, "addr", defaultAddress, p.text("help_addr", nil))
	command.Flags().BoolVar(&noOpen, "no-open", false, p.text("help_no_open", nil))
	return command
}

// listen takes the address or, if it is busy and any port will do, a free port of the same host.
func listen(address string, anyPort bool) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil && anyPort {
		host, _, _ := net.SplitHostPort(address)
		return net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	return listener, err
}

func (p *Program) serve(ctx context.Context, listener net.Listener, open bool) error {
	ctx, cancel := context.WithCancel(ctx)
	// Waiting for the compiler to be stopped lets its temporary folder be removed.
	var compiling sync.WaitGroup
	defer compiling.Wait()
	defer cancel()
	begun, err := p.Site(ctx, func() { p.say("cli_compiling", nil) })
	if ctx.Err() != nil {
		return nil
	} else if err != nil {
		why := siteTrouble(err)
		return failure("", why.Code, why.Values)
	}

	bound := *listener.Addr().(*net.TCPAddr)
	if !bound.IP.IsLoopback() {
		p.say("cli_warning", model.Values{"text": p.text("cli_not_loopback", nil)})
	}
	if bound.IP.IsUnspecified() {
		bound.IP = net.IPv4(127, 0, 0, 1)
	}
	url := fmt.Sprintf("http://%s/", &bound)
	fmt.Fprintln(p.Stdout, url)
	p.say("cli_serving", nil)
	if open {
		go openBrowser(url)
	}

	compiling.Go(func() {
		if _, err := begun.Finish(); err != nil && ctx.Err() == nil {
			why := siteTrouble(err)
			p.say("cli_warning", model.Values{"text": p.text(why.Code, why.Values)})
		}
	})

	server := &http.Server{Handler: begun.Handler(), ReadHeaderTimeout: 10 * time.Second}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return failure("", "cli_cannot_listen", model.Values{"address": bound.String(), "detail": err.Error()})
	}
	return nil
}

func siteTrouble(err error) model.Message {
	if errors.Is(err, site.ErrNoGo) {
		return model.Message{Code: "cli_no_go"}
	}
	return model.Message{Code: "cli_site_failed", Values: model.Values{"detail": err.Error()}}
}

// openBrowser fails quietly on a machine with no desktop, where the printed address serves.
func openBrowser(url string) {
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	_ = browser.OpenURL(url)
}
