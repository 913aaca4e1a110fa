package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// Formula is an expression over the occurrences of a production. That of a
// generated rule has neither text nor expression, and Op says what it makes of its reads.
type Formula struct {
	Text  diag.Text
	Expr  expr.Expr
	Reads []Read // in the order of evaluation
	Op    Op
}

// Op is the operation of a generated rule.
type Op uint8

// The operations.
const (
	Copy   Op = iota // the value of its one read
	Null             // null, for an alternative of an option or a group that lacks the occurrence
	Absent           // null too, for a production that lacks it; nothing is to be concluded from that
	List             // a list with an item for each read, or with all the items of one that is Spliced
	Concat           // the lists that it reads, joined
	Union            // the sets that it reads, joined
	Sum              // the numbers that it reads, added
)

// Read is one mention of an occurrence in a formula.
type Read struct {
	Occurrence
	At          expr.Expr // the part of the expression that mentions it; nil in a generated rule
	Conditional bool      // it stands in a branch that may not be taken
	Spliced     bool      // see List
	// Others is set only in a written production, where one name may stand in several alternatives of a group.
	Others []Occurrence
}

// ByExpr maps each part of the expression that mentions an occurrence to its read.
func (f *Formula) ByExpr() map[expr.Expr]Read {
	reads := make(map[expr.Expr]Read, len(f.Reads))
	for _, read := range f.Reads {
		reads[read.At] = read
	}
	return reads
}

// Spell returns the formula as it was typed, without its comments. Each read is
// replaced by what spell returns for it, and each line break by lineBreak.
func (f *Formula) Spell(lineBreak string, spell func(Read) string) string {
	if f.Expr == nil {
		return f.spellGenerated(spell)
	}
	// The tokens are copied from left to right, so the reads are needed in that order.
	reads := slices.SortedFunc(slices.Values(f.Reads), func(a, b Read) int { return diag.Compare(a.At.Pos(), b.At.Pos()) })
	var out strings.Builder
	text := f.Text.String()
	copied := 0 // the end of the last token
	tokens := expr.NewParser(f.Text, expr.Attributes, new(diag.List))
	for !tokens.AtEnd() {
		mark := tokens.Mark()
		token := tokens.Next()
		if token.StartsLine && copied > 0 {
			out.WriteString(lineBreak) // this also drops a comment at the end of the line before
		} else {
			out.WriteString(text[copied:token.From])
		}
		if len(reads) > 0 && diag.Compare(token.Pos, reads[0].At.Pos()) == 0 {
			// A read such as L1.value is several tokens. Skip to its last.
			for tokens.Since(mark).Pos() != reads[0].At.Pos() && !tokens.AtEnd() {
				token = tokens.Next()
			}
			out.WriteString(spell(reads[0]))
			reads = reads[1:]
		} else {
			out.WriteString(text[token.From:token.To])
		}
		copied = token.To
	}
	return out.String()
}

// spellGenerated writes the expression that a generated formula stands for.
func (f *Formula) spellGenerated(spell func(Read) string) string {
	operands := make([]string, len(f.Reads))
	for i, read := range f.Reads {
		operands[i] = spell(read)
		if f.Op == List && !read.Spliced {
			operands[i] = "[" + operands[i] + "]"
		}
	}
	switch f.Op {
	case List, Concat:
		return cmp.Or(strings.Join(operands, " ++ "), "[]")
	case Union:
		return cmp.Or(strings.Join(operands, " ∪ "), "{}")
	case Sum:
		return cmp.Or(strings.Join(operands, " + "), "0")
	case Copy:
		return operands[0]
	}
	return "null"
}

// Spelling writes the rules and conditions of a production.
type Spelling struct {
	Name      func(Occurrence) string
	LineBreak string
}

// OneLine spells as the spec does, each rule on one line.
func (p *Production) OneLine() Spelling { return Spelling{p.Name, " "} }

func (s Spelling) formula(f *Formula) string {
	return f.Spell(s.LineBreak, func(r Read) string { return s.Name(r.Occurrence) })
}

// Rule returns "A.x = expression", or "let x = expression".
func (s Spelling) Rule(r *Rule) string {
	text := s.Name(r.Target) + " = " + s.formula(&r.Formula)
	if r.Target.Attribute.Kind == Local {
		return "let " + text
	}
	return text
}

// Condition returns "condition test at place else message".
func (s Spelling) Condition(c *Condition) string {
	text := "condition " + s.formula(&c.Test)
	if c.At != nil {
		text += " at " + s.formula(c.At)
	}
	if c.Message != nil {
		text += " else " + s.formula(c.Message)
	}
	return text
}

// Domain is the values that an attribute may have.
type Domain struct {
	Name      string // as a message gives it
	Type      expr.Type
	Constants value.Value // a set; null if any value of the type will do
	Node      *spec.Node
}

// Has reports whether a value is in the domain.
func (d *Domain) Has(v value.Value) bool {
	return expr.TypeOf(v)&d.Type != 0 && (d.Constants.IsNull() || d.Constants.Has(v))
}
