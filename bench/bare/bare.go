// Package bare is the least that a binder on structtag can be: five types, two
// tags, and no checks or messages. It shows what part of the cost is flagbind's own.
package bare

import (
	"flag"
	"fmt"
	"reflect"
	"time"

	"github.com/fatih/structtag"
)

// Bind registers the fields of the struct that config points to.
func Bind(fs *flag.FlagSet, config any) error {
	v := reflect.ValueOf(config).Elem()
	for i := 0; i < v.NumField(); i++ {
		tags, err := structtag.Parse(string(v.Type().Field(i).Tag))
		if err != nil {
			return err
		}
		name, err := tags.Get("flag")
		if err != nil {
			return err
		}
		usage, err := tags.Get("usage")
		if err != nil {
			return err
		}
		switch p := v.Field(i).Addr().Interface().(type) {
		case *string:
			fs.StringVar(p, name.Name, *p, usage.Name)
		case *int:
			fs.IntVar(p, name.Name, *p, usage.Name)
		case *bool:
			fs.BoolVar(p, name.Name, *p, usage.Name)
		case *time.Duration:
			fs.DurationVar(p, name.Name, *p, usage.Name)
		case *float64:
			fs.Float64Var(p, name.Name, *p, usage.Name)
		default:
			return fmt.Errorf("unsupported type %T", p)
		}
	}
	return nil
}
