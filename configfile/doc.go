// Package configfile lets a [flagbind.Binding] read JSON, YAML, TOML, INI and .env
// files. A file's values rank below flags and environment variables, and above
// defaults.
//
//	b := flagbind.MustBind(flag.CommandLine, &cfg,
//		configfile.Flag("config"),
//		configfile.Search("app.yaml", "/etc/app.yaml"))
//
// [Flag] and [Search] read one file, and [Read] several in layers.
//
// The extension gives the format: .json, .yaml, .yml, .toml, .ini or .env. Keys are
// long flag names, aliases or paths in the struct, in any case, flat or nested:
// db-host, db_host, dbHost and db: {host: ...} are one key. A command's flags nest
// under its name. An unknown or repeated key is an error. A .env file holds
// variable names instead, and those that are other programs' are skipped.
//
// Values reach the field's parser as the text that was written. All files together
// may have 16 MiB, 100 levels and a million values.
package configfile
