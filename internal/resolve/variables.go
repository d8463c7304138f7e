package resolve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/charset"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Environment is the process's, or a file that stands in for it.
type Environment func(name string) Input

// A variable is one that may set a field, or a part of one.
type variable struct {
	name  string
	isOld bool // it comes from the option was
}

// appendVariables appends those of a field, in the order in which they are tried.
func appendVariables(variables []variable, f *model.Field) []variable {
	old := f.OldVariables()
	for _, name := range f.AppendVariables(make([]string, 0, 2)) {
		variables = append(variables, variable{name, slices.Contains(old, name)})
	}
	return variables
}

// readFirstOf returns what the first of some variables that has a value has for f.
func (r *Run) readFirstOf(variables []variable, f *state.Field, env Environment) (Input, error) {
	for _, v := range variables {
		in, err := readVariable(f, v.name, env, r.job)
		in.variable = v.name
		if in.Value != nil && err == nil && v.isOld {
			r.warnOfOldVariable(v.name, variables[0].name, in)
		}
		if in.Value != nil || err != nil {
			return in, err
		}
	}
	return Input{}, nil
}

func (r *Run) warnOfOldVariable(old, current string, in Input) {
	if in.isFromFile {
		old += model.FileSuffix
		current += model.FileSuffix
	}
	label := "the variable " + old
	if in.Origin.Kind != origin.Env {
		label = in.Origin.After(label)
	}
	r.job.Reporter.Deprecated("$"+old, label, "use "+current)
}

// readVariable returns the value that one of a field's variables has for it.
// That of a secret may also be in the file that NAME_FILE names.
func readVariable(f *state.Field, name string, env Environment, job Job) (Input, error) {
	in := env(name)
	fileName := ""
	if f.Has(tag.Secret) {
		fileName = job.Chosen.FileVariable(name)
	}
	if fileName == "" {
		return valueFor(f, in), nil
	}

	file := env(fileName)
	path, err := expandedText(file)
	if err == nil && path == "" {
		return valueFor(f, in), nil
	}
	if text, _ := expandedText(in); trimFor(f, text) != "" {
		const format = "both %s and %s are set for %s: keep one"
		err := problem.New(problem.ErrConflict, f.Name, format, name, fileName, in.Origin.After(f.Label()))
		return in, err.From(in.Origin)
	}

	var content string
	if err == nil {
		content, err = job.SecretFiles.read(path)
	}
	if err != nil {
		return in, problem.InvalidValue(f.Name, "", file.Origin.After(f.Label()), file.Origin, err)
	}
	secret := &tree.Node{Kind: tree.Text, Text: secretIn(content, f.Field)}
	return valueFor(f, Input{Value: secret, Origin: file.Origin, isFromFile: true}), nil
}

// valueFor turns the text of a variable into a value for f. An empty one is unset.
func valueFor(f *state.Field, in Input) Input {
	expanded, err := expandedText(in)
	isEmpty := err == nil && trimFor(f, expanded) == ""
	if in.Value == nil || isEmpty && !f.Has(tag.EmptyEnv) {
		return Input{}
	}

	text, marks := in.Value.Text, in.Value.Marks
	if in.Expander != nil {
		text, err = in.Expander.Variable(f.Codec, text)
		if in.Expander.RefersToSecret(in.Value.Text) && !in.Expander.RefersToSecret(text) {
			marks |= tree.HasSecret
		}
	}

	if err != nil {
		in.Value = &tree.Node{Kind: tree.Invalid, Text: err.Error()}
	} else {
		in.Value, in.doubt = f.Codec.Variable(trimFor(f, text))
		in.Value.Marks |= marks | tree.Untyped
	}
	return in
}

func expandedText(in Input) (string, error) {
	switch {
	case in.Value == nil:
		return "", nil
	case in.Expander == nil:
		return in.Value.Text, nil
	}
	return in.Expander.Preview(in.Value.Text)
}

// trimFor takes the spaces off a variable, unless they count for f.
func trimFor(f *state.Field, text string) string {
	if f.Codec.Verbatim {
		return text
	}
	return strings.TrimSpace(text)
}

// SecretFiles reads the files that _FILE variables name, for all the Runs of one Binding.
type SecretFiles struct {
	// A pipe gives its secret only once, and opening a named one again would block.
	pipes map[string]func() (string, error)
}

func (s *SecretFiles) read(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil || info.Mode().IsRegular() || info.IsDir() {
		return readSecretFile(path)
	}
	if s.pipes == nil {
		s.pipes = map[string]func() (string, error){}
	}
	if s.pipes[path] == nil {
		secret, err := readSecretFile(path)
		s.pipes[path] = func() (string, error) { return secret, err }
	}
	return s.pipes[path]()
}

// readSecretFile returns what a file holds.
func readSecretFile(path string) (string, error) {
	const limit = 1 << 20
	file, err := os.Open(path)
	if err != nil && !isInDirectory(path) { // The secret itself may have been put in place of a path.
		return "", fmt.Errorf("want the path of a file that holds the secret: %w", errors.Unwrap(err))
	}
	if err != nil {
		return "", err
	}
	defer file.Close()

	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return "", err
	}
	if len(data) > limit {
		return "", errors.New(path + " is larger than 1 MiB")
	}
	return string(data), nil
}

// secretIn returns the secret for f that a file's contents stand for: without a
// final newline and, unless the field is bytes, as plain UTF-8.
func secretIn(contents string, f *model.Field) string {
	typ := f.Type()
	typ = codec.Indirect(typ)
	isBytes := f.Codec.Plain && typ.Kind() == reflect.Slice && typ.Elem().Kind() == reflect.Uint8
	if !isBytes {
		contents = charset.DecodeIfText(contents)
	}
	if line, ok := strings.CutSuffix(contents, "\n"); ok {
		return strings.TrimSuffix(line, "\r")
	}
	return contents
}

// isInDirectory reports whether path leads into a directory that exists, other than the root.
func isInDirectory(path string) bool {
	dir, _ := filepath.Split(path)
	_, err := os.Stat(dir)
	return err == nil && strings.Trim(dir, `/\`) != ""
}
