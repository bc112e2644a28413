package syntax

// abridge leaves out the finished declarations, statements and edges that follow the first of
// their list. The parser is in the same state without them, and gets there sooner.
func abridge(tokens Tokens) (short Tokens) {
	type list struct {
		inBraces  bool
		kept      int    // the length of short after its first member
		separator string // after each member; empty before the first
	}
	open := []list{{}}
	for i, t := range tokens {
		short = append(short, t)
		separator := ""
		switch t.Value {
		case "{", "(":
			open = append(open, list{inBraces: t.Value == "{"})
		case "}", ")":
			open = open[:max(len(open)-1, 1)]
			if t.Value == "}" && i+1 < len(tokens) && tokens[i+1].Type == typeToken {
				separator = ";" // a function or a block ends
			}
		case "state", "init", "trans":
			open[len(open)-1].separator = ""
		case ";":
			separator = ";"
		case ",":
			if i > 0 && tokens[i-1].Value == "}" {
				separator = ","
			}
		}
		switch l := &open[len(open)-1]; {
		case separator == "" || !l.inBraces:
		case separator == l.separator:
			short = short[:l.kept]
		default:
			l.kept, l.separator = len(short), separator
		}
	}
	return short
}
