package console

import (
	"os"

	"golang.org/x/sys/windows"
)

var brokenPipe = []error{windows.ERROR_BROKEN_PIPE, windows.ERROR_NO_DATA}

func hungUp(*os.File) bool { return false }
