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

// phrase returns the text of a child as a position.
func (p *places) phrase(child int32) diag.Pos { return p.tree.Text.At(p.offsets(p.extent(child))) }

// text returns a child as the program has it, from its first token to its last.
func (p *places) text(child int32) string {
	start, end := p.offsets(p.extent(child))
	return p.tree.Text.String()[start:end]
}

// offsets returns where some tokens stand in the text. An empty phrase stands at the next token.
func (p *places) offsets(from, to int32) (start, end int) {
	start = int(p.tree.Tokens[from].From)
	if from == to {
		return start, start
	}
	return start, int(p.tree.Tokens[to-1].To)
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

// intrinsic returns an attribute that a token or a phrase has of itself.
func (r *run) intrinsic(child int32, a *model.Attribute) value.Value {
	switch a.Name {
	case model.Text:
		return value.Str(r.places.text(child))
	case model.Phrase:
		return value.Int(int64(child))
	}
	first := ^child
	if child >= 0 {
		first = r.tree.Nodes[child].Token
	}
	start := r.places.of(first)
	switch a.Name {
	case model.Line:
		return value.Int(int64(start.line))
	case model.Column:
		return value.Int(int64(start.column))
	}
	var place value.Builder
	place.Put(value.Str(model.Line), value.Int(int64(start.line)))
	place.Put(value.Str(model.Column), value.Int(int64(start.column)))
	return place.Object()
}

// cover returns the position of a value of [model.Phrase]: a child, or a list of
// such values under a repetition. It fails if there is no child in it.
func (p *places) cover(phrase value.Value) (pos diag.Pos, ok bool) {
	var from, to int32
	var visit func(value.Value)
	visit = func(v value.Value) {
		if child, isChild := v.AsInt(); isChild {
			first, end := p.extent(int32(child))
			if !ok {
				from = first
			}
			to = end
			ok = true
		} else if v.Kind() == value.ListKind {
			for item := range v.Items() {
				visit(item)
			}
		}
	}
	visit(phrase)
	return p.tree.Text.At(p.offsets(from, to)), ok
}
