package order

import "github.com/symabs/symabs/internal/engine/ground"

// Shared returns the cells that most agents write, and the timers of none. Saturation does well with them low in the order, but
// waves do not: a variable that names an agent makes the diagram above it remember every agent.
func Shared(p *ground.Program) (cells []int) {
	writers := make([]map[int]bool, len(p.Cells))
	for _, s := range p.Steps {
		lead, ok := s.Lead()
		for i := 0; ok && i < len(s.Writes); i++ {
			if cell := s.Writes[i].Cell; p.Cells[cell].Agent < 0 {
				if writers[cell] == nil {
					writers[cell] = map[int]bool{}
				}
				writers[cell][lead.Agent] = true
			}
		}
	}
	for cell, agents := range writers {
		if c := p.Cells[cell]; 2*len(agents) > len(p.Model.Agents) || c.Role == ground.Timer && c.Agent < 0 {
			cells = append(cells, cell)
		}
	}
	return cells
}
