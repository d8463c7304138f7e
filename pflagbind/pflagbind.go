// Package pflagbind binds flagbind's structs to a FlagSet of
// github.com/spf13/pflag, and so to one command of cobra. For a whole tree of
// commands, see package cobrabind.
package pflagbind

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
	"github.com/flagbind/flagbind/internal/pflags"
)

// Bind is [flagbind.Bind] for a pflag FlagSet. Parse the command line with pflag
// or cobra, not with the Binding, and then call [flagbind.Binding.Resolve] for
// variables, files and checks. The struct sees the other flags and structs on fs,
// as it would on a standard FlagSet.
//
// Besides the faults that flagbind.Bind finds, it refuses a name that is already
// on fs, a shorthand that is not ASCII, and what cobra does itself: cmd and arg
// fields, and [flagbind.Version] and other actions. It then changes nothing.
//
// Pflag repeats a refused value in its own error, even that of a secret.
func Bind(fs *pflag.FlagSet, config any, opts ...flagbind.Option) (*flagbind.Binding, error) {
	if fs == nil {
		return flagbind.Bind(nil, config)
	}
	set := pflags.NewSet("", fs)
	b, output, err := set.Bind(config, opts, func(host addon.Host, root *flagbind.CommandInfo) error {
		host.BeforeResolve(func() {
			set.Refresh(fs)
			_ = set.Std.Parse(append([]string{"--"}, fs.Args()...)) // for NoArgs; nothing after -- can fail
		})
		return errors.Join(set.Faults(root, len(root.Open().Commands))...)
	}, fs.Output)
	if err != nil {
		return nil, err
	}
	set.Add(b.Outline(), b, output)
	return b, nil
}
