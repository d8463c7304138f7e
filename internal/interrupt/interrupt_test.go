package interrupt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestIsOnlyCancellation(t *testing.T) {
	wrapped := fmt.Errorf("serving: %w", context.Canceled)
	for _, tt := range []struct {
		err  error
		want bool
	}{
		{context.Canceled, true},
		{wrapped, true},
		{errors.Join(wrapped, context.Canceled), true},
		{io.EOF, false},
		{errors.Join(wrapped, io.EOF), false},
		{fmt.Errorf("stopping: %w", errors.Join(io.EOF, wrapped)), false},
	} {
		if got := IsOnlyCancellation(tt.err); got != tt.want {
			t.Errorf("%q: got %t", tt.err, got)
		}
	}
}
