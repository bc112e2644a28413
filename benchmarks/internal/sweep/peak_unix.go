//go:build unix

package sweep

import (
	"os"
	"runtime"
	"syscall"
)

// peak returns the most memory that a process had resident.
func peak(p *os.ProcessState) int64 {
	usage, ok := p.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	size := int64(usage.Maxrss) //nolint:unconvert // it is 32 bits wide on some systems
	if runtime.GOOS == "darwin" {
		return size
	}
	return size * 1024
}
