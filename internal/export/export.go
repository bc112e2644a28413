// Package export writes a model in the language of another model checker: Promela for Spin, Murphi
// for Rumur, or SMV for NuSMV. The result has the model's own states, and one transition for each
// of its steps.
//
// All three are printed from the engine's ground program. Its terms are lowered to expressions that
// are safe in 32 bits, and its steps become guarded commands.
package export

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A Target is a language to export to.
type Target string

// The targets.
const (
	Promela Target = "promela"
	Murphi  Target = "murphi"
	SMV     Target = "smv"
)

// ParseTarget returns the target with the given name.
func ParseTarget(name string) (Target, error) {
	switch to := Target(strings.ToLower(name)); to {
	case Promela, Murphi, SMV:
		return to, nil
	}
	return "", fmt.Errorf("cannot export to %q; the targets are promela, murphi and smv", name)
}

// Options are those of the engine that bear on an export.
type Options struct {
	MaxMemory int64
	Order     []string
}

// Write writes the model with all of its properties but those that Omitted lists. If the target
// cannot express the model, Write returns a *frontend.Error and writes nothing.
func Write(ctx context.Context, w io.Writer, m *frontend.Model, to Target, o Options) error {
	to, err := ParseTarget(string(to))
	if err != nil {
		return err
	}
	if m.Timed {
		use := tree.ClockUse(m)
		return &frontend.Error{Pos: use.Pos, Message: fmt.Sprintf("cannot export a timed model: the clock %q is used here, and %s has no clocks", use.Var.Name, to)}
	}
	s, err := newSystem(ctx, m, to, o)
	if err != nil {
		return err
	}
	p := newPrinter(s, to)
	switch to {
	case Promela:
		err = writePromela(p)
	case Murphi:
		err = writeMurphi(p)
	case SMV:
		err = writeSMV(p)
	}
	if err != nil {
		return err
	}
	_, err = w.Write(bytes.ReplaceAll(p.out.Bytes(), []byte(mark), nil))
	return err
}

// Omitted names each property that the target cannot express, and says why. The exported file says
// the same in a comment.
func Omitted(m *frontend.Model, to Target) []*frontend.Error {
	var omitted []*frontend.Error
	for _, p := range m.Properties {
		if why := obstacle(m, p, to); why != "" {
			omitted = append(omitted, &frontend.Error{Pos: p.Pos, Message: fmt.Sprintf("property %s is not exported: %s", p.Name, why)})
		}
	}
	return omitted
}
