//go:build !unix

package sweep

import "os"

// peak returns 0, for unknown: the system keeps no such figure for a process that has ended.
func peak(*os.ProcessState) int64 { return 0 }
