package unparse

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
)

// Each of these has one kind of name at @, and a neighbour with the name that would come next.
var kindsOfName = map[string]string{
	"variable": "int[0,2] @, @_; process P() { state s; init s; trans s -> s { assign @ = 1, @_ = 2; }; } system P; property p: A[] @_ >= @;",
	"local":    "bool @_; process P() { bool @; state s; init s; trans s -> s { assign @ = !@_; }; } system P; property p: E<> P.@;",
	"constant": "const int @[2] = {1, 0}; int[0,1] i; process P() { state s; init s; trans s -> s { assign i = @[i]; }; } system P;",
	"field": "struct { bool @; struct { bool @, @_; } in; } r; process P() { state s; init s; trans s -> s { assign r.in.@ = true; }; } system P;" +
		"property p: E<> r.in.@ && !r.in.@_ && !r.@;",
	"function":  "bool b; bool @() { return !b; } process P() { state s; init s; trans s -> s { assign b = @(); }; } system P; property p: E<> !@();",
	"parameter": "bool b; bool f(bool @) { bool @_ = !@; return @_ && !@; } process P() { state s; init s; trans s -> s { assign b = f(b); }; } system P;",
	"select":    "int[0,2] @_; process P() { state s; init s; trans s -> s { select @ : int[0,2]; assign @_ = @; }; } system P;",
	"channel":   "broadcast chan @; chan priority default < @; process P() { state a, b; init a; trans a -> b { sync @!; }, a -> a { }; } system P;",
	"template":  "process @(const int[0,1] i) { state a, b; init a; trans a -> b { }; } system @; property p: E<> @(1).b;",
	"instance":  "process P() { state a, b; init a; trans a -> b { }; } @ = P(); @_ = P(); system @, @_; property p: E<> @.b && @_.a;",
	"location":  "process P() { state @, @_; init @; trans @ -> @_ { }; } system P; property p: A[] P.@;",
}

func TestXMLDeclaresNoKeyword(t *testing.T) {
	code := regexp.MustCompile(`(?m)//.*$|<[^>]*>|\bA\[\]|\bE&lt;&gt;`)
	for kind, pattern := range kindsOfName {
		tried := 0
		for _, word := range slices.Sorted(maps.Keys(xmlKeywords)) {
			m, err := frontend.Parse([]frontend.File{{Name: "named.mas", Data: []byte(strings.ReplaceAll(pattern, "@", word))}}, frontend.Options{})
			if err != nil {
				continue // no name for symabs either
			}
			tried++
			roundTrip(t, kind+" "+word, m)
			text := string(XML(Document{Model: m}))
			if regexp.MustCompile(`\b`+word+`\b`).MatchString(code.ReplaceAllString(text, " ")) && !slices.Contains([]string{"system", "priority", "default"}, word) {
				t.Fatalf("the %s %s keeps its name:\n%s", kind, word, text)
			}
			if !strings.Contains(text, fmt.Sprintf("//   %s is now %s_", word, word)) {
				t.Fatalf("the header does not list the %s %s:\n%s", kind, word, text)
			}
		}
		if tried < len(xmlKeywords)-len(masKeywords) {
			t.Errorf("only %d keywords name a %s", tried, kind)
		}
	}
}

func TestPredefinedAbsIsCalledAndNotDeclared(t *testing.T) {
	m := parse(t, []byte(`int[-2,2] x = -2;
		process P() { state s; init s; trans s -> s { assign x = abs(x); }; }
		process Q() { int abs(int n) { return -n; } state s; init s; trans s -> s { assign x = abs(x); }; }
		system P, Q; property p: A[] abs(x) == 2;`))
	roundTrip(t, "abs", m)
	for _, text := range []string{string(MAS(Document{Model: m})), string(XML(Document{Model: m}))} {
		for _, want := range []string{"x = abs(x)", "int abs_(int n)", "x = abs_(x)", "A[] abs(x) == 2", "abs is now abs_"} {
			if !strings.Contains(text, want) || strings.Contains(text, " abs(int") {
				t.Errorf("want %q and no declaration of abs in\n%s", want, text)
			}
		}
	}
}

func TestNoFunctionIsTakenForAnOperator(t *testing.T) {
	roundTrip(t, "AF", parse(t, []byte(`bool b; bool AF(bool c) { return c; }
		process P() { state s; init s; trans s -> s { assign b = AF(!b); }; } system P; property p: A F b;`)))
}

func TestNoTypeIsCalledLikeAField(t *testing.T) {
	text := string(XML(Document{Model: parse(t, []byte(`struct { bool record_t; } r; process P() { state s; init s; } system P;`))}))
	if !strings.Contains(text, "{ bool record_t; } record_t_2;") {
		t.Error(text)
	}
}
