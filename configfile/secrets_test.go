package configfile_test

import (
	"errors"
	"fmt"
	"math/rand"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type guarded struct {
	Config  string
	Port    int
	Mode    string `enum:"fast,slow"`
	Wait    time.Duration
	Site    url.URL
	Token   string `flag:",secret" short:"t"`
	Ports   []int
	Limits  map[string]int
	Groups  map[string][]int
	Servers []guardedServer
	Pool    map[string]guardedServer
	DB      struct {
		Size     int
		Password string `flag:",secret"`
	}
}

type guardedServer struct {
	Name string `flag:",required"`
	Port int
	Wait time.Duration
	Pass string `flag:",secret"`
}

// wellFormed has input of every source and format, with @ for a secret. The
// source is a file's name, "env" for lines of NAME=value, or "args".
var wellFormed = []struct{ source, text string }{
	{"a.yaml", "port: 1\ntoken: @\nmode: fast\n"},
	{"a.yaml", "wait: 1s\ntoken: \"@\"\nsite: \"http://a\"\n"},
	{"a.yaml", "limits:\n  a: 1\ntoken: @\ngroups:\n  g: [1]\ndb:\n  size: 1\n  password: @\nports:\n- 1\n"},
	{"a.yaml", "groups:\n  g:\n  - 1\ntoken: '@'\n"},
	{"a.yaml", "servers:\n- name: a\n  port: 1\n  pass: @\n  wait: 1s\n- pass: @\n  name: b\n"},
	{"a.yaml", "pool:\n  m:\n    pass: @\n    name: a\n  n:\n    name: b\n    wait: 1s\n    pass: @\n"},
	{"a.yaml", "{port: 1, token: @, pool: {m: {name: a, port: 1, pass: @}}, mode: fast}"},
	{"a.yaml", "servers: name=a,port=1,pass=@\npool: m.pass=@,m.name=a\n"},
	{"a.json", "{\"mode\": \"fast\",\n\"token\": \"@\",\n\"pool\": {\"m\": {\"name\": \"a\", \"pass\": \"@\"}}}"},
	{"a.json", `{"limits": {"a": 1}, "token": "@", "servers": [{"wait": "1s", "pass": "@", "name": "a"}]}`},
	{"a.toml", "mode = 'fast'\ntoken = '@'\n[db]\npassword = \"@\"\n[[servers]]\nname = 'a'\npass = '@'\n"},
	{"a.toml", "[limits]\na = 1\n[pool.m]\nname = 'a'\npass = '@'\n[pool]\nn = {name = 'b', pass = '@'}\n"},
	{"a.ini", "port = 1\ntoken = @\nmode = fast\n[limits]\na = 1\n[db]\npassword = @\nsize = 1\n"},
	{"a.ini", "[servers]\nname = a\nwait = 1s\npass = @\n[pool \"m\"]\npass = @\nname = a\n[pool.n]\nname: b\npass: @\n"},
	{"a.ini", "servers = name=a,pass=@\nservers = pass=@,name=b\n"},
	{".env", "APP_MODE=\"fast\"\nAPP_TOKEN=\"@\"\nAPP_PORT=1\nexport APP_DB_PASSWORD=@\nAPP_POOL=m.name=a,m.pass=@\n"},
	{"env", "APP_PORT=1\nAPP_TOKEN=@\nAPP_SERVERS=name=a,wait=1s,pass=@,port=1\nAPP_POOL=m.pass=@,m.name=a"},
	{"env", `APP_POOL={"m":{"name":"a","pass":"@"}}` + "\n" + `APP_SERVERS=[{"port":1,"pass":"@","name":"a"}]`},
	{"args", "--port 1 --token @ --mode=fast --db-password=@ --wait 1s -t @ --ports=1,2 --token=@"},
	{"args", "--servers name=a,port=1,pass=@ --pool=m.name=a,m.wait=1s,m.pass=@,m.port=1 --limits a=1 --token @"},
	{"args", "--config a.json --token=@ --groups g=1 --servers pass=@,name=a"},
}

// marker is in every planted secret. A mistake leaves it whole, but may break the secret around it.
const marker = "zq7xj"

var plantedSecrets = []string{marker, "c2" + marker + "==", "Ab" + marker + "9/k=", "x_" + marker + ".y"}

// misType makes one ordinary typing mistake.
func misType(r *rand.Rand, text string) string {
	at := r.Intn(len(text))
	lineStart := strings.LastIndex(text[:at], "\n") + 1
	line, afterLine, _ := strings.Cut(text[lineStart:], "\n")
	typed := []string{" ", ",", ":", "=", ";", ".", "-", "\"", "'", "\n", "\n  ", "#", "[", "}", "\\", "s"}[r.Intn(16)]

	switch r.Intn(10) {
	case 0, 1:
		return text[:at] + text[at+1:]
	case 2, 3:
		return text[:at] + typed + text[at:]
	case 4:
		return text[:at] + typed + text[at+1:]
	case 5: // Two neighbours change places.
		if at > 0 {
			return text[:at-1] + text[at:at+1] + text[at-1:at] + text[at+1:]
		}
	case 6: // A line is indented wrongly, perhaps with the space after its colon left out.
		indent := strings.Repeat(" ", 2*r.Intn(4))
		line = strings.Replace(strings.TrimLeft(line, " "), ": ", ":", r.Intn(2))
		return text[:lineStart] + indent + line + "\n" + afterLine
	case 7: // A line is forgotten.
		return text[:lineStart] + afterLine
	case 8: // One mark is mistaken for another throughout.
		marks := [][2]string{{`"`, "'"}, {",", " "}, {",", ";"}, {"=", ":"}, {": ", "="}, {"m.", ""}}[r.Intn(6)]
		return strings.ReplaceAll(text, marks[0], marks[1])
	}
	return text[:lineStart] + line + " " + afterLine // Two lines are joined.
}

func setupFor(source, text string) setup {
	switch source {
	case "env":
		return setup{env: strings.Split(text, "\n")}
	case "args":
		return setup{args: strings.Fields(text)}
	}
	return setup{files: []string{source, text}}
}

// told returns all that a program could show of what went wrong.
func told(o outcome) string {
	all := o.warnings
	for queue := []error{o.err}; len(queue) > 0; queue = queue[1:] {
		all += fmt.Sprintln(queue[0])
		if e, ok := queue[0].(*flagbind.Error); ok {
			all += fmt.Sprintln(e.Name, e.Origin)
		}
		if joined, ok := queue[0].(interface{ Unwrap() []error }); ok {
			queue = append(queue, joined.Unwrap()...)
		} else if cause := errors.Unwrap(queue[0]); cause != nil {
			queue = append(queue, cause)
		}
	}
	return all
}

func TestOneMistakeLetsNoSecretOut(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	dir := progtest.TempDir(t)
	files := configfile.Files{Flag: "config"}
	rounds, failed, leaks := 400, 0, 0
	if os.Getenv("THOROUGH") != "" {
		rounds = 20_000
	}

	for _, input := range wellFormed {
		if o := setupFor(input.source, strings.ReplaceAll(input.text, "@", "s")).run(t, &guarded{}); o.err != nil {
			t.Fatalf("%q is not well formed: %v", input.text, o.err)
		}
		for i := 0; i < rounds && leaks < 20; i++ {
			// The mistake may fall inside the secret too, on either side of the marker.
			planted := strings.Replace(plantedSecrets[r.Intn(len(plantedSecrets))], marker, "@", 1)
			text := strings.ReplaceAll(misType(r, strings.ReplaceAll(input.text, "@", planted)), "@", marker)

			o := setupFor(input.source, text).runIn(t, dir, &guarded{}, files)
			if o.err != nil {
				failed++
			}
			if all := told(o); strings.Contains(strings.ToLower(all), marker) {
				leaks++
				t.Errorf("%s: %q lets the secret out:\n%s", input.source, text, o.errText+o.warnings)
			}
		}
	}
	if failed < len(wellFormed)*rounds/2 {
		t.Errorf("only %d inputs were refused: the generator no longer tests much", failed)
	}
}

func TestMessagesNearASecret(t *testing.T) {
	for _, tt := range []struct{ source, text, want string }{
		{"a.yaml", "pool:\n  pass: c2zq7xj==", "an unknown key in pool.pass (file a.yaml:2) is near a secret"},
		{"env", "APP_SERVERS=name=a,port=80 pass=zq7xj", "servers[0].port (env APP_SERVERS): want an integer (the value is near a secret"},
		{"a.ini", "token =\n  zq7xj==", "a.ini:2: an unknown key follows a secret"},
		{"a.yaml", "port: 1\n  token:zq7xj", "invalid value for --port (file a.yaml:1): want an integer (the value is near"},
		{".env", "APP_TOKENzq7xj=", ""},

		// Away from a secret, the text is still shown.
		{"a.yaml", "token: s\nport: x", `invalid value "x" for --port`},
		{"a.yaml", "token: s\nport: 1\ncolour: red", `unknown key "colour"`},
		{"a.yaml", "token: s\nprot: 1", `unknown key "prot" (did you mean "port"?)`},
		{"a.yaml", "pool:\n  a: {name: a, pass: s}\n  passau: {name: b, port: x}", `"x" for pool.passau.port`},
	} {
		o := setupFor(tt.source, tt.text).run(t, &guarded{})
		if !matches(o.errText, tt.want) || strings.Contains(strings.ToLower(told(o)), marker) {
			t.Errorf("%q: got %s%s, want %s", tt.text, o.errText, o.warnings, tt.want)
		}
	}
}

func TestAReferenceLetsNoSecretOut(t *testing.T) {
	const token = "APP_TOKEN=" + marker
	for _, s := range []setup{
		sources("a.yaml: dsn: pg://u:${APP_TOKEN}@h", token),
		sources("a.yaml: dsn: ${APP_TOKEN}", token, "--token=other"),
		sources(".env: VAULT="+marker, "a.yaml: dsn: ${VAULT}\ntoken: ${VAULT}"),
		sources(".env: VAULT=" + marker + "\nAPP_TOKEN=${VAULT}\nAPP_DSN=u:${VAULT}"),
		sources(".env: USER=u:${APP_TOKEN}", "a.yaml: dsn: ${USER}@h", token),
		sources("a.yaml: dsn: ${APP_UPS_0_PASS}\nups: [{host: h}]", "APP_UPS_0_PASS="+marker),
		sources(".env: VAULT="+marker, "a.yaml: dsn: ${VAULT}\nups: [{host: h, pass: '${VAULT}'}]"),
		sources("a.yaml: tags: [a, '${APP_TOKEN}']", token),
		sources(`.env: APP_TAGS='["a", "${APP_TOKEN}"]'`, token),
		sources("a.yaml: ups: [{host: '${APP_TOKEN}'}]", token),
		sources("a.ini: ups = host=${APP_TOKEN}", token),
		sources("a.yaml: ups: [{host: h}]", ".env: APP_UPS_0_HOST=${APP_TOKEN}", token),
		sources("a.yaml: ups: [{host: h, port: '${APP_TOKEN}'}]", token),
		sources("a.yaml: port: ${APP_TOKEN}", token),
		sources(".env: APP_PORT=${APP_TOKEN}", token),
		sources("a.yaml: cert: ${APP_TOKEN}", token),
	} {
		var c struct {
			Token string `flag:",secret"`
			DSN   string
			Port  int
			Cert  string `flag:",path=file"`
			Tags  []string
			Ups   []pool `flag:",merge"`
		}
		s.expand = true
		o := s.run(t, &c)
		dump, err := configfile.Dump(o.Binding, "yaml")
		if shown := fmt.Sprint(told(o), o.Settings(), dump, err); strings.Contains(shown, marker) {
			t.Errorf("%v lets the secret out:\n%s", s, shown)
		}
		if !strings.Contains(fmt.Sprint(c.DSN, c.Tags, c.Ups), marker) && !strings.Contains(o.errText, "invalid value for") {
			t.Errorf("%v: got %+v, %v", s, c, o.err)
		}
	}
}

func TestAReferenceInASecretHidesNothingElse(t *testing.T) {
	for _, file := range []string{"a.yaml: ups: [{host: h, pass: '${APP_TOKEN}'}]", "a.ini: ups = host=h,pass=${APP_TOKEN}"} {
		s := sources(file, "APP_TOKEN=s")
		s.expand = true
		o := s.run(t, &struct {
			Token string `flag:",secret"`
			Ups   []pool
		}{})
		Equal(t, o.setting("ups"), "host=h,port=80,pass=********")
	}
}

func TestAReferenceInAnINISectionLetsNoSecretOut(t *testing.T) {
	type config struct {
		Token  string `flag:",secret"`
		Labels map[string]string
		Merged map[string]string `flag:",merge"`
		Zones  map[string]map[string]string
	}
	for name, content := range map[string]string{
		"labels": "[labels]\nt = Bearer ${APP_TOKEN}",
		"merged": "[merged]\na = b\n[merged]\nt = ${APP_TOKEN}",
		"zones":  "[zones.eu]\nt = ${APP_TOKEN}",
	} {
		o := inFile("a.ini", content, "APP_TOKEN=hunter2").run(t, &config{})
		dump, err := configfile.Dump(o.Binding, "yaml")
		if o.err != nil || err != nil || o.setting(name) != "********" || strings.Contains(dump, "hunter2") {
			t.Errorf("%s: got %s, %v, %v, and:\n%s", content, o.setting(name), o.err, err, dump)
		}
	}
}

func TestAURLForAConfigFileKeepsItsPassword(t *testing.T) {
	b := bindQuietly(t, &struct{ Config string }{}, configfile.Flag("config"))
	WantError(t, b.Parse([]string{"--config", "https://u:hunter2@h/app.yaml"}), nil, "https://u:xxxxx@h/app.yaml")
}

func TestPaddingIsNoValue(t *testing.T) {
	type config struct {
		Users   map[string]server
		Servers []server
		DB      server
	}
	for _, secret := range []string{"aHVudGVyMg==", "aHVudGVyMgA="} {
		for _, s := range []setup{
			{args: []string{"--users", "ann=" + secret}},
			{args: []string{"--users", secret + "="}},
			{args: []string{"--servers", secret}},
			{env: []string{"APP_USERS=ann=" + secret}},
			inFile("a.yaml", "users: {ann: "+secret+"}"),
			inFile("a.yaml", "db: {"+secret+"}"),
			inFile("a.json", `{"servers": ["`+secret+`"]}`),
			inFile("a.toml", "users.ann = '"+secret+"'"),
			inFile("a.ini", "[db]\n"+secret),
			inFile("a.env", "APP_SERVERS="+secret),
		} {
			if o := s.run(t, &config{}); o.err == nil || strings.Contains(o.errText, "aHVudGVy") {
				t.Errorf("%+v: %v", s, o.err)
			}
		}
	}

	for _, s := range []setup{inFile("a.yaml", `colour: ""`), inFile("a.yaml", "colour:"), inFile("a.ini", "colour =")} {
		Contains(t, s.run(t, &config{}).errText, `unknown key "colour"`)
	}
	Contains(t, setup{args: []string{"--servers", "nmae="}}.run(t, &config{}).errText, `did you mean "name"?`)
}
