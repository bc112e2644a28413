package order

import "slices"

// set sorts s and drops repeats.
func set(s []int) []int {
	slices.Sort(s)
	return slices.Compact(s)
}

// without returns the members of s that are not in the set t.
func without(s, t []int) []int {
	return slices.DeleteFunc(slices.Clone(s), func(i int) bool {
		_, found := slices.BinarySearch(t, i)
		return found
	})
}

// upTo returns the numbers below n.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// A partition is a forest of disjoint sets, each named by its least member.
type partition []int

func (p partition) find(i int) int {
	for ; p[i] != i; i = p[i] {
		p[i] = p[p[i]]
	}
	return i
}

func (p partition) join(i, j int) {
	i, j = p.find(i), p.find(j)
	p[max(i, j)] = min(i, j)
}
