package bdd

import (
	"syscall"
	"unsafe"
)

// newTable allocates a table, on large pages if it is large. Hashing touches pages at random, so
// with small ones most of the time goes to page faults and address translation.
func newTable[T any](size int) []T {
	table := make([]T, size)
	if bytes := size * int(unsafe.Sizeof(table[0])); bytes >= largeTable {
		// This is advice: the table works as well if the system declines.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), bytes), syscall.MADV_HUGEPAGE)
	}
	return table
}
