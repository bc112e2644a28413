package lsp

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/symabs/symabs/internal/xref"
)

const model = `const int N = 2;
int total;
process P(const int[1,N] id) {
  int[0,100] n; bool seen[3];
  state a, b; init a;
  trans a -> b { guard n < 3; assign n = 2, total = id; };
}
system P;
`

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// expect waits for diagnostics: none, or one with a range and the start of a message.
func (e *editor) expect(name string, severity protocol.DiagnosticSeverity, snippet, message string) {
	e.t.Helper()
	found := e.diagnostics(name)
	if message == "" && len(found) == 0 {
		return
	}
	if len(found) != 1 || message == "" || found[0].Severity != severity || !strings.HasPrefix(fmt.Sprint(found[0].Message), message) {
		e.t.Fatalf("%s has %+v, want %q", name, found, message)
	}
	equal(e.t, found[0].Range, rangeOf(e.texts[name], snippet))
}

const wrong, doubtful = protocol.DiagnosticSeverityError, protocol.DiagnosticSeverityWarning

func TestDiagnosticsFollowTheText(t *testing.T) {
	e := start(t, nil)
	e.write("m.mas", strings.Replace(model, "total = id", "totl = id", 1))
	e.expect("m.mas", wrong, "^totl^", `no variable "totl"; did you mean "total"?`)
	e.write("m.mas", strings.Replace(model, "n < 3", "n < ", 1))
	e.expect("m.mas", wrong, "n < ^;^", "expected")
	e.write("m.mas", strings.Replace(model, "n = 2", "n == 2", 1))
	e.expect("m.mas", doubtful, "n ^=^= 2", "this comparison has no effect")
	e.write("m.mas", model)
	e.expect("m.mas", 0, "", "")
	e.write("m.mas", "process")
	equal(t, len(e.diagnostics("m.mas")), 1)
	e.must(e.server.DidClose(t.Context(), &protocol.DidCloseTextDocumentParams{TextDocument: e.id("m.mas")}))
	e.expect("m.mas", 0, "", "")
}

func TestHover(t *testing.T) {
	e := start(t, nil)
	e.write("untitled:1", model)
	equal(t, e.hover("untitled:1", "[1,^N]"), "const int N\nconstant\nvalue: 2\ndeclared: -2147483648..2147483647, 32 bits")
	equal(t, e.hover("untitled:1", "= i^d"), "const int[1,2] id\nconstant\nvalues, by agent: 1, 2\ndeclared: 1..2, 1 bit")
	equal(t, e.hover("untitled:1", "system ^P"), "process P(const int[1,2] id)\nprocess\nagents: P(1), P(2)")
	equal(t, e.hover("untitled:1", "^guard"), "")
	e.write("untitled:1", model+"int")
	equal(t, e.hover("untitled:1", "^seen"), "bool seen[3]\nvariable\ndeclared: 0..1, 3 bits for 3 scalars")
}

// A hover may give up on the engine's ranges, so they are tested with no deadline.
func TestInferredRanges(t *testing.T) {
	found := layout(t.Context(), inputs{{Name: "m.mas", Data: []byte(model)}})
	equal(t, found[xref.Pos{File: "m.mas", Line: 4, Column: 14}].String(), "inferred: 0..2, 2 bits")
}

func TestNamesBesideAnError(t *testing.T) {
	e := start(t, nil)
	text := strings.Replace(model, "guard n < 3;", "select k : int[0,1]; guard (n < to", 1)
	e.write("m.xta", text)
	equal(t, e.definition("m.xta", "^n = 2"), protocol.Location{URI: e.id("m.xta").URI, Range: rangeOf(text, "^n^; bool")})
	equal(t, strings.Join(strings.Fields(e.completion("m.xta", "< to^"))[:6], " "), "k n seen id N total")
	equal(t, e.completion("m.xta", "= 2^,"), "")
}

func TestPositionsInAnyText(t *testing.T) {
	for _, newline := range []string{"\n", "\r\n", "\r"} {
		e := start(t, nil)
		text := "\ufeff/* 😀é */ int größe;" + strings.ReplaceAll(model, "\n", newline) + "/* 😀 */ property p: AG größe < 𝑥y; property q: P(1).a;"
		e.write("m.mas", text)
		e.expect("m.mas", wrong, "^𝑥y^", "no variable")
		equal(t, e.definition("m.mas", "AG größe^").Range, rangeOf(text, "int ^größe^"))
		equal(t, strings.HasPrefix(e.hover("m.mas", "int ^größe"), "int größe"), true)
		equal(t, e.completion("m.mas", "P(1).^"), "n seen id a b")
	}
}

func TestXML(t *testing.T) {
	const text = `<nta><declaration>int[0,3] x, y;</declaration>
<template><name>P</name><location id="a"><name>idle</name></location><init ref="a"/>
<transition><source ref="a"/><target ref="a"/><label kind="guard">x &lt; 2 &amp;&amp; (y &gt; </label></transition>
</template><system>system P;</system></nta>`
	e := start(t, nil)
	e.write("m.xml", text)
	equal(t, len(e.diagnostics("m.xml")), 1)
	equal(t, e.definition("m.xml", "(^y").Range, rangeOf(text, "x, ^y^"))
	equal(t, strings.HasPrefix(e.completion("m.xml", "&gt; ^"), "x y "), true)
}

func TestAFileThatAddsToAModel(t *testing.T) {
	e := start(t, map[string]string{"m.mas": model})
	e.write("m.q", "A[] total < 3\nE<> P(1).c\n")
	e.expect("m.q", wrong, ".^c^", `no variable or location "c"`)
	equal(t, e.definition("m.q", "^total"), protocol.Location{URI: e.id("m.mas").URI, Range: rangeOf(model, "int ^total^")})
	equal(t, e.completion("m.q", "P(1).^"), "n seen id a b")

	e.write("m.mas", strings.Replace(model, "a, b;", "a, b, c;", 1))
	e.expect("m.q", 0, "", "")
	e.write("m.mas", model+"int")
	e.expect("m.q", doubtful, "^A^[]", "this file is not checked in full while its model has an error: m.mas:9:")
	equal(t, e.completion("m.q", "P(1).^"), "n seen id a b")
}

func TestWhichModel(t *testing.T) {
	const side = "// the system line is elsewhere\nproperty p: AG total < 3;"
	utf16 := "\xff\xfe" + strings.Join(strings.Split(model, ""), "\x00") + "\x00"
	for _, c := range []struct {
		why        string
		files      map[string]string
		open, want string
	}{
		{"the longest name", map[string]string{"v.mas": model, "vote.xta": model, "vote-m.mas": side, "w.mas": model}, "", "vote.xta"},
		{"the only one", map[string]string{"a.mas": utf16, "b.mas": side, "pom.xml": "<project/>"}, "", "a.mas"},
		{"the open one", map[string]string{"a.mas": model, "b.mas": model}, "b.mas", "b.mas"},
		{"none", map[string]string{"a.mas": model, "b.mas": model}, "", ""},
	} {
		t.Run(c.why, func(t *testing.T) {
			e := start(t, c.files)
			if c.open != "" {
				e.write(c.open, model)
			}
			if e.write("vote-more.mas", side); c.want == "" {
				e.expect("vote-more.mas", doubtful, "^/^/", "no model was found")
				return
			}
			equal(t, e.definition("vote-more.mas", "^total").URI.FsPath(), e.id(c.want).URI.FsPath())
		})
	}
}

// meddle runs f before each index is built.
func meddle(t *testing.T, f func(name string)) {
	build := xref.Build
	t.Cleanup(func() { xref.Build = build })
	xref.Build = func(ctx context.Context, files []xref.File) *xref.Index {
		f(files[0].Name)
		return build(ctx, files)
	}
}

func TestAPanicIsLogged(t *testing.T) {
	meddle(t, func(name string) {
		if strings.HasSuffix(name, "bad.mas") {
			panic("oh dear")
		}
	})
	e := start(t, nil)
	e.write("bad.mas", model)
	e.write("m.mas", model)
	for range 2 { // the first must not keep the document's turn
		_, err := e.server.Hover(t.Context(), &protocol.HoverParams{TextDocumentPositionParams: e.at("bad.mas", "^N")})
		equal(t, codeOf(err), codeRequestFailed)
		equal(t, strings.HasPrefix(<-e.logged, "internal error: oh dear\n"), true)
	}
	equal(t, e.definition("m.mas", "^total =").Range, rangeOf(model, "^total^"))
}

func TestASlowModelHoldsUpNothingElse(t *testing.T) {
	entered, release, answered := make(chan bool), make(chan bool), make(chan error)
	meddle(t, func(name string) {
		if strings.HasSuffix(name, "slow.mas") {
			entered <- true
			<-release
		}
	})
	e := start(t, nil)
	e.write("slow.mas", model)
	question := &protocol.HoverParams{TextDocumentPositionParams: e.at("slow.mas", "^N")}
	go func() {
		_, err := e.server.Hover(t.Context(), question)
		answered <- err
	}()
	<-entered
	e.write("m.mas", model)
	e.expect("m.mas", 0, "", "")
	equal(t, e.definition("m.mas", "^total =").Range, rangeOf(model, "^total^"))
	close(release)
	e.must(<-answered)
}

func codeOf(err error) int64 {
	if refusal, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return int64(refusal.Code)
	}
	return 0
}

func TestRequestsOutOfTurn(t *testing.T) {
	e, ctx := connect(t, nil), t.Context()
	equal(t, codeOf(e.server.Shutdown(ctx)), codeNotInitialized)
	_, err := e.server.Initialize(ctx, &protocol.InitializeParams{})
	e.must(err)
	_, err = e.server.Initialize(ctx, &protocol.InitializeParams{})
	equal(t, codeOf(err), int64(jsonrpc2.InvalidRequest))
	_, err = e.server.Rename(ctx, &protocol.RenameParams{})
	equal(t, codeOf(err), int64(jsonrpc2.MethodNotFound))
	_, err = e.server.Request(ctx, "textDocument/hover", []int{1})
	equal(t, codeOf(err), int64(jsonrpc2.InvalidParams))
	equal(t, e.hover("unopened.mas", "^"), "")
	e.must(e.server.Shutdown(ctx))
	equal(t, codeOf(e.server.Shutdown(ctx)), int64(jsonrpc2.InvalidRequest))
}

func TestPositionsOutsideTheText(t *testing.T) {
	for p, want := range map[position]string{{0, 99}: "cd", {7, 0}: "", {-1, -1}: "ab", {1, 1}: ""} {
		const sample text = "ab cd\r\n😀"
		w := sample.wordAt("", p)
		equal(t, string(sample[w.from:w.to]), want)
	}
}
