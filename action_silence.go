package flagbind

import (
	"flag"
	"io"
	"strings"
)

// A silencer stands in for a FlagSet's output until the next write.
//
// The only way for a flag such as --version to stop a plain fs.Parse is to return an
// error, which that then prints, followed by the usage. A silencer keeps back those
// two, and nothing else.
type silencer struct {
	fs     *flag.FlagSet
	output io.Writer
	err    error // what the flag has returned
}

// silenceNextError puts a silencer for err on fs, in place of any that it has.
func silenceNextError(fs *flag.FlagSet, err error) { fs.SetOutput(&silencer{fs, realOutput(fs), err}) }

// realOutput looks through a silencer. One stays on fs if fs.Set, which prints nothing, has led to it.
func realOutput(fs *flag.FlagSet) io.Writer {
	if s, ok := fs.Output().(*silencer); ok {
		return s.output
	}
	return fs.Output()
}

func (s *silencer) Write(p []byte) (int, error) {
	s.fs.SetOutput(s.output)
	if !strings.HasSuffix(string(p), ": "+s.err.Error()+"\n") {
		return s.output.Write(p)
	}

	// The next call of Usage does nothing but put the real function back.
	usage := s.fs.Usage
	s.fs.Usage = func() { s.fs.Usage = usage }
	return len(p), nil
}
