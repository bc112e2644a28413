package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const checkout = "../.."

func pages(t *testing.T) []string {
	all, _ := filepath.Glob(checkout + "/docs/*.md")
	if len(all) == 0 {
		t.Fatal("there is no manual")
	}
	return append(all, checkout+"/README.md")
}

func textOf(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// flagTable lists each flag as the help writes it, with the commands that have it.
func flagTable() string {
	var forms []string
	takers := map[string][]string{}
	for _, c := range commands() {
		for _, f := range allFlags(flagsOf(c)) {
			form := strings.ReplaceAll(strings.TrimSpace(flagForm(f)), "|", `\|`)
			if takers[form] = append(takers[form], c.name); len(takers[form]) == 1 {
				forms = append(forms, form)
			}
		}
	}
	var table strings.Builder
	for _, form := range forms {
		fmt.Fprintf(&table, "| `%s` | %s |\n", form, strings.Join(takers[form], ", "))
	}
	return table.String()
}

func TestManualAgreesWithHelp(t *testing.T) {
	const path = checkout + "/docs/commands.md"
	manual := textOf(t, path)
	at := regexp.MustCompile(`(?m)^\| flag \| commands \|\n.*\n((?:\|.*\n)*)`).FindStringSubmatchIndex(manual)
	before, table, after := manual[:at[2]], manual[at[2]:at[3]], manual[at[3]:]
	if diff := cmp.Diff(flagTable(), table); diff != "" && updating() {
		if err := os.WriteFile(path, []byte(before+flagTable()+after), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if diff != "" {
		t.Errorf("the table of flags differs from the help; UPDATE=1 rewrites it:\n%s", diff)
	}

	prose, known := before+after, []string{"help", "version"}
	for _, c := range commands() {
		row := regexp.MustCompile("(?m)^\\| \\[?`" + c.name + `\b.* \| ` + regexp.QuoteMeta(c.summary))
		if !row.MatchString(prose) {
			t.Errorf("no row of the manual says that %s is to %q", c.name, c.summary)
		}
		for _, f := range allFlags(flagsOf(c)) {
			if known = append(known, f.Name); !regexp.MustCompile(`--` + f.Name + `[^-a-z]`).MatchString(prose) {
				t.Errorf("the manual does not explain %s --%s", c.name, f.Name)
			}
		}
	}
	for _, flag := range regexp.MustCompile("[ `]--([a-z][-a-z]*)").FindAllStringSubmatch(prose, -1) {
		if !slices.Contains(known, flag[1]) {
			t.Errorf("the manual has --%s, and no command does", flag[1])
		}
	}
}

// A page sets a term in italics where it says what that means.
func TestTermsAreExplainedBeforeUse(t *testing.T) {
	for _, page := range pages(t) {
		text := textOf(t, page)
		for _, term := range []string{`cells?\b`, "saturat", "may-model", "must-model"} {
			if at := regexp.MustCompile(`(?i)\b` + term).FindStringIndex(text); at != nil && !strings.HasSuffix(text[:at[0]], "*") {
				t.Errorf("%s:%d uses %q before it says what that is", page, 1+strings.Count(text[:at[0]], "\n"), text[at[0]:at[1]])
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(fence.ReplaceAllString(textOf(t, page), ""), -1) {
			target, anchor := page, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			heading := regexp.MustCompile(`(?mi)^#+ ` + strings.ReplaceAll(anchor, "-", `\W+`) + `\W*$`)
			if _, err := os.Stat(target); err != nil || anchor != "" && !heading.MatchString(textOf(t, target)) {
				t.Errorf("%s: the link %s leads nowhere", page, link[0][1:])
			}
		}
	}
}

// TestCommandsOfTheCheckout runs the ```sh blocks of the README and the tutorial at the top of the checkout.
// The command for the tests is running already, so it has only to be the one that CI runs.
func TestCommandsOfTheCheckout(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh to run the commands")
	}
	bin := t.TempDir()
	var said strings.Builder
	for _, block := range fence.FindAllStringSubmatch(textOf(t, checkout+"/README.md")+textOf(t, checkout+"/docs/tutorial.md"), -1) {
		for line := range strings.Lines(block[2]) {
			switch command, _, _ := strings.Cut(line, "  #"); {
			case block[1] != "sh":
			case strings.HasPrefix(command, "go test"):
				if !strings.Contains(textOf(t, checkout+"/.ci/run"), "\n"+strings.TrimSpace(command)+"\n") {
					t.Errorf("CI does not run %s", command)
				}
			default:
				shell := exec.Command("sh", "-c", line)
				shell.Dir, shell.Env = checkout, append(os.Environ(), "GOBIN="+bin)
				output, err := shell.CombinedOutput()
				if said.Write(output); err != nil && !strings.Contains(string(output), "refuted") {
					t.Errorf("%s%v\n%s", line, err, output)
				}
			}
		}
	}
	if installed, _ := filepath.Glob(filepath.Join(bin, "symabs*")); installed == nil || !strings.Contains(said.String(), "proved on the may-model") {
		t.Errorf("the commands installed %v, and said:\n%s", installed, &said)
	}
}
