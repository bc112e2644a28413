package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
)

const (
	// maxCommands is how many commands a peer compiles in some seconds. Spin's time grows with
	// their square, and its parser gives up at 10,000.
	maxCommands = 1000
	// minFamily is the least number of commands that are worth writing as one.
	minFamily = 8
)

// mark stands on both sides of each number in printed text, until the file is written. It lets
// commands that differ only in their numbers be found.
const mark = "\x00"

// A command is a step or a check, as text.
type command struct {
	label string
	pos   frontend.Pos
	guard []string // conjuncts
	body  string
}

// A family is one command that stands for several. The variable pick chooses a member, and the
// names k0, k1, ... stand where the members have different numbers.
type family struct {
	command
	size    int
	common  []string // the conjuncts of the guard that all members share; guard has the others
	columns [][]int  // for each name, its number in each member
}

// families turns rules into as few commands as a peer needs. It folds those that are alike, and if
// that is not enough, starts again with the cells in arrays, where their places are numbers too.
func (p *printer) families(rules []rule, write func(rule) command) ([]family, error) {
	attempt := func() ([]family, error) {
		commands, size := make([]command, len(rules)), 0
		for i, r := range rules {
			commands[i] = write(r)
			for _, text := range commands[i].texts() {
				size += len(text)
			}
			if err := checkSize(size, r.pos); err != nil {
				return nil, err
			}
		}
		return fold(commands), nil
	}
	named, err := attempt()
	if err != nil || len(named) <= maxCommands {
		return named, err
	}
	cells := slices.Clone(p.identifiers)
	p.gatherCells()
	if indexed, err := attempt(); err != nil || len(indexed) <= len(named)/2 {
		return indexed, err
	}
	p.identifiers, p.arrays = cells, nil
	return named, nil
}

// fold gathers commands into families, if there are too many.
func fold(commands []command) []family {
	var groups [][]command
	index := map[string]int{}
	for _, c := range commands {
		shape := c.shape()
		i, ok := index[shape]
		if !ok || len(commands) <= maxCommands {
			i, groups = len(groups), append(groups, nil)
		}
		index[shape], groups[i] = i, append(groups[i], c)
	}
	var families []family
	for _, members := range groups {
		if len(members) >= minFamily {
			families = append(families, newFamily(members))
			continue
		}
		for _, c := range members {
			families = append(families, family{command: c, size: 1})
		}
	}
	return families
}

func (c command) texts() []string { return append(slices.Clone(c.guard), c.body) }

// shape returns the text of c without its numbers.
func (c command) shape() string {
	pieces := strings.Split(strings.Join(c.texts(), "\n\n"), mark)
	for i := 1; i < len(pieces); i += 2 {
		pieces[i] = ""
	}
	return strings.Join(pieces, mark)
}

func (c command) numbers() []int {
	var numbers []int
	pieces := strings.Split(strings.Join(c.texts(), ""), mark)
	for i := 1; i < len(pieces); i += 2 {
		n, _ := strconv.Atoi(strings.Trim(pieces[i], "()")) // the printer wrote it
		numbers = append(numbers, n)
	}
	return numbers
}

// newFamily takes commands of one shape.
func newFamily(members []command) family {
	first := members[0]
	columns := make([][]int, len(first.numbers()))
	for _, c := range members {
		for i, n := range c.numbers() {
			columns[i] = append(columns[i], n)
		}
	}
	f := family{size: len(members)}
	f.label, f.pos = fmt.Sprintf("%s, and %d that differ in numbers", first.label, len(members)-1), first.pos
	names := map[string]string{} // by column
	for k, text := range first.texts() {
		pieces := strings.Split(text, mark)
		for i := 1; i < len(pieces); i, columns = i+2, columns[1:] {
			if slices.Min(columns[0]) == slices.Max(columns[0]) {
				continue
			}
			key := fmt.Sprint(columns[0])
			if names[key] == "" {
				names[key], f.columns = fmt.Sprintf("k%d", len(f.columns)), append(f.columns, columns[0])
			}
			pieces[i] = names[key]
		}
		switch general := strings.Join(pieces, mark); {
		case k == len(first.guard):
			f.body = general
		case general == text:
			f.common = append(f.common, text)
		default:
			f.guard = append(f.guard, general)
		}
	}
	return f
}
