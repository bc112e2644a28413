package table

import (
	"os"
	"runtime"
	"syscall"
	"unsafe"
)

// New allocates a table, on large pages if it is large. Hashing touches pages at random, so with
// small ones most of the time goes to page faults and address translation.
func New[T any](size int) []T {
	table := make([]T, size)
	advise(table, syscall.MADV_HUGEPAGE)
	return table
}

// Free hands the memory of a table without pointers back to the system, for which Go's collector
// would wait until the heap had doubled. Nothing may read the table again.
func Free[T any](table []T) { advise(table, syscall.MADV_DONTNEED) }

// Prepare has the next so many bytes of Go's heap lie on large pages, whatever they are used for. A
// run of half a second otherwise spends a tenth of its time on page faults. It takes no memory itself.
func Prepare(bytes int) {
	New[byte](bytes)
	runtime.GC()
}

// advise tells the system of the whole pages in a large table. That works as well if it declines.
func advise[T any](table []T, advice int) {
	if bytes := len(table) * int(unsafe.Sizeof(table[0])); bytes >= Large {
		start, page := unsafe.Pointer(&table[0]), os.Getpagesize()
		skipped := -int(uintptr(start)) & (page - 1)
		_ = syscall.Madvise(unsafe.Slice((*byte)(start), bytes)[skipped:][:(bytes-skipped)&-page], advice)
	}
}
