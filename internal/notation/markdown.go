package notation

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

// fence matches a line that opens or closes a block of code, perhaps in a
// quotation or a list. Its groups are the fence and the first word after it.
var fence = lazy.Regexp("^[ \t>]*(?:[-*+] +|\\d+[.)] +)?(```+|~~~+)[ \t]*[{.]*([\\w-]*)[^`]*$")

// ReadMarkdown reads the fenced blocks that are marked abnf, ebnf or bnf. The
// notation is that of the last two sorts.
func ReadMarkdown(source *diag.Source, notation Notation, d *diag.List) File {
	text, blocks := fencedBlocks(source.Content)
	if len(blocks["abnf"])+len(blocks["ebnf"]) == 0 {
		d.Errorf(source.Span(0, 0), diag.RuleSyntax, "this file has no grammar: none of its fenced blocks is marked abnf, ebnf or bnf, as in ```abnf")
		return File{}
	}
	file := readBlocks(source, text, blocks["ebnf"], notation, d)
	file.Rules = append(file.Rules, readBlocks(source, text, blocks["abnf"], ABNF, d).Rules...)
	slices.SortStableFunc(file.Rules, func(a, b Rule) int { return diag.Compare(a.Name.Pos, b.Name.Pos) })
	return file
}

// fencedBlocks returns the blocks of code by their language, with bnf under
// ebnf, and the text without the marks of the quotations that hold them.
func fencedBlocks(content string) (text string, blocks map[string][]block) {
	blocks = map[string][]block{}
	var unquoted strings.Builder
	var opening, language string // of the block that is open, if any
	var start int
	var quoted bool
	for line := range strings.Lines(content) {
		match := fence().FindStringSubmatch(line)
		switch {
		case opening == "" && match != nil:
			opening = match[1]
			language = strings.ToLower(match[2])
			if language == "bnf" {
				language = "ebnf"
			}
			start = unquoted.Len() + len(line)
			quoted = strings.HasPrefix(strings.TrimSpace(line), ">")
		case opening == "":
		case match != nil && match[2] == "" && strings.HasPrefix(match[1], opening):
			blocks[language] = append(blocks[language], block{start, unquoted.Len()})
			opening = ""
		case quoted:
			rest := strings.TrimLeft(line, " >")
			line = blanks(line[:len(line)-len(rest)]) + rest
		}
		unquoted.WriteString(line)
	}
	if opening != "" { // as in CommonMark, the end of the file closes a block
		blocks[language] = append(blocks[language], block{start, len(content)})
	}
	return unquoted.String(), blocks
}
