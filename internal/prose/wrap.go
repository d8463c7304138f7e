package prose

import "strings"

// Chinese and Japanese lines may break between any two characters, except
// after an opening mark and before a closing one.
const (
	openingMarks = "（「『【《〈“‘(["
	closingMarks = "，。、；：？！）」』】》〉”’ー…,.;:?!)]"
)

// Wrap breaks text into lines of at most width columns. It keeps the line
// breaks that text has, and repeats a line's indentation on its continuations.
// A word wider than the line is broken between characters.
func Wrap(text string, width int) []string {
	var lines []string
	for _, line := range strings.Split(text, "\n") {
		line = strings.TrimRight(strings.ReplaceAll(line, "\t", "    "), " \r")
		rest := strings.TrimLeft(line, " ")
		indent := line[:min(len(line)-len(rest), width/2)]
		for {
			n := fit(rest, width-len(indent))
			lines = append(lines, indent+strings.TrimRight(rest[:n], " "))
			if rest = strings.TrimLeft(rest[n:], " "); rest == "" {
				break
			}
		}
	}
	return lines
}

// fit returns how many bytes of s go on a line: one character at the least.
func fit(s string, width int) int {
	used, lastBreak := 0, 0
	prev, prevColumns := "", 0
	for at := 0; at < len(s); {
		size, columns := character(s[at:])
		char := s[at : at+size]
		wide := columns == 2 || prevColumns == 2
		if char == " " || wide && !strings.Contains(openingMarks, prev) && !strings.Contains(closingMarks, char) {
			lastBreak = at
		}
		if used += columns; used > width && at > 0 {
			if lastBreak > 0 {
				return lastBreak
			}
			return at
		}
		prev, prevColumns, at = char, columns, at+size
	}
	return len(s)
}
