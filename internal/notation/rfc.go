package notation

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

var (
	// rfcHeading matches the line of the first page that gives a document its number or calls it a draft.
	rfcHeading = lazy.Regexp(`(?mi)^(?:Request for Comments: *\d|Internet[- ]Draft\b)`)
	// rfcRule matches a line up to the = of its rule. With no blank on either side, as in q=1, it is an example.
	rfcRule = anchored(`[ \t]*[A-Za-z][\w-]*(?:[ \t]+=|=/?\s)`)
)

// isWholeRFC reports whether a text starts as an RFC or an Internet-Draft does.
func isWholeRFC(text string) bool {
	const headingBytes = 1000
	return rfcHeading().MatchString(text[:min(len(text), headingBytes)])
}

// rulesInRFC returns a block for each rule of an RFC. What is laid out as a rule and is
// no ABNF is most often a formula or an example, so it is left out with a warning.
func rulesInRFC(source *diag.Source, text string, d *diag.List) (rules []block) {
	for _, b := range laidOutAsRules(text) {
		var problems diag.List
		readBlocks(source, text, []block{b}, ABNF, &problems)
		if !problems.HasErrors() {
			rules = append(rules, b)
			continue
		}
		for _, problem := range problems {
			if problem.Severity == diag.Error {
				d.Warnf(problem.Pos, diag.SuspectNotation, "this looks like a rule, but is left out as a part of the RFC's text: %s", problem.Message)
				break
			}
		}
	}
	return rules
}

// laidOutAsRules finds rules by their layout. One starts with "name =", at the start of a
// paragraph, after a colon or after a rule. It goes on over the lines that start with / or are
// indented further. After an empty line they must be indented as far as its =, since a note is indented too.
func laidOutAsRules(text string) (blocks []block) {
	const pageBreak = 3 // so many empty lines, or more, end a page and not a paragraph
	var (
		at         int  // the offset of the line
		inRule     bool // the last block may go on
		inProse    bool // the line before is a part of a paragraph of text
		gap        int  // the empty lines just before
		nameColumn int  // of the last rule
		signColumn int
	)
	for line := range strings.Lines(text) {
		content := strings.TrimLeft(line, " \t\f")
		indent := len(line) - len(content)
		isEmpty := strings.TrimSpace(content) == ""
		startsParagraph := 0 < gap && gap < pageBreak
		switch {
		case isEmpty:
			inProse = false
		case content[0] == ';':
			// A comment neither ends a rule nor starts a paragraph.
		case rfcRule().MatchString(line) && (!inProse || strings.Contains(line, "=/ ")):
			blocks = append(blocks, block{at, at + len(line)})
			inRule = true
			nameColumn = indent
			signColumn = strings.IndexByte(line, '=')
		case inRule && (content[0] == '/' || indent >= signColumn || indent > nameColumn && !startsParagraph):
			blocks[len(blocks)-1].to = at + len(line)
		default:
			inRule = false
			inProse = !strings.HasSuffix(strings.TrimSpace(content), ":")
		}
		if isEmpty {
			gap++
		} else {
			gap = 0
		}
		at += len(line)
	}
	return blocks
}
