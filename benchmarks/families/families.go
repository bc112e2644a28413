// Package families holds the benchmark models. Each grows with its constant N, and its first
// property is an invariant that holds.
package families

import "embed"

// Files has one .mas file for each family.
//
//go:embed *.mas
var Files embed.FS
