package report

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
)

// maxDomainRows is the most lines that the text gives to one location.
const maxDomainRows = 40

// A Domain is the values that some variables can have together at a location.
type Domain struct {
	Location  string   `json:"location"`
	Variables []string `json:"variables"`
	Values    [][]int  `json:"values"`
	Size      string   `json:"size"` // the number of rows in all; Values may have fewer

	// Names has the constants of each of Variables that is of an enumeration, in the order of their values.
	Names map[string][]string `json:"names,omitempty"`

	columns []string // Variables, less the agent that Location names
	enums   []*frontend.Enum
	size    *big.Int
}

// NewDomains names the domains that were asked for with items such as Voter.x. Instances that
// agree at a location share one record, unless an item singles one out, as Voter(2).x does.
func NewDomains(m *frontend.Model, items []string, domains []abstraction.Domain) []Domain {
	family, members := families(m, items)
	type spot struct {
		family   string
		location int
	}
	alike := map[spot][]Domain{}
	for _, d := range domains {
		if len(d.At) == 1 {
			at := spot{family[d.At[0].Agent], d.At[0].Location}
			alike[at] = append(alike[at], newDomain(m, d, at.family))
		}
	}
	shared := map[spot]bool{}
	for at, group := range alike {
		shared[at] = len(group) == members[at.family] && !slices.ContainsFunc(group, group[0].differs)
	}

	records := []Domain{}
	for _, d := range domains {
		if len(d.At) != 1 {
			records = append(records, newDomain(m, d, ""))
			continue
		}
		at := spot{family[d.At[0].Agent], d.At[0].Location}
		if !shared[at] {
			records = append(records, newDomain(m, d, m.Agents[d.At[0].Agent].Name))
		} else if group := alike[at]; group != nil {
			records = append(records, group[0])
			delete(alike, at)
		}
	}
	return records
}

// families returns the name by which the items know each agent, and how many go by each name.
func families(m *frontend.Model, items []string) (family []string, members map[string]int) {
	named := map[string]bool{}
	for _, item := range items {
		owner, _, _ := strings.Cut(strings.ReplaceAll(item, " ", ""), ".")
		named[owner] = true
	}
	members = map[string]int{}
	for _, agent := range m.Agents {
		name, _, _ := strings.Cut(agent.Name, "(")
		if named[agent.Name] {
			name = agent.Name
		} else if named[agent.Template] {
			name = agent.Template
		}
		family = append(family, name)
	}
	// A record under a family's name speaks for every agent that the name can mean.
	for _, agent := range m.Agents {
		stem, _, _ := strings.Cut(agent.Name, "(")
		for _, name := range slices.Compact([]string{agent.Name, stem, agent.Template}) {
			members[name]++
		}
	}
	return family, members
}

// newDomain names a domain. At a single location, the agent is called alias.
func newDomain(m *frontend.Model, d abstraction.Domain, alias string) Domain {
	record := Domain{Variables: []string{}, Names: map[string][]string{}, Values: append([][]int{}, d.Values...), Size: d.Size.String(), size: d.Size}
	var places []string
	for _, at := range d.At {
		agent := m.Agents[at.Agent]
		name := agent.Name
		if alias != "" {
			name = alias
		}
		places = append(places, name+"."+agent.Locations[at.Location].Name)
	}
	record.Location = strings.Join(places, ", ")
	for _, i := range d.Cells {
		cell := m.Cells[i]
		name, column := cell.Name, cell.Name
		if alias != "" && cell.Agent == m.Agents[d.At[0].Agent] {
			column = strings.TrimPrefix(name, cell.Agent.Name+".")
			name = alias + "." + column
		}
		record.Variables, record.columns = append(record.Variables, name), append(record.columns, column)
		if record.enums = append(record.enums, cell.Enum); cell.Enum != nil {
			record.Names[name] = cell.Enum.Constants
		}
	}
	return record
}

// differs takes two lists that are cut short to differ, for what is left out is unknown.
func (d Domain) differs(e Domain) bool {
	return d.Size != e.Size || d.Size != strconv.Itoa(len(d.Values)) || !slices.Equal(d.Variables, e.Variables) ||
		!slices.EqualFunc(d.Values, e.Values, slices.Equal)
}

// Domains prints a table for each run of domains that have the same variables.
func Domains(to *console.Stream, domains []Domain) {
	for len(domains) > 0 {
		columns := domains[0].columns
		rows := [][]string{append([]string{"location"}, columns...)}
		for len(domains) > 0 && slices.Equal(domains[0].columns, columns) {
			rows, domains = append(rows, domains[0].rows()...), domains[1:]
		}
		to.Line()
		to.Table("", rows)
	}
}

// rows gives one line to the tuples that differ only in their last value.
func (d Domain) rows() [][]string {
	if len(d.Values) == 0 || len(d.columns) == 0 {
		return [][]string{{d.Location, "none"}}
	}
	var rows [][]string
	last, shown := len(d.columns)-1, 0
	for label := d.Location; shown < len(d.Values) && len(rows) < maxDomainRows; label = "" {
		row, prefix := []string{label}, d.Values[shown][:last]
		for i, v := range prefix {
			row = append(row, d.enums[i].Spell(v))
		}
		var ends []int
		for ; shown < len(d.Values) && slices.Equal(d.Values[shown][:last], prefix); shown++ {
			ends = append(ends, d.Values[shown][last])
		}
		rows = append(rows, append(row, strings.Join(capped(Runs(ends, 4, d.enums[last].Spell), maxDomainRows), ", ")))
	}
	if d.size.Cmp(big.NewInt(int64(shown))) > 0 {
		rows = append(rows, []string{"", "... " + several(d.size, "value") + " in all"})
	}
	return rows
}

// Runs spells ascending numbers, with shortest or more in a row as lo..hi.
func Runs(numbers []int, shortest int, spell func(int) string) []string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		if n < shortest {
			parts, numbers = append(parts, spell(numbers[0])), numbers[1:]
		} else {
			parts, numbers = append(parts, span(numbers[0], numbers[n-1], spell)), numbers[n:]
		}
	}
	return parts
}

func span(lo, hi int, spell func(int) string) string { return spell(lo) + ".." + spell(hi) }
