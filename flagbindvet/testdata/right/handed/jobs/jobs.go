// Package jobs runs commands itself.
package jobs

import "context"

type Clean struct{}

func (*Clean) Run(context.Context) error { return nil }

type All struct {
	Clean Clean `cmd:""`
}

func (a *All) Start(other interface{ Run(context.Context) error }) {
	a.Clean.Run(context.Background())
	other.Run(context.Background())
}
