// Package completion writes the scripts with which shells complete a symabs command line.
package completion

import (
	"fmt"
	"strings"
)

// A Command is a first argument.
type Command struct {
	Name, Summary string
	Flags         []Flag
	Words         []string // its arguments; files if there are none
}

// A Flag is an option of a command.
type Flag struct {
	Long, Short, Usage string
	Value              bool     // the next argument is its value
	File               bool     // that value is a file
	Words              []string // or one of these
}

// Shells lists the shells for which there is a script.
func Shells() []string { return []string{"bash", "zsh", "fish"} }

// Script returns the script for one of Shells.
func Script(shell string, commands []Command) string {
	var b strings.Builder
	map[string]func(*strings.Builder, []Command){"bash": bash, "zsh": zsh, "fish": fish}[shell](&b, commands)
	return b.String()
}

// spellings returns the ways to write a flag.
func (f Flag) spellings() []string {
	if f.Short == "" {
		return []string{"--" + f.Long}
	}
	return []string{"--" + f.Long, "-" + f.Short}
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func bash(b *strings.Builder, commands []Command) {
	b.WriteString(`_symabs() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words= flags=
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD-2]}; fi
  case $COMP_CWORD:${COMP_WORDS[1]} in
`)
	var names []string
	for _, c := range commands {
		names = append(names, c.Name)
	}
	fmt.Fprintf(b, "  1:*) words='%s' flags='--help --version' ;;\n", strings.Join(names, " "))
	for _, c := range commands {
		var long []string
		fmt.Fprintf(b, "  *:%s)\n    words='%s'\n    case $before in\n", c.Name, strings.Join(c.Words, " "))
		for _, f := range c.Flags {
			long = append(long, "--"+f.Long)
			if f.Value {
				fmt.Fprintf(b, "    %s) words='%s' ;;\n", strings.Join(f.spellings(), "|"), strings.Join(f.Words, " "))
			}
		}
		fmt.Fprintf(b, "    esac\n    flags='%s' ;;\n", strings.Join(long, " "))
	}
	b.WriteString(`  esac
  [[ $word == -* ]] && words=$flags
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _symabs symabs
`)
}

func zsh(b *strings.Builder, commands []Command) {
	b.WriteString("#compdef symabs\n_symabs() {\n  if (( CURRENT == 2 )); then\n    local -a names=(\n")
	for _, c := range commands {
		fmt.Fprintf(b, "      %s\n", quote(c.Name+":"+c.Summary))
	}
	b.WriteString("    )\n    _describe command names\n    return\n  fi\n  shift words\n  (( CURRENT-- ))\n  case $words[1] in\n")
	for _, c := range commands {
		fmt.Fprintf(b, "  %s) _arguments \\\n", c.Name)
		for _, f := range c.Flags {
			value := ""
			switch {
			case f.File:
				value = ":file:_files"
			case f.Words != nil:
				value = ":value:(" + strings.Join(f.Words, " ") + ")"
			case f.Value:
				value = ":value: "
			}
			usage := strings.NewReplacer("[", `\[`, "]", `\]`).Replace(f.Usage)
			for _, spelling := range f.spellings() {
				fmt.Fprintf(b, "    %s \\\n", quote("*"+spelling+"["+usage+"]"+value))
			}
		}
		if c.Words != nil {
			fmt.Fprintf(b, "    ':name:(%s)' ;;\n", strings.Join(c.Words, " "))
		} else {
			b.WriteString("    '*:file:_files' ;;\n")
		}
	}
	b.WriteString("  esac\n}\nif [[ $funcstack[1] == _symabs ]]; then _symabs \"$@\"; else compdef _symabs symabs; fi\n")
}

func fish(b *strings.Builder, commands []Command) {
	for _, c := range commands {
		fmt.Fprintf(b, "complete -c symabs -n __fish_use_subcommand -f -a %s -d %s\n", c.Name, quote(c.Summary))
		within := fmt.Sprintf("complete -c symabs -n 'contains -- %s (commandline -opc)[2]'", c.Name)
		if c.Words != nil {
			fmt.Fprintf(b, "%s -f -a '%s'\n", within, strings.Join(c.Words, " "))
		}
		for _, f := range c.Flags {
			line := within + " -l " + f.Long
			if f.Short != "" {
				line += " -s " + f.Short
			}
			if f.File {
				line += " -r"
			} else if f.Value {
				line += " -x -a '" + strings.Join(f.Words, " ") + "'"
			}
			fmt.Fprintf(b, "%s -d %s\n", line, quote(f.Usage))
		}
	}
}
