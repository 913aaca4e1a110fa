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

// reader reads one text by recursive descent, on the tokens of the expression parser.
type reader struct {
	*expr.Parser
	isInstruction func(string) bool
	depth         int // of the open lists of siblings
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

// Definition reads a definition: {case} {where}. After a mistake it goes on at the next case.
func (p Parser) Definition(text diag.Text) Definition {
	r := p.reader(text)
	var def Definition
	for !r.AtEnd() {
		start := r.Mark()
		r.readPart(&def)
		if r.Failed() {
			def.Broken = true
			r.skipToCase(start)
			if strings.Contains(r.Since(start).String(), "where") {
				def.LostWhere = true
			}
		}
	}
	return def
}

// readPart adds the next case or "where" to a definition.
func (r *reader) readPart(def *Definition) {
	last := len(def.Cases) - 1
	switch {
	case r.Peek().Is("where"):
		def.Where = append(def.Where, r.Where()...)
		if !r.AtEnd() && !r.Peek().Is("where") {
			r.Unexpected("the end of the definition, which 'where' closes,")
		}
	case last >= 0 && def.Cases[last].Tree != nil && r.nodeAhead():
		r.Errorf(r.Peek().Pos, "';' (for a child) or ',' (for a sibling) is missing before this node")
		// Drop the tree that was cut short: its return places may be filled by what follows.
		def.Cases = def.Cases[:last]
	default:
		c := r.readCase(def.Cases)
		if !r.Failed() {
			def.Cases = append(def.Cases, c)
		}
	}
}

// skipToCase is panic-mode recovery. It moves on to the first line that starts a
// case or a "where", at or after the mistake. The part that failed began at start.
func (r *reader) skipToCase(start int) {
	// Recover ends the failure, but also moves to the next line, so go back.
	mistake := r.Mark()
	r.Recover()
	r.Reset(mistake)
	// The offending token may itself start the next case, unless that is the one that just failed.
	if mistake == start || !r.Peek().StartsLine {
		r.Recover()
	}
	for !r.AtEnd() && !r.GuardAhead() && !r.Peek().Is("where") {
		r.Recover()
	}
}

// readCase reads [guard "->"] (tree | line {line}), after the given cases.
func (r *reader) readCase(before []Case) Case {
	c := Case{Pos: r.Peek().Pos}
	guarded := r.GuardAhead()
	if len(before) > 0 {
		r.checkNextCase(before[len(before)-1], guarded)
	}
	if guarded {
		guard := r.Simple()
		c.Pos = guard.Pos()
		c.Head = guard.Source()
		if c.Head != "otherwise" {
			c.Guard = guard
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
		// It is another case.
	case r.lineAhead(0):
		r.refuseLineAfterTree()
	case next.StartsLine && r.isInstruction(next.Text):
		r.Errorf(next.Pos, "an action is either a tree or lines, not both; give the lines an instruction of their own")
	default:
		r.Unexpected("a case 'guard -> action' on a new line, or the end of the definition")
	}
}

func (r *reader) refuseLineAfterTree() {
	target := r.Peek()
	r.Errorf(target.Pos, "an action is either a tree or lines such as '%s: …', not both; give the lines an instruction of their own", target.Text)
}

// nodeAhead reports whether what comes next looks like a node of a tree.
func (r *reader) nodeAhead() bool {
	if r.GuardAhead() || r.lineAhead(0) {
		return false
	}
	next := r.Peek()
	return next.StartsLine && r.isInstruction(next.Text) || r.labelAhead()
}

// lineAhead reports whether a line such as "PASS:" or "s-x:" starts n tokens after the next.
func (r *reader) lineAhead(n int) bool {
	target, sign := r.PeekAt(n), r.PeekAt(n+1)
	isTarget := target.Kind == expr.Word && (target.Text == Pass || strings.HasPrefix(target.Text, "s-"))
	return isTarget && (sign.Is(":") || sign.Is("←") || sign.Is(":="))
}

// nextLineAhead reports whether a comma or a semicolon leads to another line of an action.
func (r *reader) nextLineAhead() bool {
	return (r.Peek().Is(",") || r.Peek().Is(";")) && r.lineAhead(1)
}

// line = ("PASS" | selector) (":" | "←" | ":=") right
func (r *reader) line() Line {
	target := r.Next()
	r.Next() // the sign, which lineAhead has seen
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
	if !r.Peek().Is("where") {
		return e
	}
	// Read ahead to see how far it runs, and then backtrack.
	for r.Peek().Is("where") {
		r.Where()
	}
	switch {
	case r.Failed():
		return e
	case r.AtEnd():
		r.Reset(end)
		return e
	}
	r.Reset(start)
	return r.Expr()
}

// right reads the right side for a target: a tree, or else an expression, by readExpr.
func (r *reader) right(target string, readExpr func() expr.Expr) Right {
	if r.treeAhead(target) {
		return Right{Tree: r.tree()}
	}
	start := r.Mark()
	e := readExpr()
	if !r.Peek().Is(";") || r.nextLineAhead() {
		return Right{Expr: e}
	}
	// Children follow, so this is "null; …", or a tree whose root is misspelt.
	r.Reset(start)
	return Right{Tree: r.tree()}
}

// treeAhead reports whether the right side for a target starts with the name of an instruction.
func (r *reader) treeAhead(target string) bool {
	first := r.Peek()
	if first.Is("{") && target == Control {
		first = r.PeekAt(1)
	}
	switch {
	case first.Is("null"):
		return false // on its own, it is the value
	case first.Is("error") && target != Control:
		return false // it is also a function, and only the control would run the instruction
	}
	return first.Kind == expr.Word && r.isInstruction(first.Text)
}
