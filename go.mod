module github.com/flagbind/flagbind

go 1.21.0

require (
	github.com/fatih/structtag v1.2.0
	github.com/pelletier/go-toml/v2 v2.4.0
	github.com/spf13/cobra v1.4.0
	github.com/spf13/pflag v1.0.7
	go.yaml.in/yaml/v4 v4.0.0
)

require github.com/inconshreveable/mousetrap v1.0.0 // indirect
