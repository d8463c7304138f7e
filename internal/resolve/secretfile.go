package resolve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/charset"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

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
