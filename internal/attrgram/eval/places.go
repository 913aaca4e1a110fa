package eval

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// places says where tokens and phrases stand. Its tables are made in one sweep
// when first needed, for finding each answer by itself would take quadratic time.
type places struct {
	tree   *parser.Tree
	tokens []point
	ends   []int32 // by node: the token after it
}

// point counts from the start of the program, wherever that stands in a file.
type point struct{ line, column int32 }

// after returns the point that is reached by reading a text from p.
func (p point) after(text string) point {
	if lastBreak := strings.LastIndexByte(text, '\n'); lastBreak >= 0 {
		p.line += int32(strings.Count(text, "\n"))
		p.column = 1
		text = text[lastBreak+1:]
	}
	p.column += int32(utf8.RuneCountInString(text))
	return p
}

// of returns the point at which a token starts.
func (p *places) of(token int32) point {
	if p.tokens == nil {
		p.tokens = make([]point, len(p.tree.Tokens))
		at := point{1, 1}
		offset := int32(0)
		for i, t := range p.tree.Tokens {
			at = at.after(p.tree.Text.String()[offset:t.From])
			offset = t.From
			p.tokens[i] = at
		}
	}
	return p.tokens[token]
}

// extent returns the first token of a child, and the one after its last. A child
// is a node or, if it is negative, the complement of a token's index.
func (p *places) extent(child int32) (from, to int32) {
	if child < 0 {
		return ^child, ^child + 1
	}
	// A node ends where its last child does. Children are numbered before their
	// parents, so the recursive call finds its answer in the table.
	for node := int32(len(p.ends)); node <= child; node++ {
		end := p.tree.Nodes[node].Token
		if children := p.tree.Children(node); len(children) > 0 {
			_, end = p.extent(children[len(children)-1])
		}
		p.ends = append(p.ends, end)
	}
	return p.tree.Nodes[child].Token, p.ends[child]
}

// phrase returns the text of a node as a position. An empty phrase stands at the next token.
func (p *places) phrase(node int32) diag.Pos {
	from, to := p.extent(node)
	start := int(p.tree.Tokens[from].From)
	if from == to {
		return p.tree.Text.At(start, start)
	}
	return p.tree.Text.At(start, int(p.tree.Tokens[to-1].To))
}

// span gives a child by where its first and last tokens start.
func (p *places) span(child int32) string {
	from, to := p.extent(child)
	first := p.of(from)
	if to <= from+1 {
		return fmt.Sprintf("%d:%d", first.line, first.column)
	}
	last := p.of(to - 1)
	return fmt.Sprintf("%d:%d-%d:%d", first.line, first.column, last.line, last.column)
}

// intrinsic returns an attribute that a token has of itself.
func (r *run) intrinsic(token int32, a *model.Attribute) value.Value {
	switch a.Name {
	case model.Line:
		return value.Int(int64(r.places.of(token).line))
	case model.Column:
		return value.Int(int64(r.places.of(token).column))
	}
	return value.Str(r.tree.TokenText(token))
}
