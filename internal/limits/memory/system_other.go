//go:build !linux && !darwin && !windows

package memory

// Available returns 0: on this system the free memory is unknown.
func Available() Size { return 0 }

// Peak returns the memory that the process holds now, for want of a record of the most.
func Peak() Size { return InUse() }
