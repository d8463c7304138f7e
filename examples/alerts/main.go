// Alerts keeps its own decoder for its config file, and gets flags, variables and checks on top.
//
//	go run ./examples/alerts --config examples/alerts/alerts.json --level warn
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

type config struct {
	Config string `flag:",path=file,nofile" json:"-" usage:"file of settings"`
	Level  string `json:"level" enum:"info,warn" default:"info" usage:"the least that is worth an alert"`

	// These have methods for the decoder, so they get no flags.
	Every     seconds    `json:"every"`
	Receivers []receiver `json:"receivers"`
}

// seconds is a duration that a file gives as a number.
type seconds time.Duration

func (s *seconds) UnmarshalJSON(data []byte) error {
	var n float64
	err := json.Unmarshal(data, &n)
	*s = seconds(n * float64(time.Second))
	return err
}

// A receiver is one of several kinds, as its type says.
type receiver struct{ fmt.Stringer }

type mail struct{ To string }
type webhook struct{ URL string }

func (m *mail) String() string    { return "mail to " + m.To }
func (w *webhook) String() string { return "post to " + w.URL }

func (r *receiver) UnmarshalJSON(data []byte) error {
	var kind struct{ Type string }
	if err := json.Unmarshal(data, &kind); err != nil {
		return err
	}
	switch kind.Type {
	case "mail":
		r.Stringer = new(mail)
	case "webhook":
		r.Stringer = new(webhook)
	default:
		return fmt.Errorf("unknown type of receiver %q: want mail or webhook", kind.Type)
	}
	return json.Unmarshal(data, r.Stringer)
}

func main() {
	c := config{Every: seconds(time.Minute)}
	b := flagbind.MustBind(flag.CommandLine, &c,
		flagbind.EnvPrefix("ALERTS"),
		configfile.Read(configfile.Files{Flag: "config", Unmarshal: json.Unmarshal}))
	b.Parse(os.Args[1:])

	fmt.Printf("every %v, from level %s (%v):\n", time.Duration(c.Every), c.Level, b.Origin(&c.Level))
	for _, r := range c.Receivers {
		fmt.Println(" ", r)
	}
}
