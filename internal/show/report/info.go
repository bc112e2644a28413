package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/tree"
)

// Info describes a model and how its states are encoded.
type Info struct {
	Agents       []Agent    `json:"agents"`
	Variables    []Variable `json:"variables"` // top of the order first
	Clocks       []string   `json:"clocks,omitempty"`
	Bits         int        `json:"bits"`
	Properties   []Question `json:"properties"`
	Abstractions []string   `json:"abstractions"`
}

// An Agent is an agent graph in outline.
type Agent struct {
	Name       string   `json:"name"`
	Template   string   `json:"template"`
	Locations  []string `json:"locations"`
	Edges      int      `json:"edges"`
	Observes   []string `json:"observes,omitempty"` // cells, beyond its own
	WeaklyFair bool     `json:"weakly_fair,omitempty"`

	observed []string // Observes, by whole variables where it can be
}

// A Variable is a cell of the state with the range that it is encoded in.
type Variable struct {
	Name     string   `json:"name"`
	Kind     string   `json:"kind"` // "location", "bool" or "int"
	Meta     bool     `json:"meta,omitempty"`
	Declared [2]int   `json:"declared"`
	Inferred [2]int   `json:"inferred"`
	Assumed  bool     `json:"assumed,omitempty"`
	Bits     int      `json:"bits"`
	Names    []string `json:"names,omitempty"` // of its values, if it is of an enumeration

	enum *frontend.Enum
}

// A Question is a property as it was written.
type Question struct {
	Name    string `json:"name"`
	Formula string `json:"formula"`
}

// NewInfo describes m, so far without its variables.
func NewInfo(m *frontend.Model) *Info {
	info := &Info{Agents: []Agent{}, Variables: []Variable{}, Properties: []Question{}, Abstractions: []string{}}
	for _, agent := range m.Agents {
		outline := Agent{Name: agent.Name, Template: agent.Template, Edges: len(agent.Edges)}
		for _, location := range agent.Locations {
			outline.Locations = append(outline.Locations, location.Name)
		}
		seen := view(tree.Foreign(m, agent))
		for _, cell := range seen {
			outline.Observes = append(outline.Observes, m.Cells[cell].Name)
		}
		outline.observed, outline.WeaklyFair = seen.names(m), slices.Contains(m.WeaklyFair, agent)
		info.Agents = append(info.Agents, outline)
	}
	if m.Timed || slices.ContainsFunc(m.Properties, func(p *frontend.Property) bool { return p.Timed }) {
		info.Clocks = ClockNames(m)
	}
	for _, property := range m.Properties {
		info.Properties = append(info.Properties, Question{property.Name, property.Text})
	}
	for _, abstraction := range m.Abstractions {
		info.Abstractions = append(info.Abstractions, abstraction.Name)
	}
	return info
}

// Add puts a cell at the bottom of the order.
func (info *Info) Add(cell frontend.Cell, inferred [2]int, bits int, assumed bool) {
	kind := "int"
	if cell.Var == nil {
		kind = "location"
	} else if cell.Bool {
		kind = "bool"
	}
	v := Variable{Name: cell.Name, Kind: kind, Meta: cell.Meta, Declared: [2]int{cell.Lo, cell.Hi}, Inferred: inferred, Assumed: assumed, Bits: bits}
	if cell.Enum != nil {
		v.Names, v.enum = cell.Enum.Constants, cell.Enum
	}
	info.Variables = append(info.Variables, v)
	info.Bits += bits
}

// Print writes the description as tables.
func (info *Info) Print(to *console.Stream) {
	parts := []string{Several(len(info.Agents), "agent"), Several(len(info.Variables)-len(info.Agents), "variable")}
	size := Several(info.Bits, "bit")
	if len(info.Clocks) > 0 {
		parts, size = append(parts, Several(len(info.Clocks), "clock")), size+" besides its clocks"
	}
	to.Text(fmt.Sprintf("%s; a state takes %s\n\n", prose(parts), size))

	rows := [][]string{{"agent", "template", "edges", "locations"}}
	for _, a := range info.Agents {
		rows = append(rows, []string{a.Name, a.Template, strconv.Itoa(a.Edges), strings.Join(capped(a.Locations, maxElements), ", ")})
	}
	to.Table("", rows)
	info.printObserved(to)
	printFolded(to, "weakly fair", info.weaklyFair())
	printFolded(to, "clocks", info.Clocks)

	rows = [][]string{{"order", "variable", "declared", "bits", "inferred"}}
	for i, v := range info.Variables {
		rows = append(rows, v.row(i+1))
	}
	to.Line()
	to.Table("", rows)

	if len(info.Properties) > 0 {
		rows = [][]string{{"property", "formula"}}
		for _, p := range info.Properties {
			rows = append(rows, []string{p.Name, shorten(p.Formula, maxFormula)})
		}
		to.Line()
		to.Table("", rows)
	}
	if len(info.Abstractions) > 0 {
		to.Line()
		to.Line(console.Bold.Of("abstractions  "), console.Plain.Of(strings.Join(info.Abstractions, ", ")))
	}
}

func (info *Info) printObserved(to *console.Stream) {
	var observers []row
	for _, a := range info.Agents {
		if len(a.observed) > 0 {
			observers = append(observers, row{cells: []string{a.Name, strings.Join(capped(a.observed, maxElements), ", ")}})
		}
	}
	if len(observers) == 0 {
		return
	}
	rows := [][]string{{"agent", "observes, besides its own location and variables"}}
	for _, r := range fold(observers) {
		rows = append(rows, []string{r.cells[0], r.cells[1] + "  " + r.each})
	}
	to.Line()
	to.Table("", rows)
}

func (info *Info) weaklyFair() (names []string) {
	for _, a := range info.Agents {
		if a.WeaklyFair {
			names = append(names, a.Name)
		}
	}
	return names
}

// printFolded lists names, if there are any, with those that differ only in a number as one.
func printFolded(to *console.Stream, label string, names []string) {
	if len(names) == 0 {
		return
	}
	var rows []row
	for _, name := range names {
		rows = append(rows, row{cells: []string{name}})
	}
	var folded []string
	for _, r := range fold(rows) {
		folded = append(folded, strings.TrimSpace(r.cells[0]+" "+r.each))
	}
	to.Line()
	to.Line(console.Bold.Of(label+"  "), console.Plain.Of(strings.Join(folded, ", ")))
}

func (v Variable) row(place int) []string {
	order, declared, inferred := strconv.Itoa(place), v.Kind, ""
	if v.Bits == 0 {
		order = "-"
	}
	if v.enum != nil {
		declared = "enum {" + strings.Join(capped(v.Names, maxItems), ", ") + "}"
	} else if v.Kind == "int" {
		declared = fmt.Sprintf("int[%d,%d]", v.Declared[0], v.Declared[1])
	}
	if v.Meta {
		declared = "meta " + declared
	}
	switch lo, hi := v.Inferred[0], v.Inferred[1]; {
	case v.Kind == "location":
	case lo == hi:
		inferred = "always " + v.enum.Spell(lo)
	default:
		inferred = span(lo, hi, v.enum.Spell)
	}
	if v.Assumed {
		inferred += " (a guess; the search widens it if need be)"
	}
	return []string{order, v.Name, declared, strconv.Itoa(v.Bits), inferred}
}

// PrintOrder writes the variables that have bits as an order file.
func (info *Info) PrintOrder(to *console.Stream) {
	to.Text("# top first; an agent's name stands for its location")
	for _, v := range info.Variables {
		if v.Bits > 0 {
			to.Text(v.Name)
		}
	}
}
