//go:build unix

package console

import (
	"os"

	"golang.org/x/sys/unix"
)

var brokenPipe = []error{unix.EPIPE}

func hungUp(f *os.File) bool {
	polled := []unix.PollFd{{Fd: int32(f.Fd()), Events: unix.POLLOUT}}
	_, err := unix.Poll(polled, 0)
	return err == nil && polled[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0
}
