package flagbindvet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// tagMistakes returns what is surely wrong with the keys of a field's tag that are not ours.
func tagMistakes(f *replica.Field) (mistakes []string) {
	var theirs []string
	library := ""
	pairs, _ := tag.Pairs(f.RawTag)
	for _, pair := range pairs {
		if from := libraryOf(f, pair); from != "" {
			theirs = append(theirs, pair.String())
			library = from
		} else if mistake := optionAsKey(f, pair); mistake != "" {
			mistakes = append(mistakes, mistake)
		} else if meant := misspelt(pair.Key); meant != 0 && !f.Tag.Has(meant) {
			mistakes = append(mistakes, fmt.Sprintf("tag %s does nothing (did you mean %s?)",
				pair.Key, meant))
		}
	}

	if theirs != nil {
		const format = "`%s` is written for %s, not for flagbind: " +
			"flagbindvet -fix -from %s rewrites such tags"
		from := strings.ReplaceAll(library, " or ", "|")
		mistakes = append(mistakes, fmt.Sprintf(format, strings.Join(theirs, " "), library, from))
	}
	return mistakes
}

// optionAsKey finds such as required:"true".
func optionAsKey(f *replica.Field, pair *structtag.Tag) string {
	key := tag.Flag
	if f.Tag.Has(tag.Arg | tag.Cmd) {
		key = f.Tag.Marks & (tag.Arg | tag.Cmd)
	}
	option := tag.Find(pair.Key, key)
	isAlsoKey := tag.Find(pair.Key, 0) != 0
	affirms := slices.Contains([]string{"", "true", "yes", "1"}, strings.ToLower(pair.Value()))
	if option == 0 || isAlsoKey || f.Tag.Has(option) || !affirms {
		return ""
	}
	const format = `%s does nothing, since %s is an option: write %s:"%s,%[2]s"`
	return fmt.Sprintf(format, pair, option, key, f.Tag.Text(key))
}

// lookalikes are close to keys of ours, and belong to packages that are in use.
var lookalikes = []string{"sort", "groups", "enums", "defaults", "completed", "required", "require"}

// misspelt returns the key of ours that another is a typo of, or 0.
func misspelt(key string) tag.Mark {
	if tag.Find(key, 0) != 0 || slices.Contains(lookalikes, key) {
		return 0
	}
	for _, ours := range tag.Names(0) {
		if strings.EqualFold(key, ours) || isTypo(key, ours) {
			return tag.Find(ours, 0)
		}
	}
	return 0
}

func isTypo(key, ours string) bool {
	if !prose.OneEditApart(strings.ToLower(key), ours) {
		return false
	}
	if len(ours) > 4 {
		return true
	}
	// Many a word is one letter from a short key, so only a swap or a gap in the middle counts.
	swapped := sortedLetters(key) == sortedLetters(ours)
	hasGap := len(ours) == 4 && len(key) == 3 && key[0] == ours[0] && key[2] == ours[3]
	return swapped || hasGap
}

func sortedLetters(word string) string {
	letters := []byte(word)
	slices.Sort(letters)
	return string(letters)
}

// envOptions are words that other libraries take for options in an env tag.
var envOptions = []string{
	"required", "notEmpty", "notempty", "file", "unset", "expand",
	"init", "omitempty", "overwrite", "noinit", "decodeunset",
}

// valueMistakes returns what is surely wrong with the values of a field's own tags, though Bind takes them.
func valueMistakes(opts *options, f *replica.Field) (mistakes []string) {
	for i, name := range f.Tag.Items(tag.Env) {
		if i > 0 && slices.Contains(envOptions, name) {
			const format = "env:%q reads a second variable named %s, since that is no option here"
			mistakes = append(mistakes, fmt.Sprintf(format, f.Tag.Text(tag.Env), name)+adviceFor(name))
		}
	}

	pairs, _ := tag.Pairs(f.RawTag)
	for _, pair := range pairs {
		// Help may well speak of a shell's variable.
		isShellsOwn := pair.Key == "usage" && !lowerCaseReference.MatchString(pair.Value())
		if replica.HasReference(pair) && !isShellsOwn && !opts.hasVars && !opts.unseen {
			mistakes = append(mistakes, fmt.Sprintf("%s stays as it is written, "+
				"since Bind is given no flagbind.Vars", pair))
		}
	}
	return mistakes
}

var lowerCaseReference = regexp.MustCompile(`\$\{[^}]*[a-z]`)

func adviceFor(envOption string) string {
	switch envOption {
	case "required", "notEmpty", "notempty":
		return `: write flag:",required"`
	case "file":
		return `: with flag:",secret", NAME_FILE names a file`
	}
	return ": drop it"
}
