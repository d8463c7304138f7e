package flagbind

import (
	"runtime/debug"
)

// Version adds the flag --version, which prints the program's name and v.
// If v is "", the version is taken from the program's build information.
func Version(v string) Option {
	show := func(b *Binding, _ string, _ []string) (string, error) {
		version := v
		if version == "" {
			version = buildVersion()
		}
		return b.root.path() + " " + version + "\n", nil
	}
	return Action("version", "show the version", nil, show)
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
