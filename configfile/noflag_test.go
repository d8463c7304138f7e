package configfile_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/docgen"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type flagless struct {
	Token   string `flag:",noflag,secret,required" usage:"signs the tokens"`
	Version int    `flag:",noflag" env:"-" max:"2"`
	Audit   bool   `requires:"vault-url"`
	Guest   bool   `xor:"login"`
	Vault   struct {
		URL   string `xor:"login"`
		Debug bool
	} `flag:",noflag"`
	Sync *struct {
		Key string `flag:",noflag" env:"-"`
	} `cmd:",default"`
}

func bindFlagless(t *testing.T, config *flagless, file string, variables ...string) Fixture {
	path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", file)
	return Bind(t, config, flagbind.EnvPrefix("APP"), Environment(variables...), configfile.Search(path),
		flagbind.Version("1"), complete.Flag())
}

func TestANoflagFieldIsSetLikeAnyOther(t *testing.T) {
	var config flagless
	f := bindFlagless(t, &config, "{version: 2, vault: {url: u}, sync: {key: k}}", "APP_TOKEN=hunter2")
	f.MustParse(t, "--audit")
	Equal(t, fmt.Sprintln(config.Token, config.Version, config.Vault.URL, config.Sync.Key), "hunter2 2 u k\n")
	Contains(t, fmt.Sprint(f.Settings()), "{token ******** env APP_TOKEN}")
	Equal(t, f.Describe().Flags[0].NoFlag, true)

	dump, err := configfile.Dump(f.Binding, "yaml")
	Equal(t, err, nil)
	Contains(t, dump, "version: 2", `url: "u"`, `key: "k"`)
	sample, err := configfile.Sample(f.Describe(), "yaml")
	Equal(t, err, nil)
	Contains(t, sample, "signs the tokens (required) [$APP_TOKEN, $APP_TOKEN_FILE]")

	var names []string
	f.FlagSet.VisitAll(func(fl *flag.Flag) { names = append(names, fl.Name) })
	Equal(t, names, []string{"audit", "completion", "guest", "version"})
}

func TestHelpListsNoflagFieldsApart(t *testing.T) {
	f := bindFlagless(t, &flagless{}, "")
	_ = f.ParseLine("help sync")
	Contains(t, f.Out.String(), "Usage: tool sync [flags]\n", "(needs APP_VAULT_URL)", `
Settings with no flag:
  sync.key string
  APP_TOKEN string          signs the tokens (required) [$APP_TOKEN_FILE]
  version int               (at most 2)
  APP_VAULT_URL string      (not with --guest)
  APP_VAULT_DEBUG bool
`)
	Contains(t, docgen.Markdown(f.Describe()), "| Settings with no flag |", "| `APP_TOKEN string` |", "tool [flags] [command]")

	f.Out.Reset()
	_ = f.Parse([]string{"--completion=fish", "--", "tool --t"})
	Equal(t, strings.Contains(f.Out.String(), "token"), false)
}

func TestMessagesGiveANoflagFieldNoDashes(t *testing.T) {
	for _, test := range []struct{ line, file, variable, want string }{
		{"--token hunter2", "", "", "unknown flag --token (it cannot be given on the command line: set APP_TOKEN)"},
		{"sync --token=hunter2", "", "", "unknown flag --token (it cannot be given on the command line: set APP_TOKEN)"},
		{"--token-file t", "", "", "unknown flag --token-file (to read the secret from a file, set APP_TOKEN_FILE)"},
		{"sync --key k", "", "", "unknown flag --key (it cannot be given on the command line: set the key sync.key)"},
		{"", "", "", "missing required setting token (set APP_TOKEN)"},
		{"", "version: 3", "APP_TOKEN=t", `invalid value "3" for version (file `},
		{"--audit", "", "APP_TOKEN=t", "--audit needs APP_VAULT_URL as well"},
		{"--guest", "token: t", "APP_VAULT_URL=u", "--guest and vault.url (env APP_VAULT_URL) cannot be used together"},
	} {
		f := bindFlagless(t, &flagless{}, test.file, "OTHER=x", test.variable)
		WantError(t, f.ParseLine(test.line), nil, test.want)
		Equal(t, strings.Contains(f.Out.String(), "hunter2"), false)
	}
}

func TestBindRefusesANoflagThatCannotWork(t *testing.T) {
	bind := func(config any, opts ...flagbind.Option) error {
		_, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), config, opts...)
		return err
	}
	var config struct {
		A string `flag:",noflag" env:"A" short:"a"`
		B struct {
			C bool   `flag:",negatable" env:"C"`
			D string `arg:""`
		} `flag:",noflag"`
		E string `flag:",noflag,nofile"`
		F []struct {
			G string `flag:",noflag"`
		}
	}
	WantError(t, bind(&config, configfile.Search("a.yaml")), flagbind.ErrDefinition,
		".A: short is for a flag", ".C: negatable is for a flag", ".D: option noflag does not fit an argument",
		".E: with noflag, nothing can set it", ".G: option noflag does not fit")

	var alone struct {
		Token string `flag:",noflag"`
	}
	WantError(t, bind(&alone), flagbind.ErrDefinition, "nothing can set it")
	Equal(t, bind(&alone, configfile.Search("a.yaml")), nil)
	Equal(t, bind(&alone, flagbind.EnvPrefix("APP")), nil)
}

func TestANoflagNameIsNeitherAClusterNorAQuietValue(t *testing.T) {
	var config struct {
		Port     int `short:"p"`
		User     string
		Password string `flag:",noflag,secret" env:"PASSWORD"`
	}
	f := Bind(t, &config, flagbind.GNU())
	WantError(t, f.ParseLine("-password=hunter2"), flagbind.ErrUnknownFlag, "set PASSWORD")
	Equal(t, strings.Contains(f.Out.String(), "hunter2"), false)

	f.MustParse(t, "--user --password=hunter2")
	Contains(t, f.Out.String(), "--user takes the flag after it")
	Equal(t, strings.Contains(f.Out.String(), "hunter2"), false)
}
