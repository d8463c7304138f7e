// Package shared has structs that another package binds.
package shared

import (
	"net"

	"github.com/flagbind/flagbind"
)

type Database struct {
	Port int `default:"x"` // want Bind refuses nested.DB.Port: default "x": want an integer
}

type Network struct {
	Subnet net.IPNet
	Mode   int `default:"fast"`
}

func Options() []flagbind.Option {
	return []flagbind.Option{
		flagbind.Parser(func(string) (net.IPNet, error) { return net.IPNet{}, nil }),
		flagbind.Parser(func(string) (int, error) { return 0, nil }),
	}
}
