package flagbindvet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// tagSlips returns what is surely wrong with the keys of a field's tag that are not ours.
func tagSlips(f *member) (slips []string) {
	pairs, _ := tag.Pairs(f.raw)
	var theirs []string
	library := ""
	for _, pair := range pairs {
		if from := libraryOf(f, pair); from != "" {
			theirs, library = append(theirs, pair.String()), from
		} else if slip := optionAsKey(f, pair); slip != "" {
			slips = append(slips, slip)
		} else if meant := misspelt(pair.Key); meant != 0 && !f.tag.Has(meant) {
			slips = append(slips, fmt.Sprintf("tag %s does nothing (did you mean %s?)", pair.Key, meant))
		}
	}
	if theirs != nil {
		slips = append(slips, fmt.Sprintf("`%s` is written for %s, not for flagbind: flagbindvet -fix -from %s rewrites such tags",
			strings.Join(theirs, " "), library, strings.ReplaceAll(library, " or ", "|")))
	}
	return slips
}

// optionAsKey finds such as required:"true".
func optionAsKey(f *member, pair *structtag.Tag) string {
	key := tag.Flag
	if f.tag.Has(tag.Arg | tag.Cmd) {
		key = f.tag.Marks & (tag.Arg | tag.Cmd)
	}
	option := tag.Find(pair.Key, key)
	affirms := slices.Contains([]string{"", "true", "yes", "1"}, strings.ToLower(pair.Value()))
	if option == 0 || f.tag.Has(option) || !affirms || tag.Find(pair.Key, 0) != 0 {
		return ""
	}
	return fmt.Sprintf(`%s does nothing, since %s is an option: write %s:"%s,%[2]s"`, pair, option, key, f.tag.Text(key))
}

// misspelt returns the key of ours that another is a slip for, or 0.
func misspelt(key string) tag.Mark {
	// These are a slip away from ours, and belong to packages that are in use.
	if tag.Find(key, 0) != 0 || slices.Contains([]string{"sort", "groups", "enums", "defaults", "completed", "required", "require"}, key) {
		return 0
	}
	for _, ours := range tag.Names(0) {
		near := prose.OneEditApart(strings.ToLower(key), ours)
		if len(ours) <= 4 { // many a word is one letter from these, so only a swap or a gap counts
			swapped := slices.Equal(slices.Sorted(slices.Values([]byte(key))), slices.Sorted(slices.Values([]byte(ours))))
			near = near && (swapped || len(ours) == 4 && len(key) == 3 && key[0] == ours[0] && key[2] == ours[3])
		}
		if near || strings.EqualFold(key, ours) {
			return tag.Find(ours, 0)
		}
	}
	return 0
}

var goArgOption = regexp.MustCompile(`^(-.*|required|positional|separate|hidden|(env|subcommand|help)(:.*)?)$`)

// libraryOf returns the flag library that a pair is for, unless the field also says the same to us.
func libraryOf(f *member, pair *structtag.Tag) string {
	// Words as common as name count only among tags that leave no doubt.
	among := func(keys ...string) bool {
		for i := range f.owner.NumFields() {
			pairs, _ := tag.Pairs(f.owner.Tag(i))
			has := func(keys ...string) bool {
				return slices.ContainsFunc(pairs, func(other *structtag.Tag) bool { return slices.Contains(keys, other.Key) })
			}
			if has(keys...) && !has("usage") { // a field with our help text has been moved over
				return true
			}
		}
		return false
	}
	library, ours := "", tag.Mark(0)
	switch pair.Key {
	case "arg":
		// An argument may well be called env, if its field is too or it has our help text.
		meant := strings.Contains(strings.ToLower(f.Name()), pair.Name) || pair.Name == "env" && f.tag.Has(tag.Usage|tag.Enum)
		if goArgOption.MatchString(pair.Name) && !meant {
			library = "go-arg"
		}
	case "help":
		library, ours = "go-arg or kong", tag.Usage
	case "kong", "embed", "mapsep", "envprefix":
		library, ours = "kong", map[string]tag.Mark{"kong": tag.Flag | tag.Usage, "embed": tag.Flag, "mapsep": tag.Sep, "envprefix": tag.Env}[pair.Key]
	case "name", "prefix":
		if among("help", "kong", "embed") {
			library, ours = "kong", tag.Flag|tag.Arg|tag.Cmd
			if f.tag.Has(tag.Arg|tag.Cmd) && f.tag.Name(tag.Arg)+f.tag.Name(tag.Cmd) == "" {
				ours = 0
			}
		}
	case "type":
		if slices.Contains([]string{"counter", "existingfile", "existingdir", "filecontent"}, pair.Name) {
			library, ours = "kong", tag.Count|tag.Complete
		}
	case "long", "no-flag", "positional-args", "env-namespace", "env-delim", "value-name", "optional-value", "positional-arg-name", "choice":
		library, ours = "go-flags", map[string]tag.Mark{
			"long": tag.Flag, "no-flag": tag.Flag, "positional-args": tag.Flag, "env-namespace": tag.Env, "env-delim": tag.Sep,
			"value-name": tag.Placeholder, "optional-value": tag.Bare, "positional-arg-name": tag.Arg, "choice": tag.Enum,
		}[pair.Key]
	case "description", "command", "namespace":
		if among("long", "short", "command", "group") && (pair.Key != "command" || among("description", "long")) {
			library, ours = "go-flags", map[string]tag.Mark{"description": tag.Usage, "command": tag.Cmd, "namespace": tag.Flag}[pair.Key]
		}
	}
	if f.tag.Has(ours) {
		return ""
	}
	return library
}
