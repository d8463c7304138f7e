package laws

import (
	"encoding/json"
	"fmt"
	"math/rand"
	"strings"
)

// A speller writes values as a user might.
type speller struct {
	*rand.Rand        // nil for the usual spelling
	sep        string // of the field
	inFile     bool   // or in a variable
	toml       bool
	dollars    bool // each is to be doubled, for Expand
}

func (sp speller) text(s *sample) string {
	text := s.texts[0]
	if sp.Rand != nil {
		text = pick(sp.Rand, s.texts...)
	}
	if sp.Rand != nil && sp.inFile && s.inFile != "" && oneIn(sp.Rand, 2) {
		text = s.inFile
	}
	if sp.dollars {
		return strings.ReplaceAll(text, "$", "$$")
	}
	return text
}

// uses returns a value as the words that its flag is given, one for each time.
func (sp speller) uses(v *value, s *shape) (uses []string) {
	switch {
	case s.kind == single:
		return []string{sp.text(v.sample)}
	case s.kind == list && !s.isFlat():
		for _, item := range v.items {
			uses = append(uses, sp.uses(item, s.item)...)
		}
		return uses
	}

	items := sp.items(v, s, "")
	for i := range items {
		items[i] = sp.quoted(items[i])
	}
	return []string{strings.Join(items, sp.sep)}
}

// items returns those of a list, or the pairs of a map or a record with prefix before their keys.
func (sp speller) items(v *value, s *shape, prefix string) (items []string) {
	for i, item := range v.items {
		switch {
		case s.kind == list && prefix != "":
			items = append(items, strings.TrimSuffix(prefix, ".")+"="+sp.text(item.sample))
		case s.kind == list:
			items = append(items, sp.text(item.sample))
		case item.sample != nil:
			items = append(items, prefix+v.keys[i]+"="+sp.text(item.sample))
		default:
			items = append(items, sp.items(item, s.item, prefix+v.keys[i]+".")...)
		}
	}
	return items
}

// quoted returns an item as in CSV.
func (sp speller) quoted(item string) string {
	if strings.Trim(item, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789=.:/_+-") == "" {
		return item
	}
	return `"` + strings.ReplaceAll(item, `"`, `""`) + `"`
}

// literal returns a value on one line, as JSON, which is YAML too, or else as TOML.
func (sp speller) literal(v *value, s *shape) string {
	if v.sample != nil && v.literal != "" {
		return v.literal
	}
	if v.sample != nil {
		return jsonString(sp.text(v.sample))
	}

	var parts []string
	for i, item := range v.items {
		switch {
		case s.kind == list:
			parts = append(parts, sp.literal(item, s.item))
		case sp.toml:
			parts = append(parts, jsonString(v.keys[i])+" = "+sp.literal(item, s.at(v.keys[i])))
		default:
			parts = append(parts, jsonString(v.keys[i])+": "+sp.literal(item, s.at(v.keys[i])))
		}
	}
	if s.kind == list {
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func jsonString(text string) string {
	data, _ := json.Marshal(text)
	return string(data)
}

// lineValue returns text as the value of a line in an INI or a .env file.
func lineValue(text string) string {
	return fmt.Sprintf(`"%s"`, strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(text))
}

// variableOf turns max-idle into MAX_IDLE.
func variableOf(name string) string {
	return strings.ToUpper(strings.NewReplacer("-", "_", ".", "_", " ", "_", ":", "_", "=", "_", "#", "_", "$", "_").Replace(name))
}

// A quickSource is a rand.Source that, unlike the usual one, costs nothing to seed. Each entry has its own.
type quickSource struct{ state uint64 }

func (s *quickSource) Seed(seed int64) { s.state = uint64(seed) }

func (s *quickSource) Int63() int64 {
	s.state = s.state*6364136223846793005 + 1442695040888963407
	return int64(s.state >> 1)
}
