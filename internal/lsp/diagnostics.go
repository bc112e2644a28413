package lsp

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/xref"
)

// lull is how long the typing must pause before a check: longer than the gap between two keys.
const lull = 200 * time.Millisecond

// watch keeps the diagnostics of a document up to date until it is closed. Each has its own
// goroutine, so that a slow model delays no other.
func (s *server) watch(ctx context.Context, c client, d *document) {
	var checked inputs
	var found []diagnostic
	for d.settled(ctx) {
		s.mu.Lock()
		v := s.view()
		s.mu.Unlock()
		now, ok := v[d.name]
		if !ok {
			return
		}
		if err := c.guard(func() {
			if in := v.inputs(now); !in.equal(checked) {
				checked, found = in, now.diagnose(in)
			}
		}); err != nil {
			checked, found = nil, []diagnostic{now.diagnostic(top, severityError, err.Error())}
		}
		s.mu.Lock()
		if latest := s.drafts[d.name]; latest.document == d && latest.version == now.version && s.phase == running {
			c.notify("textDocument/publishDiagnostics", publication{d.uri, &now.version, found})
		}
		s.mu.Unlock()
	}
}

// settled waits for a change and the lull after it, and reports whether the document is still open.
func (d *document) settled(ctx context.Context) bool {
	var quiet <-chan time.Time
	for {
		select {
		case <-d.stirred:
			quiet = time.After(lull)
		case <-quiet:
			return true
		case <-ctx.Done():
			return false
		}
	}
}

func (in inputs) load() (*frontend.Model, error) {
	var files []frontend.File
	for _, f := range in {
		files = append(files, frontend.File(f))
	}
	return frontend.Parse(files, frontend.Options{})
}

var top = frontend.Pos{Line: 1, Column: 1}

// diagnose gives what the command line would say of a document.
func (d draft) diagnose(in inputs) []diagnostic {
	found := []diagnostic{}
	add := func(severity int, list ...*frontend.Error) {
		for _, e := range list {
			if e != nil && e.Pos.File == d.name {
				found = append(found, d.diagnostic(e.Pos, severity, e.Message))
			}
		}
	}
	model, err := in.load()
	if err == nil {
		for _, p := range model.Properties {
			add(severityError, p.Refused)
		}
		add(severityWarning, model.Warnings...)
		return found
	}
	errs, _ := errors.AsType[frontend.Errors](err)
	if !isModel(in[0]) && strings.HasPrefix(errs[0].Message, "there is no model") {
		return append(found, d.diagnostic(top, severityWarning, noModel))
	}
	add(severityError, errs...)
	if i := slices.IndexFunc(errs, func(e *frontend.Error) bool { return e.Pos.File != d.name }); i >= 0 {
		first := *errs[i]
		first.Pos.File = filepath.Base(first.Pos.File)
		found = append(found, d.diagnostic(top, severityWarning, fmt.Sprintf("this file is not checked in full while its model has an error: %v", &first)))
	}
	return found
}

func (d draft) diagnostic(pos frontend.Pos, severity int, message string) diagnostic {
	return diagnostic{d.text.spanAt(xref.Pos(pos)), severity, "symabs", message}
}
