package safefile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A Kind is what a file is, in the words of a message.
type Kind string

// The kinds of output. Each replaces only its own kind.
const (
	Report   Kind = "a report"
	Trace    Kind = "a saved trace"
	Picture  Kind = "a picture"
	Profile  Kind = "a profile"
	Abstract Kind = "an abstract model"
	Export   Kind = "an exported model"
	Order    Kind = "a variable order"
	Example  Kind = "an example" // no file is taken for one, since examples are there to be edited
)

// The kinds of file that no output replaces.
const (
	model   Kind = "a model"
	queries Kind = "a query file"
	foreign Kind = "a file that symabs did not write"
)

const (
	// headLength is how much of a file is read to tell its kind. It is more than any example.
	headLength = 256 << 10
	// maxProfile is how much of a compressed file is unpacked to see whether it is a profile.
	maxProfile = 64 << 20
)

// signatures tell a kind by the head of a file; the first that fits counts. The marks of symabs
// are anchored, so that a file that only quotes one is not taken for an output.
var signatures = []struct {
	kind    Kind
	pattern string
}{
	{Report, `(?s)\A<!DOCTYPE html>.*?<title>([^<]* · )?symabs</title>`},
	{Trace, `\A\s*\{\s*"format"\s*:\s*"symabs-trace"`},
	{Export, `\A(/\*|--) Exported by symabs\.`},
	{Order, `\A-- Variable order by symabs\.`},
	{Abstract, `\A(` + prologue + `<nta>\s*<declaration>)?// The (may|must)-model\b.*, written by symabs\.`},
	{Picture, `\A(.PNG\r\n|` + prologue + `<svg\b|(strict\s+)?(di)?graph\b[^{;]*\{)`},
	{model, `\A` + prologue + `<nta\b`},
	{foreign, `\A\s*[<{\[]|\x00`},
	{model, `(?m)(^|[;}])\s*(system\s+\w[^;\n]*;|process\s+\w+\s*[({]|property\s+\w+\s*:|abstraction\s+\w+\s*\{)`},
	{queries, `(?m)^\s*([AE]\s*(\[\]|<>)|(sup|inf)\s*[:{]|[AE][FGX]\b)|-->`},
}

// prologue is what may precede the root of an XML file.
const prologue = `(?:\s|<[?!][^>]*>)*`

// extensions tell a kind where the contents do not.
var extensions = map[string]Kind{
	".mas": model, ".xta": model, ".xml": model, ".q": queries,
	".html": Report, ".htm": Report, ".json": Trace, ".prof": Profile, ".pprof": Profile,
	".svg": Picture, ".png": Picture, ".dot": Picture, ".gv": Picture,
}

// admit returns an error unless an output of kind k may replace target, the file that path leads
// to. Nothing is lost with a file that is blank, or that holds data already.
func (k Kind) admit(path, target string, data []byte) error {
	f, err := os.Open(target)
	if os.IsNotExist(err) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // it is only read
	head, err := io.ReadAll(io.LimitReader(f, headLength))
	if err != nil {
		return err
	}
	if len(head) < headLength && (len(bytes.TrimSpace(head)) == 0 || bytes.Equal(head, data)) {
		return nil
	}
	found := byContents(head, f)
	if found == "" {
		found = k.byName(path, target)
	}
	const advice = "choose another name, or remove the file first"
	switch {
	case found == k:
		return nil
	case k == Example && found == model:
		return fmt.Errorf("it is a model that differs from the example; %s", advice)
	case k == Abstract && found == model:
		return fmt.Errorf("it is a model that symabs did not write; %s", advice)
	}
	return fmt.Errorf("it is %s, not %s; %s", found, k, advice)
}

// byContents returns the kind of a file, or "" if its contents do not tell.
func byContents(head []byte, rest io.Reader) Kind {
	if packed, err := gzip.NewReader(io.MultiReader(bytes.NewReader(head), rest)); err == nil {
		// A profile names its units in a table of strings, which is field 6 of a protocol buffer.
		body, _ := io.ReadAll(io.LimitReader(packed, maxProfile))
		if bytes.Contains(body, []byte("\x32\x0bnanoseconds")) || bytes.Contains(body, []byte("\x32\x0balloc_space")) {
			return Profile
		}
		return foreign
	}
	head = bytes.TrimPrefix(head, []byte("\ufeff"))
	for _, s := range signatures {
		if regexp.MustCompile(s.pattern).Match(head) {
			return s.kind
		}
	}
	return ""
}

// byName returns k only if the name of the target says so, and that of the path does not object.
func (k Kind) byName(path, target string) Kind {
	named := func(name string) Kind { return extensions[strings.ToLower(filepath.Ext(name))] }
	for _, found := range []Kind{named(target), named(path)} {
		if found == model || found == queries {
			return found
		}
	}
	if named(target) == k {
		return k
	}
	return foreign
}
