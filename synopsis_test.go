package flagbind_test

import (
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type remoteAdd struct {
	Kind string `flag:",required" short:"k" aliases:"type"`
	Push bool   `flag:",required" xor:"way"`
	Pull bool   `xor:"way"`
	Name string `arg:""`
	URL  string `arg:""`
}

func TestTheUsageLineShowsWhatMustBeGiven(t *testing.T) {
	for want, config := range map[string]any{
		"tool --kind string (--push | --pull) [flags] <name> <url>": &remoteAdd{},
		"tool -n int --color[=string] --[no-]cache [flags]": &struct {
			N     int    `flag:",required"`
			Color string `flag:",required" bare:"auto"`
			Cache bool   `flag:",required,negatable"`
		}{},
		"tool [flags]": &struct {
			Token  string `flag:",required,secret" env:"TOKEN"`
			Debug  string `flag:",required,hidden"`
			Preset string `flag:",required"`
			TLS    *struct {
				Cert string `flag:",required"`
			}
			Password string `flag:",required,secret" xor:"login"`
			Guest    bool   `xor:"login"`
			JSON     bool   `xor:"format"`
			YAML     bool   `xor:"format"`
		}{Preset: "there"},
		"tool --id int (--all | --tag string) [flags]": &struct {
			ID    int    `flag:",required" xor:"who"`
			UID   int    `deprecated:"use --id" xor:"who"`
			All   bool   `xor:"which,speed"`
			Tag   string `flag:",required" xor:"which"`
			Quick bool   `xor:"speed"`
		}{},
	} {
		Equal(t, Bind(t, config).Describe().Synopsis, want)
	}
}

func TestTheUsageLineHasOnlyTheCommandsOwnFlags(t *testing.T) {
	info := Bind(t, &struct {
		Repo string     `flag:",required"`
		Add  *remoteAdd `cmd:""`
	}{}).Describe()
	Equal(t, info.Synopsis, "tool --repo string [flags] <command>")
	Equal(t, info.Commands[0].Synopsis, "tool add --kind string (--push | --pull) [flags] <name> <url>")
}

func TestTheUsageLineKeepsAFlagWithItsValue(t *testing.T) {
	f := Bind(t, &remoteAdd{}, flagbind.Width(22))
	Contains(t, f.Usage(), "Usage: tool\n       --kind string\n       (--push |\n       --pull) [flags]\n")
}
