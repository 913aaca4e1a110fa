package reference

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
)

// Each of these matches a comment. Its text is the one group that takes part.
var (
	// A spec has YAML's comments, which productions share, and the braces of W-grammars.
	specComment = lazy.Regexp(`(?m)(?:^|[ \t])#+(.*)|^[ \t]*\{([^{}]*)\}|\A[ \t.;,]*\{([^{}]*)\}`)
	// Other files have those of ABNF, and those of the several kinds of EBNF and of yacc.
	abnfComment = lazy.Regexp(`;+(.*)`)
	ebnfComment = lazy.Regexp(`(?s:/\*(.*?)\*/|\(\*(.*?)\*\))|//(.*)`)
	// Markdown, or a file of any other name, may hold either. There a semicolon after a rule of EBNF only ends the rule.
	eitherComment = lazy.Regexp(`(?s:/\*(.*?)\*/|\(\*(.*?)\*\))|//(.*)|;+([^/(\n]*\pL.*)`)
)

// commentPattern returns the pattern for the comments of a file.
func commentPattern(file string, isSpec bool) *regexp.Regexp {
	switch form := spec.FormOf(file); {
	case form == spec.ABNFForm:
		return abnfComment()
	case form == spec.EBNFForm || form == spec.YaccForm:
		return ebnfComment()
	case form == spec.MarkdownForm || !isSpec:
		return eitherComment()
	}
	return specComment()
}

// readComments gives the places of one file their comments, which are in the gaps between them.
//
// A comment on lines of its own is about the place that follows it directly.
// Failing that, it is about the place before it, as long as it stands within the
// indented block of that. Any other is about something that the page leaves out, such as an example.
func readComments(places []place, isSpec bool) {
	content := places[0].Source().Content
	r := commentReader{content: content, fileName: filepath.Base(places[0].File()), pattern: commentPattern(places[0].File(), isSpec)}
	var previous *place
	end := 0 // of all places so far
	for i := range places {
		from, to := places[i].Offsets()
		if from > end {
			r.readGap(end, from, previous, &places[i])
		}
		if to > end {
			previous = &places[i]
			end = to
		}
	}
	r.readGap(end, len(content), previous, nil)
}

type commentReader struct {
	content, fileName string
	pattern           *regexp.Regexp
}

// A comment is one in a file.
type comment struct {
	from, to  int
	lines     []string
	isOwnLine bool // nothing stands before it on its line
}

// readGap reads the comments between two places, either of which may be nil.
func (r commentReader) readGap(from, to int, previous, next *place) {
	comments := r.find(from, to)
	// The comments are divided: comments[:trailing] are about the previous place,
	// comments[leading:] about the next one, and any between them about neither.

	// Go back from the next place for as long as only comments and signs come between.
	leading := len(comments)
	for at := to; next != nil && leading > 0; leading-- {
		c := comments[leading-1]
		if !c.isOwnLine || hasWords(r.content[c.to:at]) || previous != nil && r.indent(c.from) > r.indent(to) {
			break
		}
		at = c.from
	}
	// Go on from the previous place for as long as its block lasts.
	trailing := 0
	for at := from; previous != nil && trailing < leading; trailing++ {
		c := comments[trailing]
		start, _ := previous.Offsets()
		if r.leavesBlock(at, c, r.indent(start)) {
			break
		}
		at = c.to
	}
	if trailing > 0 {
		previous.addAfter(r.prose(comments[:trailing]))
	}
	if leading < len(comments) {
		// Find the comments that no blank line separates from the place.
		touching := len(comments)
		for at := to; touching > leading && !r.hasBlankLine(comments[touching-1].to, at); touching-- {
			at = comments[touching-1].from
		}
		next.addBefore(r.prose(comments[leading:touching]), r.prose(comments[touching:]))
	}
}

func (r commentReader) hasBlankLine(from, to int) bool {
	return strings.Count(r.content[from:to], "\n") > 1
}

// addBefore takes the comments before a place. Those before an entry's first passage are about the entry.
func (p *place) addBefore(apart, touching Prose) {
	switch {
	case p.passage == nil:
		*p.prose = slices.Concat(*p.prose, apart, touching)
	case p.passage == p.passage.entry.Passages[0]:
		p.passage.entry.Lead = append(p.passage.entry.Lead, apart...)
		p.passage.entry.Prose = append(p.passage.entry.Prose, touching...)
	default:
		p.passage.Prose = slices.Concat(p.passage.Prose, apart, touching)
	}
}

// addAfter takes the comments after a place.
func (p *place) addAfter(remarks Prose) {
	if p.passage == nil {
		*p.prose = append(*p.prose, remarks...)
	} else {
		p.passage.Remarks = append(p.passage.Remarks, remarks...)
	}
}

// find returns the comments between two offsets.
func (r commentReader) find(from, to int) (comments []comment) {
	gap := r.content[from:to]
	for _, groups := range r.pattern.FindAllStringSubmatchIndex(gap, -1) {
		text := ""
		for bounds := range slices.Chunk(groups[2:], 2) {
			if bounds[0] >= 0 {
				text = gap[bounds[0]:bounds[1]]
			}
		}
		c := comment{from: from + groups[0], to: from + groups[1], lines: strings.Split(text, "\n")}
		c.isOwnLine = strings.TrimSpace(r.content[r.lineStart(c.from):c.from]) == ""
		for i := 1; i < len(c.lines); i++ { // the later lines of a comment in brackets
			c.lines[i] = " " + strings.TrimLeft(c.lines[i], " \t*")
		}
		// A line for editors, or the name of the file, says nothing about the language.
		if !strings.Contains(text, "yaml-language-server:") && strings.TrimSpace(text) != r.fileName {
			comments = append(comments, c)
		}
	}
	return comments
}

func (r commentReader) lineStart(at int) int { return strings.LastIndexByte(r.content[:at], '\n') + 1 }

// indent returns that of the line which holds an offset.
func (r commentReader) indent(at int) int {
	line := r.content[r.lineStart(at):]
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

// leavesBlock reports whether a line that is no deeper than an indent starts between an offset and a comment's text.
func (r commentReader) leavesBlock(at int, c comment, indent int) bool {
	for _, line := range strings.Split(r.content[at:c.from], "\n")[1:] {
		text := strings.TrimLeft(line, " \t")
		if text != "" && len(line)-len(text) <= indent {
			return true
		}
	}
	return c.isOwnLine && r.indent(c.from) < indent
}

func hasWords(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// prose joins comments that stand on consecutive lines.
func (r commentReader) prose(comments []comment) Prose {
	var lines []string
	for i, c := range comments {
		if i > 0 && r.hasBlankLine(comments[i-1].to, c.from) {
			lines = append(lines, "")
		}
		lines = append(lines, c.lines...)
	}
	return paragraphs(lines)
}

// descriptionLines returns the lines of a description. Where YAML has joined lines, each that is left is a paragraph.
func descriptionLines(node *spec.Node) []string {
	text := node.Text.String()
	if node.Style != spec.Literal {
		text = strings.ReplaceAll(text, "\n", "\n\n")
	}
	return strings.Split(text, "\n")
}

// paragraphs joins lines into paragraphs. These end at a line that is blank or is only a
// rule of dashes or the like. Indented lines, and those with columns, keep their layout.
func paragraphs(lines []string) (prose Prose) {
	isOpen := false // the last paragraph may go on
	for _, line := range lines {
		line = strings.TrimRightFunc(strings.TrimPrefix(line, " "), unicode.IsSpace)
		if strings.Trim(line, " -=*#~_") == "" {
			isOpen = false
			continue
		}
		verbatim := strings.HasPrefix(line, "  ") || line[0] == '\t' || strings.Contains(line, "   ")
		startsItem := strings.HasPrefix(line, "- ") || strings.HasPrefix(line, "* ")
		switch last := len(prose) - 1; {
		case !isOpen || prose[last].Verbatim != verbatim || startsItem && !verbatim:
			prose = append(prose, Paragraph{line, verbatim})
		case verbatim:
			prose[last].Text += "\n" + line
		default:
			prose[last].Text += " " + line
		}
		isOpen = true
	}
	return prose
}
