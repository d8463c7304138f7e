package cobrabind

import (
	"reflect"

	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/offer"
)

// offerValues has cobra complete a flag's values, if there is anything to say of
// them. Otherwise the program is free to register a function of its own.
func offerValues(cmd *cobra.Command, f *flagbind.FlagInfo) {
	_, completes := reflect.New(f.Type).Interface().(interface{ Complete(prefix string) []string })
	if f.Choices == nil && f.Complete == "" && f.Fields == nil && !completes {
		return
	}
	directives := map[offer.Mode]cobra.ShellCompDirective{
		offer.Words:   cobra.ShellCompDirectiveNoFileComp,
		offer.Partial: cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace,
		offer.Files:   cobra.ShellCompDirectiveDefault,
		offer.Dirs:    cobra.ShellCompDirectiveFilterDirs,
	}
	complete := func(_ *cobra.Command, _ []string, typed string) (words []string, _ cobra.ShellCompDirective) {
		o := offer.Offer{Mode: offer.Words}
		o.AddValues(f, typed)
		for i := 0; i < len(o.Candidates) && o.Mode != offer.Dirs; i++ { // there, cobra would take a word for the directory to list
			words = append(words, o.Prefix+o.Candidates[i].Text)
		}
		return words, directives[o.Mode]
	}
	for _, name := range append([]string{f.Name}, f.Aliases...) {
		_ = cmd.RegisterFlagCompletionFunc(name, complete) // the flag exists and is new, so this cannot fail
	}
}
