package main

import (
	"context"
	"crypto/subtle"
	"errors"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"net/netip"
	"os"
	"os/signal"
	"path"
	"strings"
	"sync/atomic"
	"syscall"
)

// serve runs the server until it is interrupted.
func serve(first *config) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)

	address := netip.AddrPortFrom(first.Listen.Addr, uint16(first.Listen.Port))
	listener, err := net.Listen("tcp", address.String())
	if err != nil {
		return err
	}
	fmt.Printf("serving %s on http://%s\n", first.Root, listener.Addr())

	var current atomic.Pointer[config]
	current.Store(first)
	handler := func(w http.ResponseWriter, r *http.Request) { current.Load().ServeHTTP(w, r) }
	server := &http.Server{Handler: http.HandlerFunc(handler), ReadTimeout: first.Listen.Timeout}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	for {
		select {
		case err := <-failed:
			return err
		case <-hangups:
			if next, err := reload(first); err != nil {
				log.Print("keeping the old settings: ", err)
			} else {
				current.Store(next)
				log.Print("reloaded")
			}
		case <-ctx.Done():
			stop() // a second interrupt does not wait for downloads
			return server.Shutdown(context.Background())
		}
	}
}

func reload(first *config) (*config, error) {
	for _, name := range first.Config {
		if info, err := os.Stat(name); name == "-" || err == nil && !info.Mode().IsRegular() {
			return nil, fmt.Errorf("%s cannot be read a second time", name)
		}
	}
	next, _, err := load(flag.ContinueOnError)
	switch {
	case err != nil:
		return nil, errors.New("the new ones are wrong") // Parse has said how
	case next.Listen != first.Listen:
		return nil, errors.New("a change to listen needs a restart")
	}
	return next, nil
}

func (c *config) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for name, value := range c.Header {
		w.Header().Set(name, value)
	}
	m := mount{Dir: c.Root, Access: "token"}
	for _, other := range c.Mounts { // the longest path wins
		if strings.HasPrefix(path.Clean(r.URL.Path)+"/", other.Path+"/") && len(other.Path) >= len(m.Path) {
			m = other
		}
	}
	switch {
	case m.Access == "token" && !c.authorizes(r):
		w.Header().Set("WWW-Authenticate", "Bearer")
		http.Error(w, "a bearer token is needed", http.StatusUnauthorized)
	case strings.Contains(r.URL.Path, "/."): // such as the .env that holds the token
		http.NotFound(w, r)
	default:
		http.StripPrefix(m.Path, http.FileServer(http.Dir(m.Dir))).ServeHTTP(w, r)
	}
}

// authorizes reports whether a request carries the token, if there is one.
func (c *config) authorizes(r *http.Request) bool {
	if c.Token == nil {
		return true
	}
	got := r.Header.Get("Authorization")
	return subtle.ConstantTimeCompare([]byte(got), []byte("Bearer "+*c.Token)) == 1
}
