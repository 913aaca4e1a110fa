package view

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
)

// longestInlined is the length past which an argument gets a function of its
// own. Arguments hold calls that hold arguments, which would grow exponentially.
const longestInlined = 120

// functions is Takeda and Katayama's construction. A synthesized attribute
// becomes a function of a tree t and of all the symbol's inherited attributes.
// Each occurrence that a production defines is replaced by its rule, and one
// that would so contain itself becomes a recursive function W.
func (v *viewer) functions() ([]engine.Section, error) {
	numbers := &engine.Table{Header: []string{"prod(t)", "production", "subtrees"}}
	var lines, helpers []string
	unfoldings := make([]*unfolding, len(v.g.Productions))
	count := 0
	for i, p := range v.g.Productions {
		u := &unfolding{p: p, rules: p.ByTarget(), terms: map[model.Occurrence]*term{}, helpers: &helpers, count: &count, subtrees: make([]string, len(p.Symbols))}
		var legend []string
		for place, s := range p.Symbols {
			if place > 0 && !s.Terminal {
				u.subtrees[place] = fmt.Sprint("t", len(legend)+1)
				legend = append(legend, u.subtrees[place]+" = "+p.Names[place])
			}
		}
		unfoldings[i] = u
		numbers.Rows = append(numbers.Rows, []string{fmt.Sprint(p.Syntax + 1), p.String(), strings.Join(legend, ", ")})
	}
	for _, s := range v.nonterminals() {
		for _, a := range s.Directed(model.Synthesized) {
			lead := head(functionName(a), s) + "["
			for i, p := range s.Productions {
				line := lead
				if len(s.Productions) > 1 {
					line += fmt.Sprintf("prod(t) = %d → ", p.Syntax+1)
				}
				if line += unfoldings[p.Index].term(model.Occurrence{Attribute: a}).text; i+1 < len(s.Productions) {
					lines = append(lines, line+",")
				} else {
					lines = append(lines, line+"]")
				}
				lead = strings.Repeat(" ", utf8.RuneCountInString(lead))
			}
		}
	}
	return []engine.Section{{Title: "productions", Table: numbers}, {Title: "functions", Lines: append(lines, helpers...)}}, nil
}

// functionName is Lv for L.v, as in the paper, and Bits_value for longer names.
func functionName(a *model.Attribute) string {
	if utf8.RuneCountInString(a.Symbol.Name+a.Name) == 2 {
		return a.Symbol.Name + a.Name
	}
	return a.Symbol.Name + "_" + a.Name
}

// parameter is the name of an inherited attribute, kept apart from that of the tree.
func parameter(a *model.Attribute) string {
	if strings.TrimRight(a.Name, "0123456789") == "t" {
		return a.Name + "'"
	}
	return a.Name
}

func parameters(s *model.Symbol) []string {
	var names []string
	for _, a := range s.Directed(model.Inherited) {
		names = append(names, parameter(a))
	}
	return names
}

func head(name string, s *model.Symbol) string {
	if names := parameters(s); names != nil {
		return fmt.Sprintf("%s = λt. λ%s. ", name, strings.Join(names, " "))
	}
	return name + " = λt. "
}

func call(function, tree string, arguments []string) string {
	if arguments == nil {
		return fmt.Sprintf("%s(%s)", function, tree)
	}
	return fmt.Sprintf("%s(%s)(%s)", function, tree, strings.Join(arguments, ", "))
}

// unfolding writes the occurrences of a production in terms of t and the parameters.
type unfolding struct {
	p        *model.Production
	rules    map[model.Occurrence]*model.Rule
	subtrees []string // by place
	terms    map[model.Occurrence]*term
	helpers  *[]string
	count    *int // of the helpers that have a name
}

type term struct {
	text   string // empty while it is being written
	atomic bool   // it needs no brackets as an operand
	helper string
}

func (u *unfolding) term(o model.Occurrence) term {
	a := o.Attribute
	switch {
	case a.Intrinsic():
		return term{text: u.p.Name(o), atomic: true}
	case u.rules[o] != nil:
		return u.defined(o)
	case o.Place == 0:
		return term{text: parameter(a), atomic: true}
	}
	var arguments []string
	for _, inherited := range a.Symbol.Directed(model.Inherited) {
		arguments = append(arguments, u.argument(model.Occurrence{Place: o.Place, Attribute: inherited}).text)
	}
	return term{text: call(functionName(a), u.subtrees[o.Place], arguments), atomic: true}
}

// argument is term for an occurrence that becomes part of another.
func (u *unfolding) argument(o model.Occurrence) term {
	t := u.term(o)
	if stored := u.terms[o]; stored != nil && stored.helper == "" && len(t.text) > longestInlined {
		u.name(stored)
		u.define(stored)
		return *stored
	}
	return t
}

func (u *unfolding) defined(o model.Occurrence) term {
	if t := u.terms[o]; t != nil {
		if t.text == "" {
			return term{text: u.name(t), atomic: true}
		}
		return *t
	}
	t, rule := &term{}, u.rules[o]
	u.terms[o] = t
	switch rule.Expr.(type) {
	case *expr.Binary, *expr.Unary, *expr.Choice, *expr.Where:
	default:
		t.atomic = true
	}
	t.text = rule.Spell(" ", func(read model.Read) string {
		operand := u.argument(read.Occurrence)
		if read.At == rule.Expr {
			t.atomic = operand.atomic
		} else if !operand.atomic {
			return "(" + operand.text + ")"
		}
		return operand.text
	})
	if t.helper != "" {
		u.define(t)
	}
	return *t
}

// name makes a term a function of its own, and returns the call of it.
func (u *unfolding) name(t *term) string {
	if t.helper == "" {
		if *u.count++; *u.count == 1 {
			t.helper = "W"
		} else {
			t.helper = fmt.Sprint("W", *u.count)
		}
	}
	return call(t.helper, "t", parameters(u.p.Left()))
}

func (u *unfolding) define(t *term) {
	*u.helpers = append(*u.helpers, head(t.helper, u.p.Left())+"["+t.text+"]")
	t.text, t.atomic = u.name(t), true
}
