package resolve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// An Environment is the process's, or a file that stands in for it.
type Environment func(name string) Variable

// A Variable is the value of one name in an Environment.
type Variable struct {
	Text   string
	Origin origin.Origin
	Set    bool
}

// readVariable returns the value that one of a field's variables has for it.
// That of a secret may also be in the file that NAME_FILE names.
func readVariable(f *state.Field, name string, env Environment, chosen *model.Command) (Variable, error) {
	v := trimmed(f, env(name))
	if !f.Has(tag.Secret) {
		return v, nil
	}
	fileName := chosen.FileVariable(name)
	if fileName == "" {
		return v, nil
	}

	path := env(fileName)
	if path.Text == "" {
		return v, nil
	}
	if v.Text != "" {
		const format = "both %s and %s are set for %s: keep one"
		err := problem.New(problem.ErrConflict, f.Name, format, name, fileName, v.Origin.After(f.Label()))
		return v, err.From(v.Origin)
	}
	content, err := readSecretFile(path.Text)
	if err != nil {
		return v, problem.InvalidValue(f.Name, "", path.Origin.After(f.Label()), path.Origin, err)
	}
	return trimmed(f, Variable{Text: content, Origin: path.Origin, Set: true}), nil
}

// trimmed takes the spaces off a variable, unless they count for f. An empty one is then unset.
func trimmed(f *state.Field, v Variable) Variable {
	if !f.Codec.Verbatim {
		v.Text = strings.TrimSpace(v.Text)
	}
	if v.Text == "" && !f.Has(tag.EmptyEnv) {
		v.Set = false
	}
	return v
}

// readSecretFile returns what a file holds, less a final newline.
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
	if text, ok := strings.CutSuffix(string(data), "\n"); ok {
		return strings.TrimSuffix(text, "\r"), nil
	}
	return string(data), nil
}

// isInDirectory reports whether path leads into a directory that exists, other than the root.
func isInDirectory(path string) bool {
	dir, _ := filepath.Split(path)
	_, err := os.Stat(dir)
	return err == nil && strings.Trim(dir, `/\`) != ""
}
