package frontend_test

import (
	"context"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/symabs/symabs/examples"
	"github.com/symabs/symabs/internal/xref"
)

const surveyed = `const int N = 3;
typedef int[1,N] id_t;
typedef struct { int[0,5] src; bool ok[2]; } msg_t;
const msg_t NONE = {ok: {true, false}, src: 4};
const string S = "<b>";
meta int[0,9] total;
msg_t box[id_t];
urgent broadcast chan go[id_t];
/*top*/
int twice(int[0,4] n, const msg_t &m) {
  int before;
  for (k : id_t) { int inner; /*loop*/ }
  /*body*/
  int after;
  return 2 * n + NONE.src;
}
process Worker(const id_t id, int[0,9] &load) {
  int[0,id] tries; clock x;
  /*template*/
  state idle, busy;
  init idle;
  trans idle -> busy { select pick : int[1,2]; /*labels*/ },
        /*edge*/
        busy -> idle { guard forall (j : id_t) box[j].ok[0]; assign tries++, load = 1; };
}
process Spare(const int size, bool &flag, chan &c, clock &y) {
  bool own[size]; state s; init s; trans s -> s { /*spare*/ };
}
Crew(const id_t i) = Worker(i, total);
system Crew;
abstraction coarse { merge Crew.tries into bool fresh = tries == 0; fuse Crew.idle, Crew.busy into here; /*hide*/ }
property p: AG (Crew(1).fresh || Crew(2).here || Crew(3).busy);
/*end*/
`

func indexOf(text string) *xref.Index {
	return xref.Build(context.Background(), []xref.File{{Name: "m", Data: []byte(text)}})
}

// placeOf gives the position of the first "^" of a snippet, which the text has without it.
func placeOf(t *testing.T, text, snippet string) xref.Pos {
	t.Helper()
	before, after, _ := strings.Cut(snippet, "^")
	i := strings.Index(text, before+after)
	if i < 0 {
		t.Fatalf("the text lacks %q", snippet)
	}
	lines := strings.Split(text[:i]+before, "\n")
	return xref.Pos{File: "m", Line: len(lines), Column: 1 + utf8.RuneCountInString(lines[len(lines)-1])}
}

func TestSurveyDescribesNames(t *testing.T) {
	index := indexOf(surveyed)
	for _, c := range []struct {
		use, declared string
		kind          xref.Kind
		text          string
		bits          int
	}{
		{"[1,^N]", "^N = 3", xref.Constant, "const int N = 3", 32},
		{"const ^id_t id", "^id_t;", xref.Type, "typedef int[1,3] id_t", 2},
		{"box[^id_t]", "^id_t;", xref.Type, "typedef int[1,3] id_t", 2},
		{"^NONE.src", "^NONE =", xref.Constant, "const struct { int[0,5] src; bool ok[2]; } NONE = {4, {true, false}}", 5},
		{"{^ok:", "^ok[2]", xref.Field, "bool ok[2]", 2},
		{"NONE.^src", "^src;", xref.Field, "int[0,5] src", 3},
		{"^S =", "^S =", xref.Constant, `const string S = "<b>"`, 0},
		{"i, ^total", "^total;", xref.Variable, "meta int[0,9] total", 4},
		{"^box[j]", "^box[id_t]", xref.Variable, "struct { int[0,5] src; bool ok[2]; } box[int[1,3]]", 15},
		{"^go[", "^go[", xref.Channel, "urgent broadcast chan go[int[1,3]]", 0},
		{"^twice", "^twice", xref.Function, "int twice(int[0,4] n, const struct { int[0,5] src; bool ok[2]; } &m)", 0},
		{"2 * ^n", "^n, const", xref.Local, "int[0,4] n", 3},
		{"[0,^id]", "^id, int", xref.Constant, "const int[1,3] id = 1|2|3", 2},
		{"^load = 1", "&^load", xref.Reference, "int[0,9] &load", 4},
		{"^tries++", "^tries;", xref.Variable, "int[0,1] tries|int[0,2] tries|int[0,3] tries", 2},
		{"Crew.^tries", "^tries;", xref.Variable, "int[0,1] tries|int[0,2] tries|int[0,3] tries", 2},
		{"clock ^x", "clock ^x", xref.Clock, "clock x", 0},
		{"^pick", "^pick", xref.Bound, "int[1,2] pick", 1},
		{"box[^j]", "(^j :", xref.Bound, "int[1,3] j", 2},
		{"-> ^busy", "idle, ^busy", xref.Location, "Worker.busy", 0},
		{"(3).^busy", "idle, ^busy", xref.Location, "Worker.busy", 0},
		{"(2).^here", "into ^here", xref.Location, "Worker.here", 0},
		{"(1).^fresh", "bool ^fresh", xref.Merged, "bool fresh", 1},
		{"= ^Worker", "process ^Worker", xref.Process, "process Worker(const int[1,3] id, int[0,9] &load) = Crew(1)|Crew(2)|Crew(3)", 0},
		{"^Crew(1)", "^Crew(const", xref.Process, "process Crew(const int[1,3] i) = Crew(1)|Crew(2)|Crew(3)", 0},
		{"own[^size]", "int ^size", xref.Constant, "const int size = 1", 32},
	} {
		sym := index.Names[placeOf(t, surveyed, c.use)]
		if sym == nil {
			t.Errorf("%s is not bound", c.use)
			continue
		}
		text := strings.TrimSuffix(strings.Join(sym.Declarations, "|")+" = "+strings.Join(sym.Values, "|"), " = ")
		if sym.Pos != placeOf(t, surveyed, c.declared) || sym.Kind != c.kind || text != c.text || sym.Extent.Bits != c.bits {
			t.Errorf("%s is %+v", c.use, *sym)
		}
		if sym.Sketched != (sym.Name == "size") {
			t.Errorf("%s: Sketched is %v", c.use, sym.Sketched)
		}
	}
}

func TestSurveyDescribesEnumerations(t *testing.T) {
	const text = "enum Vote { blank, yes }; enum Vote v = yes; bool seen[Vote];"
	index := indexOf(text)
	for use, want := range map[string]string{
		"^Vote v": "typedef enum Vote Vote", "= ^yes": "const enum Vote yes 1", "^v =": "enum Vote v", "^seen": "bool seen[Vote]",
	} {
		sym := index.Names[placeOf(t, text, use)]
		if sym == nil || strings.Join(slices.Concat(sym.Declarations, sym.Values), " ") != want {
			t.Errorf("%s is %+v, want %s", use, sym, want)
		}
	}
}

func TestSurveyOffersWhatIsInScope(t *testing.T) {
	for _, c := range []struct{ at, typed, want, not string }{
		{"top", "^", "id_t msg_t int8_t", "N total"},
		{"top", "int y = ^", "N total abs INT8_MAX", "twice Worker"},
		{"loop", "^", "inner k before n m twice total id_t", "after tries"},
		{"body", "if (n < abs(^", "before n", "inner k after"},
		{"body", "m.^", "src ok", "n total"},
		{"body", "before = box[n].^", "src ok", "n total"},
		{"body", "if (unknown) { int deep; ^ }", "deep n", "after"},
		{"body", "unknown(1 + wrong, ^", "before", "after"},
		{"body", "// ^", "", "before"},
		{"template", "^", "id_t", "tries"},
		{"template", "int y = ^", "tries id load x N", "pick own"},
		{"labels", "guard ^", "pick tries id total twice", "j idle Crew"},
		{"labels", "guard exists (e : id_t) box[e].ok[^", "e pick", "j"},
		{"labels", "sync ^", "go", "idle"},
		{"edge", "idle -> ^", "idle busy", "tries s"},
		{"edge", "^", "idle busy", "tries"},
		{"edge", "idle -> idle { select z : ^", "id_t", "tries"},
		{"edge", "idle -> idle { assign tries = ^", "tries", "pick"},
		{"spare", "guard ^", "own size flag c y total", "tries"},
		{"hide", "remove ^", "total Crew Worker", "tries"},
		{"hide", "remove Crew.^", "tries", "idle total"},
		{"hide", "remove Crew.tries at ^", "idle busy", "tries"},
		{"hide", "fuse Crew.^", "idle busy", "tries"},
		{"end", "Other = ^", "Worker Spare", "total"},
		{"end", "Other = Worker(^", "N total", "tries"},
		{"end", "property q: AG (^", "total Crew", "tries Spare"},
		{"end", "property q: forall (w : id_t) AG (unknown imply AF Crew(w).^", "idle busy tries id fresh here", "total"},
		{"end", "property q: K(^", "Crew", "total"},
	} {
		text := strings.Replace(surveyed, "/*"+c.at+"*/", strings.Replace(c.typed, "^", xref.Cursor, 1), 1)
		var offered []string
		for _, sym := range indexOf(text).Offers {
			offered = append(offered, sym.Name)
		}
		has := func(name string) bool { return slices.Contains(offered, name) }
		if len(slices.DeleteFunc(strings.Fields(c.want), has)) > 0 || slices.ContainsFunc(strings.Fields(c.not), has) {
			t.Errorf("%q at %s offers %v; want %s, and not %s", c.typed, c.at, offered, c.want, c.not)
		}
	}
}

func TestSurveyOfALongTemplate(t *testing.T) {
	var text strings.Builder
	text.WriteString("process P() {\n  int x;\n")
	for i := range 200 {
		fmt.Fprintf(&text, "  void f%d() { if (x > 0) { x--; } else { x++; } }\n", i)
	}
	text.WriteString("  state a; init a; trans\n" + strings.Repeat("  a -> a { guard x < 2; assign x++; },\n", 500))
	text.WriteString("  a -> a { guard (x < abs(" + xref.Cursor + "\n  a -> a { };\n}\nsystem P;")
	if offers := indexOf(text.String()).Offers; len(offers) < 201 || offers[200].Name != "x" {
		t.Errorf("x is not the last of the template's names, among %d offers", len(offers))
	}
}

// Each text is typed one character at a time, and names before and after it stay bound throughout.
func TestSurveyWhileTyping(t *testing.T) {
	for at, typed := range map[string]string{
		"top":      "const int[0,N] last = abs(N - 1);",
		"body":     "if (m.ok[0] && n > 1) { before = abs(n); }",
		"template": "void f(int a) { tries = a; }",
		"labels":   "guard box[id].src < 2; sync go[id]!;",
		"edge":     "idle -> idle { assign x = 0; },",
		"end":      "property q: AG (total < 3);",
	} {
		for n := range len(typed) {
			text := strings.Replace(surveyed, "/*"+at+"*/", typed[:n], 1)
			index := indexOf(text)
			for use, declared := range map[string]string{"[1,^N]": "^N = 3", "NONE.^src": "^src;", "^tries++": "^tries;", "(3).^busy": "idle, ^busy"} {
				if sym := index.Names[placeOf(t, text, use)]; sym == nil || sym.Pos != placeOf(t, text, declared) {
					t.Errorf("with %q at %s, %s is %v", typed[:n], at, use, sym)
				}
			}
		}
	}
}

// With a brace left out, or with no system line, an example keeps most of its names.
func TestSurveyOfDamagedExamples(t *testing.T) {
	names, _ := fs.Glob(examples.Files, "*.mas")
	for _, name := range names {
		data, _ := examples.Files.ReadFile(name)
		whole := len(indexOf(string(data)).Names)
		for _, cut := range regexp.MustCompile(`(?m)[{}]$|^system.*$`).FindAllIndex(data, -1) {
			if left := len(indexOf(string(data[:cut[0]]) + string(data[cut[1]:])).Names); left <= whole/2 {
				t.Errorf("%s without bytes %v has %d names of %d", name, cut, left, whole)
			}
		}
	}
}

func TestSurveyStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if index := xref.Build(ctx, []xref.File{{Name: "m", Data: []byte(surveyed)}}); len(index.Names) > 1 {
		t.Errorf("%d names were bound", len(index.Names))
	}
}
