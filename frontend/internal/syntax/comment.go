package syntax

import "strings"

// lastComment gives the comment that introduces a query, from the space and comments before it:
// the last /* */, or else the // lines with no empty line after them.
func lastComment(gap string) string {
	var lines []string
	for gap != "" {
		var text string
		switch {
		case strings.HasPrefix(gap, "/*"):
			text, gap, _ = strings.Cut(gap[2:], "*/")
			lines = []string{strings.ReplaceAll(text, `\/`, "/")} // as Uppaal escapes it
		case strings.HasPrefix(gap, "//"):
			text, gap, _ = strings.Cut(gap[2:], "\n")
			lines = append(lines, strings.TrimSpace(text))
			if gap = strings.TrimLeft(gap, " \t\r"); strings.HasPrefix(gap, "\n") {
				lines = nil
			}
		default:
			gap = gap[1:]
		}
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
