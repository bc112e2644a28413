// Package memory measures how much memory the process has and may have.
package memory

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A Size is a number of bytes.
type Size int64

// The decimal units.
const (
	KB Size = 1000
	MB      = 1000 * KB
	GB      = 1000 * MB
	TB      = 1000 * GB
)

// ParseSize reads a size such as 1500MB, 1.5G or 2GiB. The unit is required, because a bare
// number means megabytes to some tools and bytes to others.
func ParseSize(text string) (Size, error) {
	units := map[string]Size{
		"b": 1, "k": KB, "m": MB, "g": GB, "t": TB, "kb": KB, "mb": MB, "gb": GB, "tb": TB,
		"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	bytes := number * float64(units[strings.ToLower(text[len(digits):])])
	if err != nil || !(bytes >= 1 && bytes < math.MaxInt64/2) {
		return 0, errors.New("want a size with a unit, such as 1500MB or 2GiB")
	}
	return Size(bytes), nil
}

// String rounds s for a person to read.
func (s Size) String() string {
	switch {
	case s >= 10*GB:
		return fmt.Sprintf("%.1f GB", float64(s)/float64(GB))
	case s >= MB:
		return fmt.Sprintf("%d MB", (s+MB/2)/MB)
	case s >= KB:
		return fmt.Sprintf("%d kB", (s+KB/2)/KB)
	}
	return fmt.Sprintf("%d B", int64(s))
}
