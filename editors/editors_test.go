// Package editors tests the files that set editors up.
package editors

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func decode(t *testing.T, path string, into any) {
	t.Helper()
	if err := json.Unmarshal([]byte(read(t, path)), into); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
}

// coloured compiles the grammar's expressions, and gives the words in its lists of words.
func coloured(t *testing.T) (words []string) {
	var grammar struct {
		Patterns []struct{ Match, Begin, End string }
	}
	decode(t, "vscode/symabs.tmLanguage.json", &grammar)
	list := regexp.MustCompile(`^\\b\(\?:([\w|]+)\)\\b$`)
	for _, p := range grammar.Patterns {
		for _, expression := range []string{p.Match, p.Begin, p.End} {
			// Of what the grammar takes from Oniguruma, Go lacks only the look-ahead.
			if _, err := regexp.Compile(strings.ReplaceAll(expression, "(?=", "(?:")); err != nil {
				t.Error(err)
			}
		}
		if found := list.FindStringSubmatch(p.Match); found != nil {
			words = append(words, strings.Split(found[1], "|")...)
		}
	}
	return words
}

func TestTheGrammarHasTheWordsOfTheLanguage(t *testing.T) {
	words := coloured(t)
	const syntax = "../frontend/internal/syntax/"
	_, reserved, _ := strings.Cut(read(t, syntax+"lexer.go"), "func wordType")
	reserved, _, _ = strings.Cut(reserved, "\n}")
	for _, source := range []struct{ text, quote string }{{reserved, `"`}, {read(t, syntax+"grammar.go"), `'`}} {
		found := regexp.MustCompile(source.quote+`([a-z]+)`+source.quote).FindAllStringSubmatch(source.text, -1)
		if len(found) == 0 {
			t.Error("the parser's words were not found")
		}
		for _, word := range found {
			if !slices.Contains(words, word[1]) {
				t.Errorf("the grammar lacks %q", word[1])
			}
		}
	}
}

func TestTheLanguageHasTheWordsOfTheGrammar(t *testing.T) {
	known := read(t, "../docs/language.md") + read(t, "../frontend/scope.go") + read(t, "../frontend/internal/syntax/grammar.go")
	for _, word := range coloured(t) {
		if !regexp.MustCompile(`\b` + word + `\b`).MatchString(known) {
			t.Errorf("%q is no word of the language", word)
		}
	}
}

func TestTheExtensionNamesItsFiles(t *testing.T) {
	var manifest struct {
		Main        string
		Contributes struct {
			Languages []struct{ Configuration string }
			Grammars  []struct{ ScopeName, Path string }
		}
	}
	decode(t, "vscode/package.json", &manifest)
	read(t, "vscode/"+manifest.Main)
	decode(t, "vscode/"+manifest.Contributes.Languages[0].Configuration, new(any))
	var grammar struct{ ScopeName string }
	named := manifest.Contributes.Grammars[0]
	if decode(t, "vscode/"+named.Path, &grammar); grammar.ScopeName != named.ScopeName {
		t.Errorf("the grammar is %s, not %s", grammar.ScopeName, named.ScopeName)
	}
}

func TestTheManualShowsTheLinesForNeovim(t *testing.T) {
	if !strings.Contains(read(t, "../docs/editors.md"), read(t, "neovim/symabs.lua")) {
		t.Error("docs/editors.md and neovim/symabs.lua differ")
	}
}
