package argv

import "strings"

// isArgument reports whether a word that looks like an unknown flag is the next argument.
func (s *Scanner) isArgument(word string) bool {
	return s.wantsArgument() && isNegativeNumber(word) || s.passesThrough()
}

// passesThrough reports whether the next argument takes any word that is no flag of ours.
func (s *Scanner) passesThrough() bool {
	return s.wantsArgument() && s.shape.Args[s.NextArg].Passthrough
}

func isNegativeNumber(word string) bool {
	digits := strings.TrimPrefix(word[1:], ".")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}

// scanArgument gives the next word to the next argument.
func (s *Scanner) scanArgument() error {
	arg := s.shape.Args[s.NextArg]
	step := Step{Kind: SetArg, Arg: s.NextArg, Value: s.take()}
	s.positional = append(s.positional, step.Value)
	s.hasArg = true
	if arg.Passthrough {
		s.Literal = true
	}

	if !arg.List {
		s.NextArg++
		return s.emit(step)
	}

	// In "cp SRC... DEST", a word is for SRC only once another follows it.
	s.held = append(s.held, s.locate(step))
	argsAfterSlice := len(s.shape.Args) - s.NextArg - 1
	if len(s.held) <= argsAfterSlice {
		return nil
	}
	oldest := s.held[0]
	s.held = s.held[1:]
	s.sliceFilled = true
	return s.visit(oldest)
}

// releaseHeld gives the words that were held back to the arguments after a slice. If
// there are too few, a slice that needs one comes first, so that the last is missed.
func (s *Scanner) releaseHeld() error {
	if len(s.held) == 0 {
		return nil
	}
	if s.sliceFilled || !s.shape.Args[s.NextArg].Required {
		s.NextArg++
	}
	for _, step := range s.held {
		step.Arg = s.NextArg
		s.NextArg++
		if err := s.visit(step); err != nil {
			return err
		}
	}
	s.held = nil
	return nil
}
