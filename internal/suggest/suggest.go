// Package suggest finds the name that a misspelt word was probably meant to be.
package suggest

import "strings"

// Nearest returns the name in among that is closest to word, if one is close enough to be a slip
// of the hand: at most one edit for every three letters, rounded up, and fewer than there are
// letters. Case is ignored. Of equally close names it returns the first.
func Nearest(word string, among []string) (string, bool) {
	w := []rune(strings.ToLower(word))
	if len(w) == 0 || len(w) > longest {
		return "", false
	}
	best, bound := "", min((len(w)+2)/3, len(w)-1)+1
	for _, name := range among {
		n := []rune(strings.ToLower(name))
		if name == word || max(len(n)-len(w), len(w)-len(n)) >= bound {
			continue
		}
		if d := distance(w, n); d < bound {
			best, bound = name, d
		}
	}
	return best, best != ""
}

// longest keeps the quadratic distance cheap; nobody types a longer name.
const longest = 100

// distance counts the insertions, deletions, replacements and swaps of neighbours from a to b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
