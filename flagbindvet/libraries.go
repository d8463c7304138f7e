package flagbindvet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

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
