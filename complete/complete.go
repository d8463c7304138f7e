// Package complete gives a program tab completion in bash, zsh and fish.
//
//	b := flagbind.MustBind(flag.CommandLine, &cfg, complete.Flag())
//
// Users then load it with one of:
//
//	source <(tool --completion bash)
//	source <(tool --completion zsh)
//	tool --completion fish | source
//
// The script holds no names or values. On each Tab it runs the program, which
// answers from within Parse, before any variable, file or check is looked at.
package complete

import (
	"errors"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/offer"
)

// A Completer is a field's type that offers its own candidates. Complete is
// called on a zero value, or on the field if that is a single value, with what
// has been typed of the value. Candidates that do not start with prefix, or that
// hold a control character, are dropped. It is never called for a secret.
type Completer interface {
	Complete(prefix string) []string
}

// Flag adds the flag --completion bash|zsh|fish, which prints the script for that shell.
func Flag() flagbind.Option {
	shells := []string{"bash", "zsh", "fish"}
	return flagbind.Action("completion", "print a script for tab completion", shells, respond)
}

// respond prints the script or, if the script is the caller, answers it.
//
// The script passes "--" and the command line up to the cursor, as it was typed.
// Bash adds the part of the last word that it is going to replace. The answer
// is an offer's mode on one line, and then a line for each candidate.
func respond(b *flagbind.Binding, shell string, rest []string) (string, error) {
	root := b.Outline()
	if len(rest) == 0 {
		return script(shell, root.Name), nil
	}
	if len(rest) < 2 || rest[0] != "--" {
		return "", errors.New("want nothing after the name of the shell")
	}

	line := splitLine(rest[1], shell)
	o := &offer.Offer{Mode: offer.Files}
	if !line.redirects {
		o = offerFor(root, line.words, line.last)
	}

	var out strings.Builder
	out.WriteString(string(o.Mode) + "\n")
	for _, c := range o.Candidates {
		switch shell {
		case "bash":
			out.WriteString(bashReply(rest[1], rest[len(rest)-1], o.Prefix+c.Text) + "\n")
		case "zsh":
			shown := describable(c.Text)
			if c.About != "" {
				shown += ":" + strings.ReplaceAll(c.About, `\`, `\\`)
			}
			out.WriteString(describable(o.Prefix+c.Text) + "\t" + shown + "\n")
		case "fish":
			out.WriteString(o.Prefix + c.Text + "\t" + c.About + "\n")
		}
	}
	return out.String(), nil
}

// describable escapes a word for zsh's _describe, which splits at a colon.
func describable(word string) string {
	return strings.ReplaceAll(strings.ReplaceAll(word, `\`, `\\`), ":", `\:`)
}
