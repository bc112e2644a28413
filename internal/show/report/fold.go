package report

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	maxPeriod  = 6 // rows in a block that repeats
	minRepeats = 3 // of a block that needs a letter; two are easier to read as they are
)

var (
	numeral = regexp.MustCompile(`(\B-)?\b\d+\b`)
	word    = regexp.MustCompile(`\w+`)
)

// A row is a line of a table, which may stand for many that differ only in a number.
type row struct {
	cells []string
	kind  any    // only rows of one kind are folded together
	each  string // such as "for k = 1..20", on each row of a block that has k in place of a number
}

// fold writes once each block of rows that repeats with some of its numbers counting up. Only
// neighbours are folded, so the rows keep their order.
func fold(rows []row) (folded []row) {
	for len(rows) > 0 {
		period, times := 1, 1
		for p := 1; p <= min(maxPeriod, len(rows)/2); p++ {
			if n := repeats(rows, p); n > 1 && n*p > times*period {
				period, times = p, n
			}
		}
		if times == 1 {
			folded = append(folded, rows[0])
		} else {
			folded = append(folded, generalise(rows[:period], rows[period:2*period], times)...)
		}
		rows = rows[period*times:]
	}
	return folded
}

// repeats counts the blocks of period rows at the start in which the same numbers go up by one. It
// returns 1 if they are too few to fold.
func repeats(rows []row, period int) int {
	block := func(i int) []row { return rows[i*period : (i+1)*period] }
	first := rise(block(0), block(1))
	if len(first) == 0 || slices.Min(first) < 0 || slices.Max(first) != 1 {
		return 1
	}
	n := 2
	for (n+1)*period <= len(rows) && slices.Equal(rise(block(n-1), block(n)), first) {
		n++
	}
	if n < minRepeats && needsLetter(block(0), first) {
		return 1
	}
	return n
}

// needsLetter reports whether a block is more than one row in which one number rises.
func needsLetter(block []row, growth []int) bool {
	return len(block) > 1 || slices.Contains(growth[slices.Index(growth, 1)+1:], 1)
}

// rise returns by how much each number grows from one block to the next, or nil if more than their
// numbers differ.
func rise(from, to []row) []int {
	sameWords := func(a, b string) bool { return slices.Equal(numeral.Split(a, -1), numeral.Split(b, -1)) }
	if !slices.EqualFunc(from, to, func(a, b row) bool { return a.kind == b.kind && slices.EqualFunc(a.cells, b.cells, sameWords) }) {
		return nil
	}
	growth := numbers(to)
	for i, n := range numbers(from) {
		growth[i] -= n
	}
	return growth
}

func numbers(block []row) (all []int) {
	for _, digits := range numeral.FindAllString(textOf(block), -1) {
		n, _ := strconv.Atoi(digits) // those too long for an int come out alike, and so do not rise
		all = append(all, n)
	}
	return all
}

func textOf(block []row) string {
	var cells []string
	for _, r := range block {
		cells = append(cells, r.cells...)
	}
	return strings.Join(cells, "\n")
}

// generalise writes a block so that it stands for its repeats too: with a range in place of a lone
// number that rises, else with a letter in place of each.
func generalise(block, next []row, times int) []row {
	starts, growth := numbers(block), rise(block, next)
	lead := slices.Index(growth, 1)
	span := fmt.Sprintf("%d..%d", starts[lead], starts[lead]+times-1)
	name, each := span, ""
	if needsLetter(block, growth) {
		name = freshLetter(textOf(block))
		each = "for " + name + " = " + span
	}
	i := -1
	rename := func(digits string) string {
		switch i++; {
		case growth[i] == 0:
			return digits
		case starts[i] == starts[lead]:
			return name
		}
		return fmt.Sprintf("%s%+d", name, starts[i]-starts[lead])
	}
	var general []row
	for _, r := range block {
		var cells []string
		for _, cell := range r.cells {
			cells = append(cells, numeral.ReplaceAllStringFunc(cell, rename))
		}
		general = append(general, row{cells, r.kind, each})
	}
	return general
}

// freshLetter returns a name that text does not use.
func freshLetter(text string) string {
	used, name := word.FindAllString(text, -1), "k"
	for slices.Contains(used, name) {
		name += "k"
	}
	return name
}
