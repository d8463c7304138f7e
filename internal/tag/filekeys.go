package tag

import "slices"

// isFileTag reports whether key is another package's tag that names a field in a config file.
func isFileTag(key string) bool {
	return key == "yaml" || key == "json" || key == "toml" || key == "mapstructure"
}

// NamesFileKey reports whether the tag has a say in the field's key in a config file.
func (t *Tag) NamesFileKey() bool { return t.hasFileTag }

// FileKeys returns the keys that a config file may have for a field, as one step
// of its path, with the usual one first. An empty key means that the step may be
// left out. Raw is the tag that t came from, and word the separator of words.
func (t *Tag) FileKeys(raw, goName, word string, embedded bool) []string {
	var keys []string
	if t.hasFileTag {
		var complete bool
		keys, complete = keysInFileTags(raw)
		if complete {
			return keys
		}
	}

	if name := t.Name(Flag) + t.Name(Cmd); name != "" {
		keys = appendNew(keys, name)
	} else if embedded || t.Has(Inline) {
		keys = appendNew(keys, "")
	}
	return appendNew(keys, Words(goName, word))
}

// keysInFileTags returns the keys that a field's file tags give it. They are
// complete unless a tag such as json:",omitempty" leaves the field its own name.
func keysInFileTags(raw string) (keys []string, complete bool) {
	complete = true
	pairs, _ := Pairs(raw) // Parse has reported the faults
	for _, pair := range pairs {
		switch {
		case !isFileTag(pair.Key):
		case pair.HasOption("inline") || pair.HasOption("squash"):
			keys = appendNew(keys, "")
		case pair.Name == "-" && len(pair.Options) == 0:
			// This format leaves the field out.
		case pair.Name == "":
			complete = false
		default:
			keys = appendNew(keys, pair.Name)
		}
	}
	return keys, complete
}

func appendNew(keys []string, key string) []string {
	if slices.Contains(keys, key) {
		return keys
	}
	return append(keys, key)
}
