//go:build !linux

package table

// New allocates a table.
func New[T any](size int) []T { return make([]T, size) }

// Free is told of a table that will not be used again. Here that is left to Go's collector.
func Free[T any]([]T) {}

// Prepare is told that the heap is about to grow by so many bytes.
func Prepare(int) {}
