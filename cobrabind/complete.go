package cobrabind

import (
	"os"
	"reflect"
	"strings"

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
	for _, name := range append(append([]string{f.Name}, f.Aliases...), f.OldNames...) {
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

	words = append(fitForBash(words), endsOfWords(words, typed)...)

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

// fitForBash keeps cobra's script for bash from garbling a word such as name=a,mode=fast.
//
// Bash replaces only what follows the last equals sign or colon, so the script takes the rest off each word.
// But it first escapes a word that is the only one, commas included, and then does not find that rest in it.
// It leaves two words as they are, and every shell takes two that are the same for one.
func fitForBash(words []string) []string {
	if len(words) != 1 {
		return words
	}
	start := words[0][:strings.LastIndexAny(words[0], "=:")+1]
	switch {
	case !strings.Contains(start, ","):
		return words
	case strings.ContainsAny(words[0], " \t!\"#$&'()*;<>?[\\]^`{|}~"): // It cannot go without its escapes.
		return nil
	}
	return []string{words[0], words[0]}
}

// endsOfWords returns what cobra's scripts for zsh and fish need to complete --up=mode=f. They take
// all up to the last equals sign for the flag, and put that before each word. Bash drops these ends.
func endsOfWords(words []string, typed string) (ends []string) {
	last := os.Args[len(os.Args)-1] // Cobra does not say whether the value is in the flag's word.
	start := typed[:strings.LastIndex(typed, "=")+1]
	if start == "" || !strings.HasPrefix(last, "-") || !strings.HasSuffix(last, "="+typed) {
		return nil
	}
	for _, word := range words {
		ends = append(ends, strings.TrimPrefix(word, start))
	}
	return ends
}
