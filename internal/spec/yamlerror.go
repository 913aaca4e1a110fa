package spec

import (
	"fmt"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/limit"
)

// maxSearched is the size up to which the line of a syntax error is searched
// for, at the cost of some twenty more parses.
const maxSearched = 512 << 10

// crampedKey matches a last line such as "start:S", and captures the colon.
var crampedKey = lazy.Regexp(`(?:^|\n) *[\pL][-\pL\pN ]*(:)[^\s=:][^:\n]*\n\s*$`)

// explainYAMLError turns an error of the YAML library, which has no column and
// often the wrong line, into a located message with the cause and the cure.
func explainYAMLError(text diag.Text, err error, d *diag.List) {
	s := text.String()
	if at := strings.IndexFunc(s, isControl); at >= 0 {
		r, size := utf8.DecodeRuneInString(s[at:])
		d.Errorf(text.At(at, at+size), diag.YAMLSyntax, `YAML does not allow the control character U+%04X; remove it, or write "\u%04X" in double quotes`, r, r)
		return
	}
	start, err := faultyLine(s, err)
	_, problem := splitError(err)
	if strings.Contains(problem, "exceeded max depth") {
		d.Errorf(text.At(start, start), diag.Limit, "%v", limit.Reached("YAML nesting", maxYAMLDepth, "levels"))
		return
	}
	line := strings.TrimRight(s[start:nextLine(s, start)], "\n")
	if m := crampedKey().FindStringSubmatchIndex(s[:start]); m != nil && strings.Contains(problem, "mapping values are not allowed") {
		d.Errorf(text.At(m[2], m[3]), diag.YAMLSyntax, "YAML needs a space after the ':' of a key; without one, it reads this line and the next as one text")
		return
	}
	column, message := explainLine(line, problem)
	d.Errorf(text.At(start+column, start+min(column+1, len(line))), diag.YAMLSyntax, "%s", message)
}

// isControl reports whether YAML forbids a character everywhere.
func isControl(r rune) bool {
	return (r < ' ' || r >= 0x7f && r < 0xa0 || r == 0xfffe || r == 0xffff) && !isBlank(r)
}

// splitError takes apart "yaml: line 3: problem". The line is 0 if the error has none.
func splitError(err error) (line int, problem string) {
	problem = strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(problem, "line "); ok {
		number, after, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(number)
		problem = after
	}
	return line, problem
}

// faultyLine returns the offset of the line that causes an error, and the error
// to explain there. It bisects for the shortest run of lines from the top that
// fails just as the whole text does. If the lines before the last of those end
// inside quotes, the open quote is the cause, and is looked for in the same way.
func faultyLine(s string, err error) (int, error) {
	starts := []int{0} // of each line, and then the end of the text
	for at := 0; at < len(s); {
		at = nextLine(s, at)
		starts = append(starts, at)
	}
	if len(s) > maxSearched {
		line, _ := splitError(err)
		return starts[min(max(line-1, 0), len(starts)-1)], err
	}
	lastLine := len(starts) - 2
	faulty := sort.Search(lastLine, func(line int) bool {
		_, prefixErr := decodeDocuments(s[:starts[line+1]])
		return prefixErr != nil && prefixErr.Error() == err.Error()
	})
	above := s[:starts[faulty]]
	if _, aboveErr := decodeDocuments(above); aboveErr != nil && strings.Contains(aboveErr.Error(), "unexpected end of stream") {
		return faultyLine(above, aboveErr)
	}
	return starts[faulty], err
}

// explainLine finds the character of a faulty line that YAML reads differently than
// it looks. problem is the library's own message.
func explainLine(line, problem string) (column int, message string) {
	indent := len(line) - len(strings.TrimLeft(line, " \t"))
	if tab := strings.IndexByte(line[:indent], '\t'); tab >= 0 {
		return tab, "YAML does not allow a tab in indentation; indent with spaces"
	}
	if strings.HasPrefix(line[indent:], "```") {
		return indent, "this is the fence of a Markdown code block, and no part of the YAML; remove it"
	}
	if strings.Contains(problem, "escape") || strings.Contains(problem, "hexdecimal") { // so the library spells it
		return max(strings.IndexByte(line, '\\'), indent), `in double quotes YAML takes '\' for the start of an escape; use single quotes, or put the text under | on a line of its own`
	}

	// Look at how the value starts, and then at how the key does, past any "- ".
	key := indent
	for strings.HasPrefix(line[key:], "- ") {
		key = len(line) - len(strings.TrimLeft(line[key+1:], " "))
	}
	value, hasKey := valueStart(line, key)
	if column, message, ok := explainFirstCharacter(line, value, problem); ok {
		return column, message
	}
	if column, message, ok := explainFirstCharacter(line, key, problem); hasKey && ok {
		return column, message
	}

	// No character is to blame, so put the library's message into plain words.
	colon := strings.Index(line[value:]+" ", ": ")
	switch {
	case strings.Contains(problem, "mapping values are not allowed") && colon >= 0:
		return value + colon, "YAML takes ': ' in plain text for the start of a mapping; " + cure
	case strings.Contains(problem, "mapping values are not allowed"):
		return max(strings.Index(line+" ", ": "), indent), "YAML reads this line as more of the plain text above, in which ': ' cannot stand; if it is a key, indent it like its siblings and end the line above in ':'; if not, " + cure
	case strings.Contains(problem, "could not find expected ':'"):
		return indent, "YAML expects 'key: value' here; add the ': ', or, if the line continues the text above, indent it further and put that text under |"
	case strings.Contains(problem, "did not find expected key"), strings.Contains(problem, "'-' indicator"):
		return indent, "this line does not line up with the YAML above it; indent it like its siblings, and the lines under a | at least as far as the first"
	}
	return indent, fmt.Sprintf("this is not valid YAML (%s); if it is meant as text, %s", problem, cure)
}

// valueStart returns the offset of what follows "key: ", or of the key if there is no such thing.
func valueStart(line string, key int) (at int, hasKey bool) {
	from := key
	if end := closingQuote(line, key); end >= 0 {
		from = end
	}
	colon := strings.Index(line[from:]+" ", ": ")
	if colon < 0 {
		return key, false
	}
	return len(line) - len(strings.TrimLeft(line[from+colon+1:], " \t")), true
}

// closingQuote returns the offset past the quoted text that starts at an offset, or -1.
func closingQuote(line string, at int) int {
	if at >= len(line) || line[at] != '"' && line[at] != '\'' {
		return -1
	}
	for i := at + 1; i < len(line); {
		width, _ := measureWritten(line[i:], line[at])
		if line[i] == line[at] && width == 1 {
			return i + 1
		}
		i += width
	}
	return -1
}

// explainFirstCharacter explains a key or value whose first character means something to YAML.
func explainFirstCharacter(line string, at int, problem string) (column int, message string, ok bool) {
	text := line[at:]
	if text == "" {
		return 0, "", false
	}
	// These problems come from indentation, so a well-formed [ ] or & is not their cause.
	misplaced := strings.Contains(problem, "did not find expected key") || strings.Contains(problem, "mapping values")
	var meaning string
	switch first := text[0]; {
	case first == '"' || first == '\'':
		end := closingQuote(line, at)
		if end < 0 {
			return at, "YAML takes a leading quote for the start of quoted text, and this one is never closed; close it, or put the text under | on a line of its own", true
		}
		if rest := strings.TrimSpace(line[end:]); rest == "" || rest[0] == '#' || line[end] == ':' {
			return 0, "", false // a whole quoted value or key
		}
		return at, "YAML takes a leading quote for quoted text, after which nothing may follow; put the whole text under | on a line of its own, or in the other kind of quotes", true
	case first == '[' || first == '{':
		if misplaced && strings.ContainsAny(text[len(text)-1:], "]}") && strings.Count(text, text[:1]) == 1 {
			return 0, "", false
		}
		return at, fmt.Sprintf("YAML takes a leading '%c' for a list or mapping, and this one is not well formed (%s); close it and quote the items that hold any of , : [ ] { } ? *, or, if it is all text, %s", first, problem, cure), true
	case first == '*':
		meaning = "an alias"
	case first == '&' && !misplaced:
		meaning = "an anchor"
	case first == '!' && !strings.HasPrefix(text, "!expr "):
		meaning = "a tag"
	case (first == '|' || first == '>') && strings.TrimRight(text[1:], "+-0123456789 ") != "":
		meaning = "the header of a block, whose text starts on the next line"
	case strings.IndexByte("%@`,]}", first) >= 0, strings.IndexByte("-?:", first) >= 0 && (text[1:] == "" || text[1] == ' '):
		meaning = "part of its own syntax"
	default:
		return 0, "", false
	}
	return at, fmt.Sprintf("YAML takes a leading '%c' for %s; %s", text[0], meaning, cure), true
}
