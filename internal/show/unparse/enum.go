package unparse

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// declareEnums makes every enumeration global. A constant gives way to a variable, a location or a
// template of its name, which queries may use. A name that two enumerations have goes to neither, so that
// an old query that uses it is refused, and not misread.
func (p *printer) declareEnums(declaration func(*frontend.Enum) string) {
	if len(p.model.Enums) == 0 {
		return
	}
	for _, a := range p.model.Agents {
		stem, _ := splitName(a)
		p.given[stem] = true
	}
	seen := scope{}
	for _, e := range p.model.Enums {
		for _, name := range e.Constants {
			p.given[name], seen[name] = p.given[name] || seen[name], true
		}
	}
	for _, e := range p.model.Enums {
		t, ends := enumType(e), e.Constants[0]+"_"+e.Constants[len(e.Constants)-1]
		written := &frontend.Enum{Name: p.reserve(cmp.Or(e.Name, strings.ToLower(ends)+"_t"))}
		for value, name := range e.Constants {
			name = p.reserve(name)
			written.Constants, p.enumerators[name] = append(written.Constants, name), tree.Const(t, value)
		}
		p.enums[e] = written
		p.prelude = append(p.prelude, declaration(written))
	}
}

func enumType(e *frontend.Enum) *frontend.Type {
	t := tree.Range(0, len(e.Constants)-1)
	t.Enum = e
	return t
}

func masEnum(e *frontend.Enum) string {
	return fmt.Sprintf("enum %s { %s };\n", e.Name, strings.Join(e.Constants, ", "))
}

// xmlEnum spells an enumeration out, since Uppaal has none.
func xmlEnum(e *frontend.Enum) string {
	constants := make([]string, len(e.Constants))
	for value, name := range e.Constants {
		constants[value] = fmt.Sprintf("%s = %d", name, value)
	}
	return fmt.Sprintf("typedef int[0,%d] %s;\nconst %[2]s %s;\n", len(constants)-1, e.Name, strings.Join(constants, ", "))
}

// enumRenamings returns the lines of a header that list the constants which gave way.
func (p *printer) enumRenamings() (lines []string) {
	for _, e := range p.model.Enums {
		for i, name := range p.enums[e].Constants {
			if name != e.Constants[i] {
				lines = append(lines, fmt.Sprintf("  %s of %s is now %s", e.Constants[i], p.enums[e].Name, name))
			}
		}
	}
	if lines == nil {
		return nil
	}
	return append([]string{"", "Enumerations are global here, so these constants are changed, in the properties too:"}, lines...)
}
