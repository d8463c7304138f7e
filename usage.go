package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/term"
)

// Usage returns the help text of the chosen command, which is the program's
// own until Parse chooses another. It is plain text, whatever the terminal.
func (b *Binding) Usage() string { return b.usage(b.chosen, nil) }

// A Section is a titled part of a command's help. It lists either flags (or
// arguments) or commands (or topics).
type Section struct {
	Title    string
	Flags    []*FlagInfo
	Commands []*CommandInfo
}

// Sections arranges what help lists for the command: arguments, commands,
// topics, flags and the ancestors' flags, with a section for each group, and
// without what is hidden. The Fields of a flag follow it. No section is empty.
func (c *CommandInfo) Sections() []Section {
	if c.Topic {
		return nil
	}
	var all []Section
	places := map[string]int{}
	section := func(kind, title string) *Section {
		if title == "" {
			title = kind
		}
		key := kind + "\x00" + title
		if _, ok := places[key]; !ok {
			places[key], all = len(all), append(all, Section{Title: title})
		}
		return &all[places[key]]
	}
	addFlags := func(kind string, grouped bool, flags ...*FlagInfo) {
		for _, f := range flags {
			if f == nil || f.Hidden {
				continue
			}
			title := ""
			if grouped && f.site != nil && f.Group == f.site.group {
				title = f.site.title
			} else if grouped {
				title = f.Group
			}
			s := section(kind, title)
			s.Flags = append(s.Flags, withFields(f)...)
		}
	}
	addFlags("Arguments", false, c.Args...)
	for _, kind := range [...]string{"Commands", "Help topics"} {
		for _, sub := range c.Commands {
			if !sub.Hidden && sub.Topic == (kind != "Commands") {
				s := section(kind, sub.Group)
				s.Commands = append(s.Commands, sub)
			}
		}
	}
	if c.HelpFlag != nil {
		section("Flags", "") // ahead of the groups, even if it holds only help
	}
	addFlags("Flags", true, c.Flags...)
	addFlags("Flags", false, c.HelpFlag)
	for p := c.Parent; p != nil; p = p.Parent {
		addFlags("Global flags", false, p.Flags...)
	}
	return all
}

// withFields returns f, and after it those of its Fields that help shows.
func withFields(f *FlagInfo) []*FlagInfo {
	rows := []*FlagInfo{f}
	for _, inner := range f.Fields {
		if !inner.Hidden {
			rows = append(rows, withFields(inner)...)
		}
	}
	return rows
}

// Label returns the left column of the flag's row in help, such as
// "-p, --port int", "--[no-]cache" or, for an argument, "<file>" or "[file...]".
// For one of a flag's Fields, it is such as "port=int".
func (f *FlagInfo) Label() string {
	if f.within != nil {
		return fieldLabel(f)
	}
	if f.Arg {
		more := ""
		if f.Shape == ShapeList {
			more = "..."
		}
		if f.Required {
			return "<" + f.Placeholder + ">" + more
		}
		return "[" + f.Placeholder + more + "]"
	}
	var names []string
	if f.Short != "" {
		names = append(names, "-"+f.Short)
	}
	switch {
	case f.Negatable && tag.IsShort(f.Name):
		names = append(names, "-"+f.Name, "--no-"+f.Name)
	case f.Negatable:
		names = append(names, "--[no-]"+f.Name)
	default:
		names = append(names, prose.Dashed(f.Name))
	}
	label := strings.Join(append(names, dashAll(f.Aliases)...), ", ")
	if f.Placeholder == "" || f.Shape == ShapeSwitch || f.Shape == ShapeCounter {
		return label
	}
	if f.Bare != nil {
		return label + "[=" + f.Placeholder + "]"
	}
	return label + " " + f.Placeholder
}

func fieldLabel(f *FlagInfo) string {
	key := append(slices.Clip(f.Keys), f.Name)[0]
	for outer := f.within; outer.within != nil; outer = outer.within {
		step := map[Shape]string{ShapeList: "[].", ShapeMap: ".<name>."}[outer.Shape]
		key = append(slices.Clip(outer.Keys), outer.Name)[0] + step + key
	}
	switch {
	case f.Fields != nil:
		return key
	case f.Shape == ShapeSwitch:
		return key + "=bool"
	case f.Shape == ShapeCounter:
		return key + "=int"
	}
	return key + "=" + f.Placeholder
}

// Detail returns the right column of the flag's row in help: its usage, then
// its choices, limits and default in parentheses, then its variable.
func (f *FlagInfo) Detail() string {
	var notes []string
	note := func(applies bool, text string) {
		if applies {
			notes = append(notes, text)
		}
	}
	spell := dashAll
	if f.within != nil {
		spell = slices.Clone[[]string]
	}
	others := prose.List("or", spell(f.Excludes)...)
	several := f.Shape == ShapeList || f.Shape == ShapeMap
	note(f.Required && !f.Arg && others == "", "required")
	note(f.Required && others != "", "required, or else "+others)
	note(f.Choices != nil && !several, "one of "+strings.Join(f.Choices, ", "))
	note(f.Choices != nil && several, "any of "+strings.Join(f.Choices, ", "))
	note(f.Min+f.Max != "", codec.DescribeBounds(f.Min, f.Max))
	filesOnly := f.within != nil && f.Fields != nil && f.Shape == ShapeList
	note(filesOnly, "a list, for config files")
	note(!filesOnly && (f.Shape == ShapeCounter || several && f.Separator == "" && !f.Arg), "repeatable")
	note(f.Requires != nil, "needs "+prose.List("and", spell(f.Requires)...))
	note(!f.Required && others != "", "not with "+others)
	if f.Bare != nil && *f.Bare != "" && f.within == nil {
		notes = append(notes, quoteIfOdd(*f.Bare)+" if given alone")
	}
	note(f.Default != "", "default "+quoteIfOdd(f.Default))

	detail := f.Usage
	if notes != nil {
		detail += " (" + strings.Join(notes, "; ") + ")"
	}
	if f.Env != "" && f.Variables != nil {
		detail += " [$" + strings.Join(f.Variables, ", $") + "]"
	} else if f.Env != "" {
		detail += " [$" + f.Env + "]"
	}
	return strings.TrimSpace(detail)
}

// Label returns the left column of the command's row in help: its names.
func (c *CommandInfo) Label() string {
	return strings.Join(append([]string{c.Name}, c.Aliases...), ", ")
}

// Detail returns the right column of the command's row in help.
func (c *CommandInfo) Detail() string {
	if c.Default {
		return strings.TrimSpace(c.Usage + " (default)")
	}
	return c.Usage
}

func dashAll(names []string) (dashed []string) {
	for _, name := range names {
		dashed = append(dashed, prose.Dashed(name))
	}
	return dashed
}

// quoteIfOdd quotes text whose ends or contents would be unclear without.
func quoteIfOdd(text string) string {
	if quoted := strconv.Quote(text); strings.ContainsAny(text, " ;()") || !strconv.CanBackquote(text) || strings.TrimSpace(text) != text {
		return quoted
	}
	return text
}

// usage lays out the help of c for w, which may be nil.
func (b *Binding) usage(c *command, w io.Writer) string {
	info, p := outline(c), b.page(w)
	for outer := info.Parent; outer != nil; outer = outer.Parent { // a group may reach from there to here
		describeExclusions(c, outer.Flags)
	}
	if !info.Topic {
		p.Paragraph("Usage: ", info.Synopsis)
	}
	for _, text := range [...]string{info.Usage, info.Help} {
		if text != "" {
			p.Paragraph("", text)
		}
	}
	var tables []prose.Table
	for _, s := range info.Sections() {
		tables = append(tables, tableOf(s))
	}
	p.Tables(tables)
	if len(c.listed(true)) > 0 && c.sub("help") == nil {
		p.Paragraph("", "Run '"+c.invocation()+" help <command>' for more on a command.")
	}
	return p.String()
}

func tableOf(s Section) prose.Table {
	t := prose.Table{Title: s.Title}
	for _, c := range s.Commands {
		t.Rows = append(t.Rows, prose.Row{Name: c.Label(), Detail: c.Detail()})
	}
	breaks := breaksIn(s.Flags)
	for i, f := range s.Flags {
		if breaks[i] {
			t.Rows = append(t.Rows, prose.Row{})
		}
		label := f.Label()
		if f.within != nil {
			label = "        " + label
		} else if strings.HasPrefix(label, "--") {
			label = "    " + label // in line with the long names that follow a shorthand
		}
		value := ""
		for _, form := range [...]string{" " + f.Placeholder, "=" + f.Placeholder, "[=" + f.Placeholder + "]"} {
			if strings.HasSuffix(label, form) && !f.Arg && f.Placeholder != "" {
				value = form
			}
		}
		t.Rows = append(t.Rows, prose.Row{Name: strings.TrimSuffix(label, value), Value: value, Detail: f.Detail()})
	}
	return t
}

// breaksIn says which flags get a blank line before them. A long list is parted
// by the outermost structs that its flags do not all share.
func breaksIn(flags []*FlagInfo) []bool {
	const longestUnbroken = 15
	breaks, prefixes := make([]bool, len(flags)), make([][]string, len(flags))
	for i, f := range flags {
		for f.within != nil {
			f = f.within
		}
		for s := f.site; s != nil && s != s.cmd.site; s = s.outer {
			if s.prefix != s.outer.prefix {
				prefixes[i] = append([]string{s.prefix}, prefixes[i]...)
			}
		}
	}
	for depth := 0; len(flags) > longestUnbroken && !slices.Contains(breaks, true); depth++ {
		previous := ""
		for i, chain := range prefixes {
			prefix := ""
			if depth < len(chain) {
				prefix = chain[depth]
			}
			breaks[i], previous = i > 0 && prefix != previous, prefix
		}
		if previous == "" {
			break
		}
	}
	return breaks
}

// page returns an empty page that suits w.
func (b *Binding) page(w io.Writer) *prose.Page {
	const narrowest, usual, widest = 20, 80, 120
	columns, escapes := term.Measure(w)
	p := &prose.Page{Width: b.opts.width, Bold: escapes && b.opts.getenv("NO_COLOR") == "" && b.opts.getenv("TERM") != "dumb"}
	if p.Width <= 0 {
		p.Width, _ = strconv.Atoi(b.opts.getenv("COLUMNS")) // 0 unless it is a number
	}
	if p.Width <= 0 {
		p.Width = min(columns, widest)
	}
	if p.Width <= 0 {
		p.Width = usual
	}
	p.Width = max(p.Width, narrowest)
	return p
}

// A helpOutput is the FlagSet's output while Parse calls fs.Usage. Of several
// Bindings on a FlagSet the last owns that function, and this tells it whose
// help was asked for.
type helpOutput struct {
	io.Writer
	asker *Binding
}

// showHelp prints the help of c and returns flag.ErrHelp.
func (b *Binding) showHelp(c *command) error {
	fs := b.root.fs
	if c != b.root || fs.Usage == nil {
		fmt.Fprint(b.stdout(), b.usage(c, b.stdout()))
		return flag.ErrHelp
	}
	previous := fs.Output()
	if previous == io.Writer(os.Stderr) {
		previous = nil // go on following os.Stderr
	}
	defer fs.SetOutput(previous)
	fs.SetOutput(helpOutput{b.stdout(), b})
	fs.Usage()
	return flag.ErrHelp
}

// printUsage is the function that Bind installs as fs.Usage.
func (b *Binding) printUsage() {
	w := b.root.fs.Output()
	if help, ok := w.(helpOutput); ok {
		b, w = help.asker, help.Writer
	}
	fmt.Fprint(w, b.usage(b.root, w))
}
