package flagbind

import (
	"errors"
	"io"
	"os"
	"strings"
	"unicode"
)

const (
	fileSuffix    = "_FILE" // TOKEN_FILE names a file that holds the secret TOKEN
	maxSecretFile = 1 << 20
)

// envName returns the field's environment variable, or "".
func (f *field) envName() string {
	if f.has(tagEnv) {
		if name := f.text(tagEnv); name != "-" {
			return name
		}
		return ""
	}
	b := f.scope.cmd.binding
	if !b.autoEnv || f.has(tagArg) {
		return ""
	}
	name := f.name
	for c := f.scope.cmd; c.parent != nil; c = c.parent {
		name = c.names[0] + "_" + name
	}
	if b.envPrefix != "" {
		name = b.envPrefix + "_" + name
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return '_'
	}, name)
}

// variables returns all the variables that the field reads.
func (f *field) variables() []string {
	switch name := f.envName(); {
	case name == "":
		return nil
	case f.has(optSecret):
		return []string{name, name + fileSuffix}
	default:
		return []string{name}
	}
}

func (r *resolver) readEnv(f *field) {
	r.readVariables(f, func(name string) (string, Origin) {
		return os.Getenv(name), Origin{Kind: OriginEnv, Name: name}
	})
}

// readVariables sets f from the environment, or from a file that stands in for it.
func (r *resolver) readVariables(f *field, lookup func(name string) (string, Origin)) {
	name := f.envName()
	if name == "" || !r.open(f) {
		return
	}
	text, from := lookup(name)
	text = f.trim(text)
	var path string
	var pathFrom Origin
	if f.has(optSecret) {
		path, pathFrom = lookup(name + fileSuffix)
	}
	switch {
	case text != "" && path != "":
		err := newError(ErrConflict, f.name, "both %s and %s are set for %s: keep one", name, name+fileSuffix, f.labelFrom(from))
		err.Origin = from
		r.refuse(f, err)
	case text != "":
		r.set(f, text, from)
	case path != "":
		text, err := readSecretFile(path)
		if err != nil {
			r.refuse(f, f.invalid("", pathFrom, err))
			return
		}
		r.set(f, f.trim(text), pathFrom)
	}
}

// trim drops the spaces around a variable's text, unless they are part of the value.
func (f *field) trim(text string) string {
	if c, _ := f.single(); c == (stringCodec{}) || c == (bytesCodec{}) {
		return text
	}
	return strings.TrimSpace(text)
}

// readSecretFile returns what a file holds, less a final newline.
func readSecretFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxSecretFile+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxSecretFile {
		return "", errors.New(path + " is larger than 1 MiB")
	}
	if text, ok := strings.CutSuffix(string(data), "\n"); ok {
		return strings.TrimSuffix(text, "\r"), nil
	}
	return string(data), nil
}
