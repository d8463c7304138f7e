// Package pflagbind binds flagbind's structs to a FlagSet of
// github.com/spf13/pflag, and so to one command of cobra. For a whole tree of
// commands, see package cobrabind.
package pflagbind

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/pflags"
	"github.com/flagbind/flagbind/internal/door"
)

// Bind is [flagbind.Bind] for a pflag FlagSet. Parse the command line with pflag
// or cobra, not with the Binding, and then call [flagbind.Binding.Resolve] for
// variables, files and checks. The struct sees the other flags and structs on fs,
// as it would on a standard FlagSet.
//
// Besides the faults that flagbind.Bind finds, it refuses a name that is already
// on fs, a shorthand that is not ASCII, and what cobra does itself: cmd and arg
// fields, [flagbind.CustomHelp], and [flagbind.Version] and other actions. It then changes nothing.
//
// Warnings go to the output of fs. Cobra does not show that after parsing, so
// with a command's FlagSet, pass [flagbind.Output].
//
// Pflag repeats a refused value in its own error, even that of a secret.
// Its getters give an error for a secret. An alias or a --no-name is a pflag flag of its own,
// which marks the main one as Changed.
func Bind(fs *pflag.FlagSet, config any, opts ...flagbind.Option) (*flagbind.Binding, error) {
	if fs == nil {
		return flagbind.Bind(nil, config)
	}
	set := pflags.NewSet("", fs)
	extension := pflags.Extension{
		Check: func(_ door.Host, root *flagbind.CommandInfo) error {
			return errors.Join(set.Faults(root, root.Open().Commands)...)
		},
		BeforeResolve: func() {
			set.Refresh(fs)
			// NoArgs looks at the words that are left over. Nothing after -- can fail.
			_ = set.Std.Parse(append([]string{"--"}, fs.Args()...))
		},
	}
	program, err := set.Bind(config, opts, extension, fs.Output)
	if err != nil {
		return nil, err
	}
	set.Add(program.Outline(), program)
	return program.Binding, nil
}
