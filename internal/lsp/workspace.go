package lsp

import (
	"context"
	"maps"
	"net/url"
	"path/filepath"
	"strings"
)

// A document is what lasts while the editor has a file open.
type document struct {
	uri, name string
	stirred   chan struct{} // it, or what it is checked with, may have changed
	closed    context.CancelFunc

	turn chan struct{} // held to answer a question, so that those about a slow model do not pile up
	last *analysis     // belongs to whoever has the turn
}

// A draft is one version of a document.
type draft struct {
	*document
	text    text
	version int
}

// A view is the open documents at one moment, by name. It never changes.
type view map[string]draft

// A workspace holds the open documents.
type workspace struct{ drafts view }

func (w *workspace) view() view { return maps.Clone(w.drafts) }

// open adds a document, and gives a context that ends when it is closed.
func (w *workspace) open(ctx context.Context, uri string, t text, version int) (context.Context, *document) {
	w.close(uri)
	d := &document{uri: uri, name: fileName(uri), stirred: make(chan struct{}, 1), turn: make(chan struct{}, 1)}
	ctx, d.closed = context.WithCancel(ctx)
	w.drafts[d.name] = draft{d, t, version}
	return ctx, d
}

func (w *workspace) change(uri string, t text, version int) {
	if d, ok := w.drafts[fileName(uri)]; ok {
		w.drafts[d.name] = draft{d.document, t, version}
	}
}

// close reports whether the document was open.
func (w *workspace) close(uri string) bool {
	d, ok := w.drafts[fileName(uri)]
	if ok {
		d.closed()
		delete(w.drafts, d.name)
	}
	return ok
}

// stir has every document see whether it must be checked again.
func (w *workspace) stir() {
	for _, d := range w.drafts {
		select {
		case d.stirred <- struct{}{}:
		default:
		}
	}
}

// fileName gives the path of a file URI. Any other, as of a buffer that was never saved, is its own name.
func fileName(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return uri
	}
	path := u.Path
	if u.Host != "" && u.Host != "localhost" {
		path = "//" + u.Host + path
	} else if rest := strings.TrimPrefix(path, "/"); filepath.VolumeName(rest) != "" {
		path = rest
	}
	return filepath.Clean(filepath.FromSlash(path))
}

func fileURI(name string) string {
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(name), "/")}
	if share, ok := strings.CutPrefix(u.Path, "//"); ok {
		host, path, _ := strings.Cut(share, "/")
		u.Host, u.Path = host, "/"+path
	}
	return u.String()
}
