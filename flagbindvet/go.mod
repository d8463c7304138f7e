module github.com/flagbind/flagbind/flagbindvet

go 1.26.0

require (
	github.com/fatih/structtag v1.2.0
	github.com/flagbind/flagbind v0.0.0
	golang.org/x/tools v0.53.0
)

require (
	github.com/alexflint/go-scalar v1.2.0 // indirect
	github.com/pelletier/go-toml/v2 v2.4.0 // indirect
	go.yaml.in/yaml/v4 v4.0.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
)

require (
	github.com/alecthomas/kong v1.17.0
	github.com/alexflint/go-arg v1.6.1
	github.com/jessevdk/go-flags v1.6.1
	golang.org/x/mod v0.43.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
)

replace github.com/flagbind/flagbind => ../
