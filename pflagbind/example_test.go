package pflagbind_test

import (
	"fmt"
	"log"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind/pflagbind"
)

func ExampleBind() {
	var cfg struct {
		Port int `short:"p" max:"1024"`
	}
	fs := pflag.NewFlagSet("app", pflag.ExitOnError)
	b, err := pflagbind.Bind(fs, &cfg)
	if err != nil {
		log.Fatal(err)
	}

	fs.Parse([]string{"-p80"})
	if err := b.Resolve(); err != nil { // This reads variables and files, and checks the values.
		log.Fatal(err)
	}
	fmt.Println(cfg.Port)
	// Output: 80
}
