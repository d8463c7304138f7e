package cobrabind

import (
	"reflect"

	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/offer"
)

// offerValues has cobra complete a flag's values, if there is anything to say of
// them. Otherwise the program is free to register a function of its own.
func offerValues(cmd *cobra.Command, f *flagbind.FlagInfo) {
	_, completes := reflect.New(f.Type).Interface().(offer.Completer)
	if f.Choices == nil && f.Complete == "" && f.Fields == nil && !completes {
		return
	}
	complete := func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return completions(f, typed)
	}
	for _, name := range append([]string{f.Name}, f.Aliases...) {
		_ = cmd.RegisterFlagCompletionFunc(name, complete) // The flag exists and is new, so this cannot fail.
	}
}

func completions(f *flagbind.FlagInfo, typed string) ([]string, cobra.ShellCompDirective) {
	o := offer.Offer{Mode: offer.Words}
	o.AddValues(f, typed)
	var words []string
	for _, c := range o.Candidates {
		words = append(words, o.Prefix+c.Text)
	}

	switch o.Mode {
	case offer.Dirs: // Here, cobra would take a word for the directory to list.
		return nil, cobra.ShellCompDirectiveFilterDirs
	case offer.Files:
		return words, cobra.ShellCompDirectiveDefault
	case offer.Partial:
		return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}
