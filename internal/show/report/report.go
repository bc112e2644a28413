// Package report tells what was found: as text for a person, and as JSON for a program.
// Results go to standard output; errors, warnings and statistics go to standard error.
package report

import (
	"fmt"
	"math/big"
	"strings"
	"time"
)

// maxItems is the most items that a sentence lists.
const maxItems = 8

// Count spells a number with its digits in threes, or, past a quadrillion, as a power of ten.
func Count(n *big.Int) string {
	digits := n.String()
	if len(digits) > 15 {
		return strings.Replace(new(big.Float).SetInt(n).Text('e', 2), "e+", "e", 1)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Several gives "1 state" or "1,200 states".
func Several(n int, noun string) string { return several(big.NewInt(int64(n)), noun) }

func several(n *big.Int, noun string) string {
	if n.IsInt64() && n.Int64() == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// Duration spells a time that was measured.
func Duration(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return fmt.Sprintf("%.1f ms", max(d.Seconds()*1000, 0.1))
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	case d < time.Minute:
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return d.Round(time.Second).String()
}

// List gives "a, b and c", with a count in place of the tail of a long list.
func List(items []string) string { return prose(capped(items, maxItems)) }

// capped keeps the first items of a long list and counts the rest.
func capped(items []string, most int) []string {
	if len(items) <= most+1 {
		return items
	}
	return append(items[:most:most], fmt.Sprintf("%d more", len(items)-most))
}

// prose gives "a", "a and b" or "a, b and c".
func prose(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-3]) + "..."
	}
	return text
}
