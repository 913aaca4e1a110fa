// Package expr is the expression language of attribute rules, VDL machines and
// the "functions" key.
//
// A [Parser] turns text into an [Expr]; a formalism drives the same parser
// through its own notation. A [Scope] resolves names, asking the formalism's
// [Host] about those that it does not know, and compiles to a [Code]: a tree of
// closures, with local names in numbered slots. A [Machine] runs codes, counts
// their work, and carries a [Fault] out of them.
//
// The compiler takes some short cuts: it folds closed expressions (fold.go), picks
// a case by a table (choice.go), and reads parameters in place (operand.go). With
// probes it takes none, and a test holds the two ways against each other.
package expr

import (
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Expr is a node of an expression.
type Expr interface {
	// Pos covers the whole expression.
	Pos() diag.Pos
	// Source is the expression as it was typed, on one line.
	Source() string
	node() *span
}

// span is what every node has.
type span struct {
	text   diag.Text
	height int // the levels of operators below it
}

func (s *span) Pos() diag.Pos { return s.text.Pos() }
func (s *span) node() *span   { return s }

// Source joins the tokens again, so that comments and line breaks are left out.
func (s *span) Source() string {
	var source strings.Builder
	text := s.text.String()
	end := 0
	for _, token := range scan(s.text, VDL, nil) {
		gap := text[end:token.From]
		if strings.Contains(gap, "\n") {
			gap = " "
		}
		source.WriteString(gap)
		source.WriteString(text[token.From:token.To])
		end = token.To
	}
	return source.String()
}

// Bad stands for what could not be read. The mistake has been reported.
type Bad struct{ span }

// Const is null, a boolean, a number or a string.
type Const struct {
	span
	Value value.Value
}

// Name is a name, in its plain spelling: ξ is "xi".
type Name struct {
	span
	Text string
	// Quoted is the constant in a predicate name such as is-'+', or null.
	Quoted value.Value
}

// Unary is "not", "-" or "+", and an operand.
type Unary struct {
	span
	Op string
	X  Expr
}

// Binary is an infix operation. Op has its plain spelling: "=" for ==, "not in" for ∉.
type Binary struct {
	span
	Op    string
	OpPos diag.Pos
	L, R  Expr
}

// Field is x.name.
type Field struct {
	span
	X    Expr
	Name *Name
}

// Index is x[key].
type Index struct {
	span
	X, Key Expr
}

// Call applies a function, a predicate or a selector. The parser spells out
// compositions: s-a @ s-b(x) is s-a(s-b(x)).
type Call struct {
	span
	Fun  Expr
	Args []Expr
}

// Collection is a list, set or object. The items of an object are pairs. With
// clauses, it has one item, which is evaluated for each way to satisfy them.
type Collection struct {
	span
	Shape   value.Kind
	Items   []Expr
	Clauses []Clause
}

// Pair is a component of an object. <k: v> is an object of one pair.
type Pair struct {
	span
	Key, Value Expr
}

// Clause follows the bar of a comprehension. It generates if it reads
// "name in e" and the name is new; otherwise it tests.
type Clause struct{ Expr Expr }

// Choice is a conditional, in either notation.
type Choice struct {
	span
	Cases []Case
}

// Case is a branch of a choice. A nil Guard is always true.
type Case struct{ Guard, Value Expr }

// Where is an expression with local names.
type Where struct {
	span
	Body     Expr
	Bindings []Binding
}

// Binding is a local name, evaluated when first needed.
type Binding struct {
	Name  *Name
	Value Expr
}

// Walk calls visit on e and, unless that returns false, on its operands. It
// does not visit names that are being defined or that follow a dot.
func Walk(e Expr, visit func(Expr) bool) {
	if e != nil && visit(e) {
		for _, operand := range operands(e) {
			Walk(operand, visit)
		}
	}
}

// operands lists the expressions directly inside one.
func operands(e Expr) (list []Expr) {
	switch e := e.(type) {
	case *Unary:
		list = []Expr{e.X}
	case *Binary:
		list = []Expr{e.L, e.R}
	case *Field:
		list = []Expr{e.X}
	case *Index:
		list = []Expr{e.X, e.Key}
	case *Pair:
		list = []Expr{e.Key, e.Value}
	case *Call:
		list = append([]Expr{e.Fun}, e.Args...)
	case *Collection:
		list = append(list, e.Items...)
		for _, clause := range e.Clauses {
			list = append(list, clause.Expr)
		}
	case *Choice:
		for _, c := range e.Cases {
			if c.Guard != nil {
				list = append(list, c.Guard)
			}
			list = append(list, c.Value)
		}
	case *Where:
		list = []Expr{e.Body}
		for _, binding := range e.Bindings {
			list = append(list, binding.Value)
		}
	}
	return list
}
