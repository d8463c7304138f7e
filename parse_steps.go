package flagbind

import (
	"flag"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/tag"
)

// A lineReader acts on the steps that the scanner makes of one command line.
type lineReader struct {
	b       *Binding
	scanner *argv.Scanner
}

func newLineReader(b *Binding, words []string) *lineReader {
	r := &lineReader{b: b}
	r.scanner = argv.NewScanner(grammar{b.root}, words, r.take)
	return r
}

// read reads the line, up to its first mistake.
func (r *lineReader) read() error {
	err := r.scanner.Scan()
	if err == nil {
		err = r.scanner.Finish()
	}
	return publicError(err)
}

// take acts on one step.
func (r *lineReader) take(scanned argv.Step) error {
	s := &step{scanned, scanned.Command.(grammar).command}
	switch s.Kind {
	case argv.SetFlag:
		return r.setFlag(s)
	case argv.SetArg:
		return r.setArg(s)
	case argv.Enter:
		r.b.choose(s.cmd)
		return nil
	case argv.Help:
		return r.b.showHelp(s.cmd)
	case argv.CommandAsArg:
		r.b.reporter.Warn(s.commandAsArg(r.b.chosen))
		return nil
	}
	return s.mistake()
}

func (r *lineReader) setFlag(s *step) error {
	fl, fs := s.cmd.lookup(s.Name)
	a, isAction := fl.Value.(*action)
	if isAction {
		a.inParse = true
		defer func() { a.inParse = false }()
		setArgs(fs, r.scanner.Words) // While fs.Parse sets a flag, Args has the rest of the line.
	}

	text := s.Value
	if f := fieldOf(fl.Value); f != nil && f.Has(tag.Bare) && !s.Alone && text == "true" {
		text = door.LiteralTrue
	}

	// Going through the FlagSet is what makes Visit and NFlag work.
	err := fs.Set(s.Name, text)
	if err == nil && s.TookFlag {
		r.b.reporter.Warn(s.flagAsValue(fl))
	}
	if err == nil || isAction && (err == flag.ErrHelp || isOutputError(err)) {
		return err
	}
	return s.refusedFlag(fl, err)
}

func (r *lineReader) setArg(s *step) error {
	f := r.b.config.Field(s.cmd.model.Args[s.Arg])
	if err := resolve.Use(f, s.Value, &r.b.reporter); err != nil {
		return s.refusedArg(f, err)
	}
	// A later message about the argument's bounds would repeat the word.
	if f.Bounds != nil && !f.MayHoldSecret && len(s.Before) > 0 {
		word, _ := s.word(secret.Possible)
		f.MayHoldSecret = word != s.Value
	}
	return nil
}

// setArgs marks fs as parsed, with args left over. The flag package has no other way to set them.
func setArgs(fs *flag.FlagSet, args []string) {
	_ = fs.Parse(append([]string{"--"}, args...)) // Nothing after -- can fail.
}
