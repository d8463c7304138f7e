package flagbind

import (
	"errors"

	"github.com/flagbind/flagbind/internal/interrupt"
)

// Main parses a command line and runs the chosen command, for a main function of one line:
//
//	os.Exit(b.Main(os.Args[1:]))
//
// The first SIGINT or SIGTERM cancels the command's context. If the command then returns
// the context's error, Main quietly returns 130 or 143. A second signal kills the process,
// unless it comes within a quarter of a second.
//
// Whatever the FlagSet's ErrorHandling, Main returns 0 after success, help or the
// version, and 2 after a wrong command line or setting. An error from [Binding.Run]
// is printed after the command's name, unless its text is empty. The status is
// then the result of its method ExitCode() int, if that is from 1 to 255, and else 1.
func (b *Binding) Main(args []string) int {
	if err := b.parse(args); err != nil {
		return parseStatus(err)
	}
	ctx, interrupted := interrupt.Watch()
	defer interrupted.Stop()
	err := b.Run(ctx)
	if err == nil {
		return 0
	}

	var coded interface{ ExitCode() int }
	hasCode := errors.As(err, &coded)
	if status := interrupted.Status(); status != 0 && !hasCode && interrupt.IsOnlyCancellation(err) {
		return status
	}
	if err.Error() != "" {
		b.printError(err)
	}
	// The system keeps only a status's lowest byte, which would make 256 a success.
	if hasCode && 1 <= coded.ExitCode() && coded.ExitCode() <= 255 {
		return coded.ExitCode()
	}
	return 1
}
