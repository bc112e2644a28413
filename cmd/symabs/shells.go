package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// shells lists the shells for which there is a completion script.
var shells = []string{"bash", "zsh", "fish"}

func completionScript(shell string) string {
	var b strings.Builder
	map[string]func(*strings.Builder, []*command){"bash": bash, "zsh": zsh, "fish": fish}[shell](&b, commands())
	return b.String()
}

// arguments returns the words that a command takes, or nil if it takes files.
func arguments(c *command) []string {
	return map[string][]string{"example": exampleNames(), "completion": shells, "help": commandNames()}[c.name]
}

// A hint tells a shell about a flag.
type hint struct {
	*pflag.Flag
	usage       string
	value, file bool     // the next argument is its value, and that is a file
	words       []string // or one of these
}

func hints(c *command) (all []hint) {
	flags := flagsOf(c)
	flags.BoolP("help", "h", false, "explain this command")
	for _, f := range allFlags(flags) {
		value, usage := pflag.UnquoteUsage(f)
		h := hint{Flag: f, usage: usage, value: f.NoOptDefVal == "", file: value == "FILE"}
		if options, ok := f.Value.(*choice); ok {
			h.words = options.words
		}
		all = append(all, h)
	}
	return all
}

// spellings returns the ways to write a flag.
func (f hint) spellings() []string {
	if f.Shorthand == "" {
		return []string{"--" + f.Name}
	}
	return []string{"--" + f.Name, "-" + f.Shorthand}
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func bash(b *strings.Builder, commands []*command) {
	b.WriteString(`_symabs() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words= flags=
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD-2]}; fi
  case $COMP_CWORD:${COMP_WORDS[1]} in
`)
	fmt.Fprintf(b, "  1:*) words='%s' flags='--help --version' ;;\n", strings.Join(commandNames(), " "))
	for _, c := range commands {
		var long []string
		fmt.Fprintf(b, "  *:%s)\n    words='%s'\n    case $before in\n", c.name, strings.Join(arguments(c), " "))
		for _, f := range hints(c) {
			long = append(long, "--"+f.Name)
			if f.value {
				fmt.Fprintf(b, "    %s) words='%s' ;;\n", strings.Join(f.spellings(), "|"), strings.Join(f.words, " "))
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

func zsh(b *strings.Builder, commands []*command) {
	b.WriteString("#compdef symabs\n_symabs() {\n  if (( CURRENT == 2 )); then\n    local -a names=(\n")
	for _, c := range commands {
		fmt.Fprintf(b, "      %s\n", quote(c.name+":"+c.summary))
	}
	b.WriteString("    )\n    _describe command names\n    return\n  fi\n  shift words\n  (( CURRENT-- ))\n  case $words[1] in\n")
	for _, c := range commands {
		fmt.Fprintf(b, "  %s) _arguments \\\n", c.name)
		for _, f := range hints(c) {
			value := ""
			switch {
			case f.file:
				value = ":file:_files"
			case f.words != nil:
				value = ":value:(" + strings.Join(f.words, " ") + ")"
			case f.value:
				value = ":value: "
			}
			usage := strings.NewReplacer("[", `\[`, "]", `\]`).Replace(f.usage)
			for _, spelling := range f.spellings() {
				fmt.Fprintf(b, "    %s \\\n", quote("*"+spelling+"["+usage+"]"+value))
			}
		}
		if arguments(c) != nil {
			fmt.Fprintf(b, "    ':name:(%s)' ;;\n", strings.Join(arguments(c), " "))
		} else {
			b.WriteString("    '*:file:_files' ;;\n")
		}
	}
	b.WriteString("  esac\n}\nif [[ $funcstack[1] == _symabs ]]; then _symabs \"$@\"; else compdef _symabs symabs; fi\n")
}

func fish(b *strings.Builder, commands []*command) {
	for _, c := range commands {
		fmt.Fprintf(b, "complete -c symabs -n __fish_use_subcommand -f -a %s -d %s\n", c.name, quote(c.summary))
		within := fmt.Sprintf("complete -c symabs -n 'contains -- %s (commandline -opc)[2]'", c.name)
		if arguments(c) != nil {
			fmt.Fprintf(b, "%s -f -a '%s'\n", within, strings.Join(arguments(c), " "))
		}
		for _, f := range hints(c) {
			line := within + " -l " + f.Name
			if f.Shorthand != "" {
				line += " -s " + f.Shorthand
			}
			if f.file {
				line += " -r"
			} else if f.value {
				line += " -x -a '" + strings.Join(f.words, " ") + "'"
			}
			fmt.Fprintf(b, "%s -d %s\n", line, quote(f.usage))
		}
	}
}
