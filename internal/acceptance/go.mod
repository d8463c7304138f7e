module github.com/flagbind/flagbind/internal/acceptance

go 1.21.0

require (
	github.com/creack/pty v1.1.24
	github.com/fatih/structtag v1.2.0 // indirect
	github.com/pelletier/go-toml/v2 v2.4.3
	github.com/spf13/cobra v1.10.2
	github.com/spf13/pflag v1.1.0
	github.com/yuin/goldmark v1.7.4
	go.yaml.in/yaml/v4 v4.0.0
)

require (
	github.com/inconshreveable/mousetrap v1.1.0 // indirect
	golang.org/x/text v0.14.0 // indirect
)

require (
	github.com/go-viper/mapstructure/v2 v2.4.0
	github.com/santhosh-tekuri/jsonschema/v6 v6.0.3
	github.com/flagbind/flagbind v0.0.0
	go.yaml.in/yaml/v2 v2.4.5
	go.yaml.in/yaml/v3 v3.0.4
)

replace github.com/flagbind/flagbind => ../..
