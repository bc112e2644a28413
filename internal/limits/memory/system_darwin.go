package memory

import "golang.org/x/sys/unix"

// Available returns the memory that the process can still get, or 0 if that is unknown. macOS
// compresses and swaps rather than keep memory free, so this is a share of all there is.
func Available() Size {
	total, _ := unix.SysctlUint64("hw.memsize")
	return Size(total / 4 * 3)
}

// Peak returns the most memory that the process has had resident.
func Peak() Size {
	var usage unix.Rusage
	if unix.Getrusage(unix.RUSAGE_SELF, &usage) != nil {
		return InUse()
	}
	return Size(usage.Maxrss)
}
