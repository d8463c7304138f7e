package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

// An upstream is one element of the list that a service might load.
type upstream struct {
	Name   string  `json:"name" yaml:"name" toml:"name"`
	Host   string  `json:"host" yaml:"host" toml:"host"`
	Port   int     `json:"port" yaml:"port" toml:"port"`
	Weight float64 `json:"weight" yaml:"weight" toml:"weight"`
	TLS    bool    `json:"tls" yaml:"tls" toml:"tls"`
	Zone   string  `json:"zone" yaml:"zone" toml:"zone"`
}

type service struct {
	Upstreams []upstream `json:"upstreams" yaml:"upstreams" toml:"upstreams"`
}

func newService(n int) service {
	var s service
	for i := 0; i < n; i++ {
		s.Upstreams = append(s.Upstreams, upstream{
			Name:   fmt.Sprint("upstream-", i),
			Host:   fmt.Sprintf("host-%d.example.com", i),
			Port:   8000 + i%1000,
			Weight: 0.25,
			TLS:    i%2 == 0,
			Zone:   "eu-west",
		})
	}
	return s
}

// A format is a sort of file, and the library that viper reads it with.
type format struct {
	extension, library string
	marshal            func(v any) ([]byte, error)
	unmarshal          func(data []byte, v any) error
}

var (
	jsonFormat = format{"json", "encoding/json", json.Marshal, json.Unmarshal}
	yamlFormat = format{"yaml", "yaml v3", yaml.Marshal, yaml.Unmarshal}
	tomlFormat = format{"toml", "go-toml", toml.Marshal, toml.Unmarshal}
)

// structTable compares ways to load a list of n structs from a file.
func structTable(title string, n int, f format) table {
	trials := func(dir string) ([]trial, error) { return f.structTrials(dir, n) }
	return table{title: title, trials: trials, elements: n}
}

func (f format) structTrials(dir string, n int) ([]trial, error) {
	want := newService(n)
	data, err := f.marshal(want)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, fmt.Sprintf("service-%d.%s", n, f.extension))

	checked := func(load func(path string, s *service) error) func() error {
		return func() error {
			var got service
			err := load(path, &got)
			if err == nil && !slices.Equal(got.Upstreams, want.Upstreams) {
				return errors.New("the list differs from the one that was written")
			}
			return err
		}
	}
	return []trial{
		{"viper", checked(loadWithViper)},
		{f.library + " alone", checked(f.load)},
		{"flagbind", checked(loadWithFlagbind)},
	}, os.WriteFile(path, data, 0o600)
}

func loadWithViper(path string, s *service) error {
	v := viper.New()
	v.SetConfigFile(path)
	if err := v.ReadInConfig(); err != nil {
		return err
	}
	return v.Unmarshal(s)
}

func (f format) load(path string, s *service) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return f.unmarshal(data, s)
}

func loadWithFlagbind(path string, s *service) error {
	return flagbind.MustBind(newFlagSet(), s, configfile.Search(path)).Parse(nil)
}
