package tree

import "errors"

// The limits on what config files may hold.
const (
	MaxBytes  = 16 << 20
	MaxDepth  = 100
	MaxValues = 1_000_000
)

// The errors for what is over the limits.
var (
	ErrTooLarge = errors.New("it is larger than the limit of 16 MiB")
	ErrTooDeep  = errors.New("it nests deeper than the limit of 100 levels")
	ErrTooMany  = errors.New("it has more values than the limit of a million")
)

// A Budget counts values against MaxValues. A nil Budget has no limit.
type Budget struct{ Spent int }

// Spend counts n values.
func (b *Budget) Spend(n int) error {
	if b == nil {
		return nil
	}
	b.Spent += n
	if b.Exceeded() {
		return ErrTooMany
	}
	return nil
}

// SpendAt counts one value, which lies inside depth lists and tables.
func (b *Budget) SpendAt(depth int) error {
	if err := b.Spend(1); err != nil {
		return err
	}
	if depth > MaxDepth {
		return ErrTooDeep
	}
	return nil
}

// Exceeded reports whether more values have been counted than the limit allows.
func (b *Budget) Exceeded() bool { return b != nil && b.Spent > MaxValues }
