package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/langspec/langspec/internal/diag"
)

// colour is the parameter of an ANSI escape sequence.
type colour string

const (
	bold   colour = "1"
	faint  colour = "2"
	red    colour = "1;31"
	green  colour = "1;32"
	yellow colour = "1;33"
	cyan   colour = "1;36"
)

func (p *printer) paint(c colour, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

func colourOf(d diag.Diagnostic) colour {
	switch {
	case d.Expected || d.Severity == diag.Note:
		return cyan
	case d.Severity == diag.Warning:
		return yellow
	}
	return red
}

func (p *printer) diagnostics(found diag.List) {
	for _, d := range p.shown(found) {
		p.diagnostic(d)
	}
}

// plainText is the text form of diagnostics, to be set into another format.
func plainText(found diag.List, level diag.Severity) string {
	var text strings.Builder
	_ = Write(&text, Style{Level: level}, Diagnostics(found)) // a builder cannot fail
	return text.String()
}

// diagnostic writes a finding as compilers do: its place and message, the source
// line, and then any diff and remarks.
func (p *printer) diagnostic(d diag.Diagnostic) {
	if d.Pos.File() != "" {
		p.WriteString(p.paint(bold, printable(d.Pos.String())+":") + " ")
	}
	p.printf("%s %s %s\n", p.paint(colourOf(d), string(d.Severity)+":"), printable(d.Message), p.paint(faint, "["+string(d.Code)+"]"))
	p.excerpt(d.Pos, colourOf(d))
	for line := range strings.Lines(shortDiff(d.Diff)) {
		line = printable(strings.TrimSuffix(line, "\n"))
		switch {
		case strings.HasPrefix(line, "-"):
			line = p.paint(red, line)
		case strings.HasPrefix(line, "+"):
			line = p.paint(green, line)
		}
		p.println(line)
	}
	for _, line := range remarks(d) {
		p.println("  " + printable(line))
	}
}

// remarks returns the lines that follow a diagnostic's message and source.
func remarks(d diag.Diagnostic) []string {
	var lines []string
	if d.Suggestion != "" {
		lines = append(lines, fmt.Sprintf("did you mean %q?", d.Suggestion))
	}
	for _, detail := range d.Details {
		if detail.Pos.File() != "" {
			detail.Text = detail.Pos.String() + ": " + detail.Text
		}
		lines = append(lines, strings.Split(detail.Text, "\n")...)
	}
	if d.Witness != nil {
		lines = append(lines, "witness: "+showProgram(*d.Witness))
	}
	if d.Expected {
		lines = append(lines, "the spec expects this")
	}
	return lines
}

// fullMessage is all that a diagnostic says, for the formats that have one field for it.
func fullMessage(d diag.Diagnostic) string {
	lines := []string{d.Message}
	if d.Diff != "" {
		lines = append(lines, strings.TrimSuffix(shortDiff(d.Diff), "\n"))
	}
	return strings.Join(append(lines, remarks(d)...), "\n")
}

// showProgram puts a program on one line, in quotes if it would not be seen whole without them.
func showProgram(text string) string {
	if text == "" || text != strings.TrimSpace(text) || strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

// longestDiff is the number of lines past which a diff is no longer read.
const longestDiff = 200

// shortDiff keeps the first lines of a diff, and says how many more it has.
func shortDiff(diff string) string {
	lines := strings.SplitAfterN(diff, "\n", longestDiff+1)
	if len(lines) <= longestDiff || lines[longestDiff] == "" {
		return diff
	}
	return strings.Join(lines[:longestDiff], "") + "(" + diag.Count(strings.Count(lines[longestDiff], "\n"), "more line") + ")\n"
}

// excerpt shows the source line with the word marked. Of a long line it shows the part around the word.
func (p *printer) excerpt(pos diag.Pos, c colour) {
	const context = 100 // bytes before the word, and characters of it and after it
	before, word, after := diag.Excerpt(pos)
	after = strings.TrimSuffix(after, "\r") // of a line end that the spec keeps
	if before+word+after == "" {
		return
	}
	if len(before) > context {
		before = "…" + strings.ToValidUTF8(before[len(before)-context:], "")
	}
	if shown := diag.Truncate(word, context); shown != word {
		word = shown
		after = ""
	}
	after = diag.Truncate(after, context)
	visible := func(s string) string { return printable(strings.ReplaceAll(s, "\t", "    ")) }
	before, word, after = visible(before), visible(word), visible(after)
	number := strconv.Itoa(pos.Line())
	p.printf("  %s %s\n", p.paint(faint, number+" |"), strings.TrimRight(before+word+after, " "))
	margin := strings.Repeat(" ", len(number)) + " |"
	carets := strings.Repeat("^", max(columns(word), 1))
	p.printf("  %s %s%s\n", p.paint(faint, margin), strings.Repeat(" ", columns(before)), p.paint(c, carets))
}

// printable keeps text from a spec or program from acting on the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || !unicode.IsControl(r):
			return r
		case r < ' ':
			return '␀' + r // Unicode has a picture of each, in the same order
		}
		return unicode.ReplacementChar
	}, text)
}

// columns returns the width of text on a terminal.
func columns(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r >= 0x300 && unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf): // combining and invisible characters
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
