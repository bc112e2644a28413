package reduce

// This file finds the agents that may be interchangeable, and the cells that go with each.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// Who a cell or a term belongs to, if not to one member.
const (
	nobody = -1 - iota
	many
	unasked
)

// A crowd is agents that are taken to be interchangeable, until the steps show that some stray.
type crowd struct {
	*ground.Program
	*blanks
	agents []int   // by member
	cells  [][]int // by member, ascending
	member []int   // by cell
	strays map[int]bool

	owners  []int // by term
	neutral func(*term.Term) *term.Term
}

// lookAlikes returns the largest set of agents whose graphs are of one size.
func lookAlikes(m *frontend.Model) (agents []int) {
	groups := map[[2]int][]int{}
	for i, a := range m.Agents {
		size := [2]int{len(a.Locations), len(a.Edges)}
		if groups[size] = append(groups[size], i); len(groups[size]) > len(agents) {
			agents = groups[size]
		}
	}
	return agents
}

func newCrowd(p *ground.Program, agents []int, b *blanks) *crowd {
	c := &crowd{Program: p, blanks: b, agents: agents, cells: make([][]int, len(agents)), strays: map[int]bool{}}
	for _, cell := range p.Cells {
		member, found := slices.BinarySearch(agents, cell.Agent)
		if !found || cell.Bits() == 0 {
			member = nobody
		}
		c.member = append(c.member, member)
	}
	var touches [][]int
	for _, s := range p.Steps {
		touches = append(touches, s.Touches())
	}
	for c.claim(touches) {
	}
	places := make([]int, len(p.Cells))
	for cell, member := range c.member {
		if member != nobody {
			places[cell], c.cells[member] = len(c.cells[member]), append(c.cells[member], cell)
		}
	}
	c.neutral = p.Terms.Substitution(func(cell *term.Term) *term.Term {
		if c.member[cell.Value] == nobody {
			return cell
		}
		return c.blankOf(blank{place: places[cell.Value], lo: cell.Lo, hi: cell.Hi})
	})
	return c
}

func joined(who, other int) int {
	if who == nobody || who == other {
		return other
	} else if other == nobody {
		return who
	}
	return many
}

// claim gives each member the variables that steps use with it and no other, such as its element of
// an array. It reports whether there were any.
func (c *crowd) claim(touches [][]int) (claimed bool) {
	claims := slices.Repeat([]int{nobody}, len(c.Cells))
	for _, cells := range touches {
		who := nobody
		for _, cell := range cells {
			who = joined(who, c.member[cell])
		}
		for i := 0; who >= 0 && i < len(cells); i++ {
			claims[cells[i]] = joined(claims[cells[i]], who)
		}
	}
	for cell, who := range claims {
		if who >= 0 && c.member[cell] == nobody && c.Cells[cell].Role == ground.Variable && c.Cells[cell].Bits() > 0 {
			c.member[cell], claimed = who, true
		}
	}
	return claimed
}

// owner returns the member whose cells a term reads.
func (c *crowd) owner(t *term.Term) int {
	if t.Op == term.Cell {
		return c.member[t.Value]
	}
	if short := int(t.ID) + 1 - len(c.owners); short > 0 {
		c.owners = append(c.owners, slices.Repeat([]int{unasked}, short)...)
	}
	if c.owners[t.ID] == unasked {
		who := nobody
		for _, a := range t.Args {
			who = joined(who, c.owner(a))
		}
		c.owners[t.ID] = who
	}
	return c.owners[t.ID]
}

// loyal returns the agents that have not strayed.
func (c *crowd) loyal() (agents []int) {
	for member, agent := range c.agents {
		if !c.strays[member] {
			agents = append(agents, agent)
		}
	}
	return agents
}

// A blank is a cell of no program. It stands for that at one place among the cells of any member, or
// else for the sum over all members of a term that has such blanks.
type blank struct {
	place  int
	sum    *term.Term
	lo, hi int
}

// blanks numbers them, from above the cells that counting can add.
type blanks struct {
	terms   *term.Builder
	first   int
	all     []blank
	numbers map[blank]int
}

func (b *blanks) blankOf(k blank) *term.Term {
	if _, ok := b.numbers[k]; !ok {
		b.numbers[k], b.all = b.first+len(b.all), append(b.all, k)
	}
	return b.terms.Cell(b.numbers[k], k.lo, k.hi)
}
