package configfile_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type limits struct{ Most int }

func TestWhichMergedElementsAreChecked(t *testing.T) {
	type plain struct {
		Host   string `flag:",required"`
		Weight int    `min:"1"`
		Tags   []string
	}
	for _, tt := range []struct {
		file      string
		byDecoder bool
		want      string
	}{
		{`{"members": {"new": {"host": "h"}}}`, false, ""}, // The pre-filled one lacks its host, but is left as it is.
		{`{"members": {"old": {"tags": ["b"]}}}`, false, "missing"},
		{`{"members": {"new": {}}}`, false, "missing"},
		{`{"members": {"new": {"tags": ["b"]}}}`, true, "missing"},
		{`{"members": {"old": {"host": "h"}}}`, true, ""},
		{`{"members": {"old": {"host": "h", "weight": 0}}}`, true, "want at least 1"},
	} {
		var files configfile.Files
		if tt.byDecoder {
			files.Unmarshal = json.Unmarshal
		}
		config := struct {
			Members map[string]plain `flag:",merge"`
		}{map[string]plain{"old": {Tags: []string{"a"}}}}
		if tt.byDecoder {
			config.Members = nil
		}
		o := setup{files: []string{"a.json", tt.file}}.runIn(t, progtest.TempDir(t), &config, files)
		if !matches(o.errText, tt.want) {
			t.Errorf("%s, by a decoder: %t: got %q, want %q", tt.file, tt.byDecoder, o.errText, tt.want)
		}
	}
}

func TestAMergeLeavesThePrefilledStructsAlone(t *testing.T) {
	type tls struct {
		Cert   string
		Limits *limits
	}
	type node struct {
		TLS, Spare *tls
		Local      struct{ Path string }
	}
	original := &tls{"old", &limits{1}}
	config := struct {
		Nodes map[string]node `flag:",merge"`
	}{map[string]node{"a": {TLS: original}}}

	o := sources("a.yaml: nodes: {a: {tls: {cert: new, limits: {most: 2}}}}").run(t, &config)
	Equal(t, o.errText, "")
	Equal(t, config.Nodes["a"], node{TLS: &tls{"new", &limits{2}}})
	Equal(t, original, &tls{"old", &limits{1}})
}

func TestTheFieldsOfAMergedElement(t *testing.T) {
	type node struct {
		Host  string
		Port  int
		Extra any
		Fixed string                `env:"-"`
		Local struct{ Path string } `env:"-"`
	}
	var config struct {
		Nodes []node          `flag:",merge"`
		Named map[string]node `flag:",merge"`
	}
	o := sources("a.yaml: named: {a: {extra: {x: 1}}}\nnodes: [{host: h}]", "b.yaml: named: {a: {extra: {y: 2}}}",
		"APP_NODES_0_FIXED=no", "APP_NODES_0_LOCAL_PATH=no").run(t, &config)
	Equal(t, o.errText, "")
	Equal(t, fmt.Sprint(config.Named["a"].Extra), "map[x:1 y:2]")
	Equal(t, config.Nodes, []node{{Host: "h"}})
	Equal(t, o.Origin(&config.Nodes[0].Host).Line, 2)
	Equal(t, o.Origin(&config.Nodes[0].Port).String(), "default")
}
