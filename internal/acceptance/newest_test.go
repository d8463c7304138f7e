package acceptance

// These imports keep the newest versions of flagbind's dependencies in go.mod and go.sum.
import (
	_ "github.com/pelletier/go-toml/v2"
	_ "github.com/spf13/cobra"
	_ "github.com/spf13/pflag"
	_ "go.yaml.in/yaml/v4"
)
