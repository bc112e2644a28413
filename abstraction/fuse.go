package abstraction

import (
	"github.com/symabs/symabs/abstraction/internal/fuse"
	"github.com/symabs/symabs/frontend"
)

// spellFuses returns m with the fuses in use spelt as variables, and the options that remove those.
func (o Options) spellFuses(m *frontend.Model) (*fuse.Spelling, Options, error) {
	s, err := fuse.Spell(m, o.Use)
	if err != nil {
		return nil, o, err
	}
	o.Use, o.Engine.Order, o.parts = s.Use, s.Order(o.Engine.Order), s.Parts()
	return s, o, nil
}
