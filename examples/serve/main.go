// Serve is a static file server that takes its settings from flags, SERVE_
// variables and a config file. --print-config shows where each one came from.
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
	"strings"
	"text/tabwriter"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

type config struct {
	Root        string            `arg:"" default:"." env:"SERVE_ROOT" usage:"directory to serve"`
	Config      string            `short:"c" placeholder:"FILE" usage:"JSON, YAML, TOML or .env file of settings"`
	PrintConfig bool              `env:"-" usage:"show each setting with its origin, and exit"`
	Token       *string           `flag:",secret" usage:"bearer token that requests must carry"`
	Header      map[string]string `sep:"none" usage:"header to add to each response"`
	Listen      struct {
		Addr    netip.Addr    `default:"127.0.0.1" usage:"address to listen on"`
		Port    int           `short:"p" default:"8080" min:"0" max:"65535" usage:"port; 0 picks a free one"`
		Timeout time.Duration `default:"30s" min:"1s" max:"1h" usage:"time allowed for sending a request"`
	} `group:"Listening"`
}

func (*config) Help() string { return "Serve a directory over HTTP, without its dot files." }

func (c *config) Validate() error {
	switch info, err := os.Stat(c.Root); {
	case err != nil:
		return err
	case !info.IsDir():
		return fmt.Errorf("%s is not a directory", c.Root)
	case c.Token != nil && *c.Token == "":
		return errors.New("the token is empty")
	case c.Token == nil && !c.Listen.Addr.IsLoopback():
		return fmt.Errorf("%s can be reached from other machines, so --token is needed", c.Listen.Addr)
	}
	return nil
}

func main() {
	log.SetFlags(0)
	var c config
	b := flagbind.MustBind(flag.CommandLine, &c, flagbind.EnvPrefix("SERVE"), configfile.Flag("config"))
	b.Parse(os.Args[1:])
	if c.PrintConfig {
		w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		for _, s := range b.Settings() {
			fmt.Fprintf(w, "%s\t%q\t%s\n", s.Name, s.Value, s.Origin)
		}
		w.Flush()
	} else if err := c.serve(); err != nil {
		log.Fatal("serve: ", err)
	}
}

// serve runs the server until it is interrupted.
func (c *config) serve() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	listener, err := net.Listen("tcp", netip.AddrPortFrom(c.Listen.Addr, uint16(c.Listen.Port)).String())
	if err != nil {
		return err
	}
	fmt.Printf("serving %s on http://%s\n", c.Root, listener.Addr())
	server := &http.Server{Handler: c, ReadTimeout: c.Listen.Timeout}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		stop() // a second interrupt does not wait for downloads
		return server.Shutdown(context.Background())
	}
}

func (c *config) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for name, value := range c.Header {
		w.Header().Set(name, value)
	}
	switch {
	case c.Token != nil && subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+*c.Token)) != 1:
		w.Header().Set("WWW-Authenticate", "Bearer")
		http.Error(w, "a bearer token is needed", http.StatusUnauthorized)
	case strings.Contains(r.URL.Path, "/."): // such as the .env that holds the token
		http.NotFound(w, r)
	default:
		http.FileServer(http.Dir(c.Root)).ServeHTTP(w, r)
	}
}
