package flagbind_test

import (
	"testing"

	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestExpandListsTheCommandsBelow(t *testing.T) {
	type leaf struct{}
	f := Bind(t, &struct {
		Remote *struct {
			List   *leaf `cmd:",default" usage:"list them"`
			Remove *leaf `cmd:"" aliases:"rm" usage:"drop one" group:"Dangerous"`
			Debug  *leaf `cmd:",hidden"`
			URLs   *leaf `cmd:"urls,topic"`
			Key    *struct {
				Name string `arg:""`
				Set  *leaf  `cmd:"" usage:"set a key"`
			} `cmd:",expand" usage:"manage keys"`
			Tag *struct {
				Add *leaf `cmd:""`
			} `cmd:""`
		} `cmd:",expand" usage:"manage remotes"`
		Secret *struct {
			Show *leaf `cmd:""`
		} `cmd:",expand,hidden"`
		Log *leaf `cmd:",expand" usage:"show history"`
	}{})

	Contains(t, f.Usage(), `
Commands:
  remote                  manage remotes
  remote list             list them (default for remote)
  remote remove           drop one
  remote key              manage keys
  remote key <name> set   set a key
  remote tag
  log                     show history

Flags:`)

	_ = f.ParseLine("help remote")
	Contains(t, f.Out.String(), "  list             list them (default)\n", "  key <name> set   set a key\n")
	Equal(t, f.Describe().Commands[0].Commands[0].Label(), "list")
}
