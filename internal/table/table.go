// Package table allocates the large, flat tables that searches hash into.
package table

// Large is the size in bytes from which a table is worth large pages, and worth handing back to
// the system at once.
const Large = 2 << 20

// Append is the built-in append, but doubles even a large table, where that adds only a quarter.
func Append[T any](table []T, more ...T) []T {
	if len(table)+len(more) > cap(table) {
		table = append(New[T](2*cap(table) + len(more))[:0], table...)
	}
	return append(table, more...)
}

// Grow makes room for more in a table without pointers, and frees the old one if it has to move it.
func Grow[T any](table []T, more int) []T {
	if len(table)+more <= cap(table) {
		return table
	}
	defer Free(table)
	return append(New[T](2*cap(table) + more)[:0], table...)
}
