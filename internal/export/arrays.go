package export

import "fmt"

// maxArray is the length of a list of initial values that Spin's parser surely reads.
const maxArray = 4096

// An array holds cells of one type, in a file that has too many commands for each to name its own.
type array struct {
	name, element string
	cells         []int
}

// gatherCells puts every cell that can change into an array.
func (p *printer) gatherCells() {
	type sort struct {
		element string
		start   int
	}
	open := map[sort]*array{}
	for _, i := range p.varying {
		s := sort{element: p.declared(i)}
		if p.to == Promela {
			s.element, _ = promelaType(p.model.Cells[i])
			s.start = min(p.start.first[i], 0) // a list of initial values cannot hold a negative one
		}
		a := open[s]
		if a == nil || len(a.cells) == maxArray {
			a = &array{name: fmt.Sprintf("cells%d", len(p.arrays)), element: s.element}
			open[s], p.arrays = a, append(p.arrays, a)
		}
		p.identifiers[i] = fmt.Sprintf("%s[%s]", a.name, p.literal(len(a.cells), false))
		a.cells = append(a.cells, i)
	}
}

// declareArrays prints a declaration for each array, and says what its elements are.
func (p *printer) declareArrays(declaration func(*array) string) {
	for _, a := range p.arrays {
		p.line("%s", declaration(a))
		for i, cell := range a.cells {
			p.note(fmt.Sprintf("  %s[%d] is %s", a.name, i, p.about(cell)))
		}
	}
}
