//go:build !(linux || darwin || dragonfly || freebsd || netbsd || openbsd || windows)

package term

func measure(uintptr) (columns int, escapes bool) { return 0, false }
