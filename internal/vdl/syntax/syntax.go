// Package syntax reads the definitions of VDL instructions: cases, whose
// actions are control trees or lines that return a value and change the state.
package syntax

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
)

// Pass is the target of the line that returns a value.
const Pass = "PASS"

// Control is the selector of the control tree.
const Control = "s-c"

// Definition is what an instruction does.
type Definition struct {
	Cases []Case
	Where []expr.Binding
	// Broken is set if a part could not be read, and was left out.
	Broken bool
	// LostWhere is set if that part may have defined local names.
	LostWhere bool
}

// Case is an action with its guard. It has either a tree or lines.
type Case struct {
	Pos   diag.Pos
	Head  string    // the guard as it was typed; empty if the definition is one action
	Guard expr.Expr // nil if it is always true
	Tree  *Tree
	Lines []Line
}

// Line returns a value or replaces a component.
type Line struct {
	Target string // Pass, or a selector
	Pos    diag.Pos
	Right
}

// Right is a tree or an expression.
type Right struct {
	Tree *Tree
	Expr expr.Expr
}

// Exprs lists the expression, or those of all the nodes of the tree.
func (r Right) Exprs() (list []expr.Expr) {
	if r.Expr != nil {
		list = append(list, r.Expr)
	}
	r.Tree.Walk(func(t *Tree) { list = append(list, t.Exprs()...) })
	return list
}

// Parser reads the texts of one spec.
type Parser struct {
	// IsInstruction decides whether a right side that starts with a name is a tree.
	IsInstruction func(name string) bool
	Diagnostics   *diag.List
}

type reader struct {
	*expr.Parser
	isInstruction func(string) bool
	depth         int
}

func (p Parser) reader(text diag.Text) *reader {
	return &reader{Parser: expr.NewParser(text, expr.VDL, p.Diagnostics), isInstruction: p.IsInstruction}
}

// Right reads the value of a component of the first state. It reports false after a mistake.
func (p Parser) Right(text diag.Text, target string) (Right, bool) {
	r := p.reader(text)
	right := r.right(target, r.Body)
	if !r.AtEnd() {
		r.Unexpected("the end of the text")
	}
	return right, !r.Failed()
}

// Definition reads a definition. After a mistake it goes on at the next case.
func (p Parser) Definition(text diag.Text) Definition {
	r := p.reader(text)
	var def Definition
	for !r.AtEnd() {
		start := r.Mark()
		if r.Peek().Is("where") {
			if def.Where = append(def.Where, r.Where()...); !r.AtEnd() && !r.Peek().Is("where") {
				r.Unexpected("the end of the definition, which 'where' closes,")
			}
		} else if last := len(def.Cases) - 1; last >= 0 && def.Cases[last].Tree != nil && r.nodeAhead() {
			r.Errorf(r.Peek().Pos, "';' (for a child) or ',' (for a sibling) is missing before this node")
			def.Cases = def.Cases[:last] // its return places may be filled by what follows
		} else if c := r.oneCase(def); !r.Failed() {
			def.Cases = append(def.Cases, c)
		}
		if r.Failed() {
			def.Broken = true
			r.skipToCase(start)
			def.LostWhere = def.LostWhere || strings.Contains(r.Since(start).String(), "where")
		}
	}
	return def
}

// skipToCase moves on to the first line that starts a case or a "where", at or after the mistake.
func (r *reader) skipToCase(start int) {
	mistake := r.Mark()
	r.Recover()
	if r.Reset(mistake); mistake == start || !r.Peek().StartsLine {
		r.Recover()
	}
	for !r.AtEnd() && !r.GuardAhead() && !r.Peek().Is("where") {
		r.Recover()
	}
}

// oneCase = [guard "->"] (tree | line {line})
func (r *reader) oneCase(before Definition) Case {
	first, guarded := r.Peek(), r.GuardAhead()
	c := Case{Pos: first.Pos}
	if len(before.Cases) > 0 {
		r.checkNextCase(before.Cases[len(before.Cases)-1], guarded)
	}
	if guarded {
		c.Guard = r.Simple()
		c.Pos, c.Head = c.Guard.Pos(), c.Guard.Source()
		if c.Head == "otherwise" {
			c.Guard = nil
		}
		r.Expect("->")
	}
	if !r.lineAhead(0) {
		c.Tree = r.tree()
		return c
	}
	for r.lineAhead(0) {
		c.Lines = append(c.Lines, r.line())
		if r.nextLineAhead() {
			r.Next()
		}
	}
	return c
}

// checkNextCase explains what is left over after an action, unless it is another case.
func (r *reader) checkNextCase(last Case, guarded bool) {
	next := r.Peek()
	switch {
	case guarded && !next.StartsLine:
		r.Errorf(next.Pos, "each case starts on a new line")
	case guarded && last.Head == "":
		r.Errorf(last.Pos, "this action has no guard, but cases follow it; start it with 'guard ->'")
	case guarded:
	case r.lineAhead(0):
		r.Errorf(next.Pos, "an action is either a tree or lines such as '%s: …', not both; give the lines an instruction of their own", next.Text)
	case next.StartsLine && r.isInstruction(next.Text):
		r.Errorf(next.Pos, "an action is either a tree or lines, not both; give the lines an instruction of their own")
	default:
		r.Unexpected("a case 'guard -> action' on a new line, or the end of the definition")
	}
}

func (r *reader) nodeAhead() bool {
	next := r.Peek()
	return !r.GuardAhead() && !r.lineAhead(0) && (next.StartsLine && r.isInstruction(next.Text) || r.labelAhead())
}

func (r *reader) lineAhead(n int) bool {
	target, sign := r.PeekAt(n), r.PeekAt(n+1)
	return target.Kind == expr.Word && (target.Text == Pass || strings.HasPrefix(target.Text, "s-")) &&
		(sign.Is(":") || sign.Is("←") || sign.Is(":="))
}

// nextLineAhead reports whether a comma or a semicolon leads to another line of an action.
func (r *reader) nextLineAhead() bool {
	return (r.Peek().Is(",") || r.Peek().Is(";")) && r.lineAhead(1)
}

func (r *reader) line() Line {
	target := r.Next()
	r.Next()
	if r.lineAhead(0) {
		r.Errorf(target.Pos, "%s is given no value; write null to remove it", target.Text)
	}
	return Line{Target: target.Text, Pos: target.Pos, Right: r.right(target.Text, r.lineExpr)}
}

// lineExpr reads an expression. A "where" that runs to the end of the text is
// left for the whole definition; any other belongs to the expression.
func (r *reader) lineExpr() expr.Expr {
	start := r.Mark()
	e := r.Simple()
	end := r.Mark()
	for r.Peek().Is("where") {
		r.Where()
	}
	if r.Failed() || r.Mark() == end {
		return e
	}
	if r.AtEnd() {
		r.Reset(end)
		return e
	}
	r.Reset(start)
	return r.Expr()
}

func (r *reader) right(target string, read func() expr.Expr) Right {
	first, start := r.Peek(), r.Mark()
	if first.Is("{") && target == Control {
		first = r.PeekAt(1)
	}
	// The built-in instruction error is also a function, and only the control would run it.
	isTree := first.Kind == expr.Word && r.isInstruction(first.Text) && !first.Is("null") && (!first.Is("error") || target == Control)
	if !isTree {
		if e := read(); !r.Peek().Is(";") || r.nextLineAhead() {
			return Right{Expr: e}
		}
		r.Reset(start) // "null;", or a tree whose root is misspelt
	}
	return Right{Tree: r.tree()}
}
