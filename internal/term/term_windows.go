package term

import (
	"syscall"
	"unsafe"
)

func measure(fd uintptr) (columns int, escapes bool) {
	var mode uint32
	if syscall.GetConsoleMode(syscall.Handle(fd), &mode) != nil {
		return 0, false
	}
	// This is CONSOLE_SCREEN_BUFFER_INFO, of which only the window's sides matter.
	var info struct {
		_              [5]int16
		left, _, right int16
		_              [3]int16
	}
	getInfo := syscall.NewLazyDLL("kernel32.dll").NewProc("GetConsoleScreenBufferInfo")
	ok, _, _ := getInfo.Call(fd, uintptr(unsafe.Pointer(&info)))
	if ok == 0 {
		return 0, false
	}
	const virtualTerminalProcessing = 0x4
	return int(info.right-info.left) + 1, mode&virtualTerminalProcessing != 0
}
