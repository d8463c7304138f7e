package jsonfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

var inline = format.Inline{Key: format.Quote, Equals: ": "}

// Value returns n as JSON on one line.
func Value(n tree.Node) string { return inline.Value(n) }

// Write returns the text of a file. JSON has no comments, so those are left out,
// and a setting is turned off by an underscore before its key.
func Write(top format.Section) string { return object(top, "") + "\n" }

func object(s format.Section, indent string) string {
	inner := indent + "  "
	var members []string
	for _, setting := range s.Settings {
		members = append(members, "\n"+inner+inline.Member(disabledKey(setting.Key, s), setting.Value))
	}
	for _, section := range s.Sections {
		members = append(members, "\n"+inner+format.Quote(section.Key)+": "+object(section, inner))
	}
	return "{" + strings.Join(members, ",") + "\n" + indent + "}"
}

// disabledKey puts underscores before a key until no setting of the section has it.
func disabledKey(key string, s format.Section) string {
	for slices.ContainsFunc(s.Settings, func(other format.Setting) bool { return other.Key == key }) {
		key = "_" + key
	}
	return key
}
