package tag

import "slices"

// fileTags are other packages' tags that name a field in a config file.
var fileTags = [...]string{"yaml", "json", "toml", "mapstructure"}

// NamesFileKey reports whether the tag has a say in the field's key in a config file.
func (t *Tag) NamesFileKey() bool { return t.hasFileTag }

// FileKeys returns the keys that a config file may have for a field, as one step
// of its path, with the usual one first. An empty key means that the step may be
// left out. Raw is the tag that t came from, and word the separator of words.
func (t *Tag) FileKeys(raw, goName, word string, embedded bool) (keys []string) {
	add := func(key string) {
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	excluded, unnamed := false, false
	if t.hasFileTag {
		pairs, _ := Pairs(raw)
		for _, pair := range pairs {
			switch {
			case !slices.Contains(fileTags[:], pair.Key):
			case pair.HasOption("inline") || pair.HasOption("squash"):
				add("")
			case pair.Name == "-" && len(pair.Options) == 0:
				excluded = true
			case pair.Name == "":
				unnamed = true
			default:
				add(pair.Name)
			}
		}
	}
	if !unnamed && (keys != nil || excluded) {
		return keys
	}
	if name := t.Name(Flag) + t.Name(Cmd); name != "" {
		add(name)
	} else if embedded || t.Has(Inline) {
		add("")
	}
	add(Words(goName, word))
	return keys
}
