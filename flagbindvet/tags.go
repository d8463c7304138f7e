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

// A foreignKey is a key of another flag library's tags.
type foreignKey struct {
	library string
	ours    tag.Mark // any of these says the same to us
	// For a word as common as name, the struct must also have one of these keys.
	alongside []string
}

var (
	kongKeys    = []string{"help", "kong", "embed"}
	goFlagsKeys = []string{"long", "short", "command", "group"}
)

var foreignKeys = map[string]foreignKey{
	"help": {library: "go-arg or kong", ours: tag.Usage},

	"kong":      {library: "kong", ours: tag.Flag | tag.Usage},
	"embed":     {library: "kong", ours: tag.Flag},
	"mapsep":    {library: "kong", ours: tag.Sep},
	"envprefix": {library: "kong", ours: tag.Env},
	"type":      {library: "kong", ours: tag.Count | tag.Complete},
	"name":      {library: "kong", ours: tag.Flag | tag.Arg | tag.Cmd, alongside: kongKeys},
	"prefix":    {library: "kong", ours: tag.Flag | tag.Arg | tag.Cmd, alongside: kongKeys},

	"long":                {library: "go-flags", ours: tag.Flag},
	"no-flag":             {library: "go-flags", ours: tag.Flag},
	"positional-args":     {library: "go-flags", ours: tag.Flag},
	"positional-arg-name": {library: "go-flags", ours: tag.Arg},
	"env-namespace":       {library: "go-flags", ours: tag.Env},
	"env-delim":           {library: "go-flags", ours: tag.Sep},
	"value-name":          {library: "go-flags", ours: tag.Placeholder},
	"optional-value":      {library: "go-flags", ours: tag.Bare},
	"choice":              {library: "go-flags", ours: tag.Enum},
	"description":         {library: "go-flags", ours: tag.Usage, alongside: goFlagsKeys},
	"namespace":           {library: "go-flags", ours: tag.Flag, alongside: goFlagsKeys},
	"command":             {library: "go-flags", ours: tag.Cmd, alongside: []string{"description", "long"}},
}

// kongTypes are the values that make a key as common as type one of kong's.
var kongTypes = []string{"counter", "existingfile", "existingdir", "filecontent"}

// libraryOf returns the flag library that a pair is for, unless the field also says the same to us.
func libraryOf(f *replica.Field, pair *structtag.Tag) string {
	if pair.Key == "arg" && isGoArgOption(f, pair.Name) {
		return "go-arg"
	}
	key, ok := foreignKeys[pair.Key]
	if !ok || pair.Key == "type" && !slices.Contains(kongTypes, pair.Name) {
		return ""
	}
	if key.alongside != nil && !hasUnconvertedSibling(f, key.alongside) {
		return ""
	}

	// Kong's arg:"" and cmd:"" look like ours, but do not take the place of its name.
	isUnnamed := f.Tag.Has(tag.Arg|tag.Cmd) && f.Tag.Name(tag.Arg)+f.Tag.Name(tag.Cmd) == ""
	givesName := pair.Key == "name" || pair.Key == "prefix"
	if f.Tag.Has(key.ours) && !(givesName && isUnnamed) {
		return ""
	}
	return key.library
}

var goArgOption = regexp.MustCompile(
	`^(-.*|required|positional|separate|hidden|(env|subcommand|help)(:.*)?)$`)

// isGoArgOption reports whether the name in an arg tag is really an option of go-arg's.
func isGoArgOption(f *replica.Field, name string) bool {
	// An argument may well be called env, if its field is too or it has our help text.
	namedAlike := strings.Contains(strings.ToLower(f.Name()), name)
	described := name == "env" && f.Tag.Has(tag.Usage|tag.Enum)
	return goArgOption.MatchString(name) && !namedAlike && !described
}

// hasUnconvertedSibling reports whether a field of f's struct has one of the keys.
// One with our help text has been converted, and does not count.
func hasUnconvertedSibling(f *replica.Field, keys []string) bool {
	for i := range f.Owner.NumFields() {
		pairs, _ := tag.Pairs(f.Owner.Tag(i))
		if hasKey(pairs, keys...) && !hasKey(pairs, "usage") {
			return true
		}
	}
	return false
}

func hasKey(pairs []*structtag.Tag, keys ...string) bool {
	return slices.ContainsFunc(pairs, func(p *structtag.Tag) bool { return slices.Contains(keys, p.Key) })
}
