package prose

import "strings"

// RedactURLs puts xxxxx in place of the password of each URL in text, as URL.Redacted does.
func RedactURLs(text string) string { return redact(text, "/?#") }

// RedactWrongURLs is RedactURLs for text that may not parse. A password
// with a slash in it is a common reason, so all up to the last @ is taken for one.
func RedactWrongURLs(text string) string { return redact(text, "") }

// redact looks for a password after each "://", up to the first of some marks.
func redact(text, marks string) string {
	if !strings.Contains(text, "@") {
		return text
	}
	parts := strings.Split(text, "://")
	for i, part := range parts[1:] {
		authority := part
		if end := strings.IndexAny(part, marks); end >= 0 {
			authority = part[:end]
		}
		at := strings.LastIndexByte(authority, '@')
		if colon := strings.IndexByte(authority, ':'); 0 <= colon && colon < at {
			parts[i+1] = part[:colon] + ":xxxxx" + part[at:]
		}
	}
	return strings.Join(parts, "://")
}
