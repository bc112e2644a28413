package console

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes asks the Windows console to obey ANSI sequences, and reports whether it will.
func enableEscapes(f *os.File) bool {
	handle := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
