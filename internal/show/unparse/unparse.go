// Package unparse prints a resolved model as .mas text or Uppaal XML that loads with the same
// meaning.
//
// A resolved model has its constants and quantifiers spelt out and its templates instantiated. So
// each agent is printed on its own, and instances whose texts differ only in their numbers are then
// folded back into one template. Of the model's cells, only those of the variables that its agents
// and its globals list are printed.
package unparse

import (
	"slices"
	"strings"
	"unicode"

	"github.com/symabs/symabs/frontend"
)

// A Document is a model with the comments that go with it.
type Document struct {
	Model   *frontend.Model
	Header  []string                      // lines
	Remarks map[*frontend.Property]string // one line each
}

// A printer holds the names given so far, and the declarations that printing has called for.
type printer struct {
	model *frontend.Model
	*placement
	*namer

	typedefs map[string]string // from a declaration with no name to the name
	tables   map[string]string // from the values of a literal in all instances to the name
	prelude  []string          // the enumerations, and those typedefs and tables

	enums       map[*frontend.Enum]*frontend.Enum // each with the names that it is written with
	enumerators map[string]*frontend.Expr         // their constants, by those names

	inside     *frontend.Agent // whose template is being printed
	parameters []string        // of the templates
	instances  []string        // by agent, as a query names them
}

// A listing is a model in text, ready for either format.
type listing struct {
	header       string
	declarations string
	templates    []*template
	system       string
}

func newPrinter(d Document, keywords scope, enum func(*frontend.Enum) string) (*printer, listing) {
	m := d.Model
	p := &printer{
		model: m, placement: place(m), typedefs: map[string]string{}, tables: map[string]string{},
		enums: map[*frontend.Enum]*frontend.Enum{}, enumerators: map[string]*frontend.Expr{},
		instances: make([]string, len(m.Agents)),
	}
	p.namer = newNamer(m, p.placement, keywords)
	p.declareEnums(enum)
	globals := plain(p.declarations(nil, m.Globals) + p.channelPriorities())
	l := listing{templates: p.templates()}
	l.declarations = strings.TrimSpace(strings.Join(p.prelude, "") + globals)
	l.system = "system "
	for i, t := range l.templates {
		if i > 0 && t.agent.Priority > l.templates[i-1].agent.Priority {
			l.system += " < "
		} else if i > 0 {
			l.system += ", "
		}
		l.system += t.name
	}
	l.system += ";"
	l.header = comment(slices.Concat(d.Header, p.renamings(), p.enumRenamings())...)
	return p, l
}

// comment sets lines as comments that nothing in them can break out of.
func comment(lines ...string) string {
	var b strings.Builder
	for _, l := range lines {
		b.WriteString(strings.TrimRight("// "+printable(l), ` \`) + "\n")
	}
	return b.String()
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

func indent(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if line != "\n" {
			b.WriteString("  ")
		}
		b.WriteString(line)
	}
	return b.String()
}
