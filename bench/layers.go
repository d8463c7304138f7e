package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

// layerTrials returns ways to read 200 settings, a third each from flags,
// variables and a YAML file. The file is written to dir.
func layerTrials(dir string) ([]trial, error) {
	w := newWork(200)
	var args []string
	var yaml strings.Builder
	var errs []error
	for i := range w.specs {
		s := &w.specs[i]
		switch s.want = kinds[i%len(kinds)].want; i % 3 {
		case 0:
			args = append(args, "--"+s.name+"="+s.text)
		case 1:
			errs = append(errs, os.Setenv(fmt.Sprint("LAYERS_OPTION_", i), s.text))
		case 2:
			fmt.Fprintf(&yaml, "%s: %s\n", s.name, s.text)
		}
	}
	file, typ := filepath.Join(dir, "layers.yaml"), w.structType(`flag:"%s" usage:"%s"`)
	theirs := w.structType(`mapstructure:"%s" usage:"%s"`)
	errs = append(errs, os.WriteFile(file, []byte(yaml.String()), 0o600))
	return []trial{
		{"viper with pflag, into a struct", func() error {
			v, err := w.loadViper(args, file)
			config := reflect.New(theirs)
			return errors.Join(err, v.Unmarshal(config.Interface()), w.verify(func(i int) any { return config.Elem().Field(i).Interface() }))
		}},
		{"viper with pflag, by a getter each", func() error {
			v, err := w.loadViper(args, file)
			return errors.Join(err, w.verify(func(i int) any { return get(v, w.specs[i]) }))
		}},
		{"flagbind", func() error {
			config := reflect.New(typ)
			b := flagbind.MustBind(flag.NewFlagSet("bench", flag.ContinueOnError), config.Interface(), flagbind.EnvPrefix("LAYERS"), configfile.Search(file))
			if err := b.Parse(args); err != nil {
				return err
			}
			return w.verify(func(i int) any { return config.Elem().Field(i).Interface() })
		}},
	}, errors.Join(errs...)
}

func (w work) loadViper(args []string, file string) (*viper.Viper, error) {
	fs, v := pflag.NewFlagSet("bench", pflag.ContinueOnError), viper.New()
	w.define(fs)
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
