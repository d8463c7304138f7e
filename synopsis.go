package flagbind

func synopsis(c *command) string {
	m := c.model
	if m.IsTopic() {
		return c.parent.invocation() + " help " + m.Name()
	}
	line := c.invocation() + " [flags]"
	for _, f := range m.Args {
		line += " " + describeValue(c, c.value(f)).Label()
	}

	_, runs := c.pointer().(runner)
	switch {
	case !m.HasCommands:
		return line
	case runs || m.Default != nil:
		return line + " [command]"
	}
	return line + " <command>"
}
