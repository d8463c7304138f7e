module github.com/flagbind/flagbind/bench

go 1.21.0

require (
	github.com/alecthomas/kong v1.17.0
	github.com/alexflint/go-arg v1.6.1
	github.com/fatih/structtag v1.2.0
	github.com/jessevdk/go-flags v1.6.1
	github.com/flagbind/flagbind v0.0.0
	github.com/spf13/pflag v1.1.0
)

require (
	github.com/alexflint/go-scalar v1.2.0 // indirect
	github.com/pelletier/go-toml/v2 v2.4.3 // indirect
	go.yaml.in/yaml/v4 v4.0.0 // indirect
	golang.org/x/sys v0.21.0 // indirect
)

replace github.com/flagbind/flagbind => ../
