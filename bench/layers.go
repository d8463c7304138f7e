package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"time"

	"github.com/spf13/viper"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

// layerTrials returns ways to read 200 settings, a third each from flags,
// variables and a YAML file. The file is written to dir.
func layerTrials(dir string) ([]trial, error) {
	w := newWork(200)
	file := filepath.Join(dir, "layers.yaml")
	args, err := w.spread(file)
	if err != nil {
		return nil, err
	}
	ours := w.structType(ourTags)
	theirs := w.structType(`mapstructure:"%s" usage:"%s"`)

	return []trial{
		{"viper with pflag, into a struct", func() error {
			v, err := w.loadViper(args, file)
			config := reflect.New(theirs)
			return errors.Join(err, v.Unmarshal(config.Interface()), w.verifyStruct(config))
		}},
		{"viper with pflag, by a getter each", func() error {
			v, err := w.loadViper(args, file)
			return errors.Join(err, w.verify(func(i int) any { return get(v, w.specs[i]) }))
		}},
		{"flagbind", func() error {
			config := reflect.New(ours)
			b := flagbind.MustBind(newFlagSet(), config.Interface(),
				flagbind.EnvPrefix("LAYERS"), configfile.Search(file))
			return errors.Join(b.Parse(args), w.verifyStruct(config))
		}},
	}, nil
}

// spread gives every flag a value: in the returned command line, in a variable, or in the file.
func (w work) spread(file string) (args []string, err error) {
	var yaml strings.Builder
	for i := range w.specs {
		s := &w.specs[i]
		s.want = kinds[i%len(kinds)].want
		switch i % 3 {
		case 0:
			args = append(args, "--"+s.name+"="+s.text)
		case 1:
			if err := os.Setenv(fmt.Sprint("LAYERS_OPTION_", i), s.text); err != nil {
				return nil, err
			}
		case 2:
			fmt.Fprintf(&yaml, "%s: %s\n", s.name, s.text)
		}
	}
	return args, os.WriteFile(file, []byte(yaml.String()), 0o600)
}

func (w work) loadViper(args []string, file string) (*viper.Viper, error) {
	fs := newPflagSet()
	w.define(fs)

	v := viper.New()
	v.SetEnvPrefix("LAYERS")
	v.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	v.AutomaticEnv()
	v.SetConfigFile(file)
	return v, errors.Join(fs.Parse(args), v.BindPFlags(fs), v.ReadInConfig())
}

func get(v *viper.Viper, s spec) any {
	switch s.want.(type) {
	case int:
		return v.GetInt(s.name)
	case bool:
		return v.GetBool(s.name)
	case time.Duration:
		return v.GetDuration(s.name)
	case float64:
		return v.GetFloat64(s.name)
	}
	return v.GetString(s.name)
}
