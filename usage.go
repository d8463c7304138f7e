package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/flagbind/flagbind/internal/help"
)

// Usage returns the help text of the chosen command, which is the program's
// own until Parse chooses another. It is plain text, whatever the terminal.
func (b *Binding) Usage() string { return b.render(helpPage(b.chosen), nil) }

// PrintDefaults writes the program's top help page, without its synopsis and description, to the
// FlagSet's output. It is for a Usage function of the program's own, in place of [flag.PrintDefaults],
// which can only say "-port value" of a bound flag, and lists the hidden ones.
func (b *Binding) PrintDefaults() {
	page := helpPage(b.root)
	page.Synopsis = ""
	page.Description = nil

	w := b.root.fs.Output()
	fmt.Fprint(w, b.render(page, w))
}

// render lays out a page for w, which may be nil.
func (b *Binding) render(page help.Page, w io.Writer) string {
	if out, ok := w.(*helpOutput); ok {
		w = out.Writer
	}
	return page.Render(help.StyleFor(w, b.opts.width, b.opts.getenv))
}

// helpText returns the page of c as it is to be printed to w.
func (b *Binding) helpText(c *command, w io.Writer) string {
	text := b.render(helpPage(c), w)
	if b.opts.customHelp == nil {
		return text
	}

	info := outlineForHelp(c)
	top := info
	for top.Parent != nil {
		top = top.Parent
	}
	openAll(top)
	return b.opts.customHelp(info, text)
}

// outlineForHelp is outline, with the xor groups that reach from the commands around c into c.
func outlineForHelp(c *command) *CommandInfo {
	info := outline(c)
	for outer := info.Parent; outer != nil; outer = outer.Parent {
		describeExclusions(c.model, outer.Flags)
	}
	return info
}

func helpPage(c *command) help.Page {
	info := outlineForHelp(c)
	page := help.Page{Program: info.program.path(), Description: []string{info.Usage, info.Help}}
	if !info.Topic {
		page.Synopsis = info.tiedSynopsis
	}
	for _, s := range info.Sections() {
		page.Sections = append(page.Sections, helpSection(s))
	}
	for _, n := range info.Notes {
		page.Notes = append(page.Notes, help.Note(n))
	}
	if len(c.model.ListedSubs()) > 0 && c.model.Sub("help") == nil {
		page.Footer = "Run '" + c.invocation() + " help <command>' for more on a command."
	}
	return page
}

func helpSection(s Section) help.Section {
	section := help.Section{Title: s.Title}
	for _, c := range s.Commands {
		section.Rows = append(section.Rows, help.Row{Name: c.Label(), Detail: c.Detail()})
	}
	for _, f := range s.Flags {
		name, value := f.labelParts()
		section.Rows = append(section.Rows, help.Row{
			Name:     name,
			Value:    value,
			Detail:   f.Detail(),
			Inner:    f.within != nil,
			Prefixes: prefixesOf(f),
		})
	}
	return section
}

// prefixesOf returns the prefixes of the nested structs that a flag is in, from the outside in.
func prefixesOf(f *FlagInfo) (prefixes []string) {
	for f.within != nil {
		f = f.within
	}
	if f.field == nil {
		return nil
	}
	for s := f.field.Struct; !s.IsTop(); s = s.Parent {
		if s.Prefix != s.Parent.Prefix {
			prefixes = append([]string{s.Prefix}, prefixes...)
		}
	}
	return prefixes
}

// A helpOutput is the FlagSet's output while Parse calls fs.Usage. Of several
// Bindings on a FlagSet the last owns that function, and this tells it whose
// help was asked for.
type helpOutput struct {
	io.Writer
	asker *Binding
	err   error // of the first write that failed
}

func (o *helpOutput) Write(p []byte) (int, error) {
	n, err := o.Writer.Write(p)
	if o.err == nil {
		o.err = err
	}
	return n, err
}

// showHelp prints the help of c and returns flag.ErrHelp.
func (b *Binding) showHelp(c *command) error {
	fs := b.root.fs
	if c != b.root || fs.Usage == nil {
		_, err := io.WriteString(b.stdout(), b.helpText(c, b.stdout()))
		return afterPrinting(err)
	}

	// The program may have its own function, which writes to the FlagSet's output.
	previous := fs.Output()
	if previous == io.Writer(os.Stderr) {
		previous = nil // The FlagSet then goes on following os.Stderr.
	}
	defer fs.SetOutput(previous)
	out := &helpOutput{Writer: b.stdout(), asker: b}
	fs.SetOutput(out)
	fs.Usage()
	return afterPrinting(out.err)
}

// printUsage is the function that Bind installs as fs.Usage.
func (b *Binding) printUsage() {
	w := b.root.fs.Output()
	if out, ok := w.(*helpOutput); ok {
		b = out.asker
	}
	fmt.Fprint(w, b.helpText(b.root, w))
}

// callFlagUsage is the function that Bind installs as the Usage of flag.CommandLine.
func callFlagUsage() { flag.Usage() }

// hasOwnUsage reports whether the program has replaced the function that Bind installed.
func hasOwnUsage(fs *flag.FlagSet) bool {
	isSame := func(a, b func()) bool { return reflect.ValueOf(a).Pointer() == reflect.ValueOf(b).Pointer() }
	usage := fs.Usage
	if isSame(usage, callFlagUsage) {
		usage = flag.Usage
	}
	return usage != nil && !isSame(usage, (*Binding)(nil).printUsage)
}
