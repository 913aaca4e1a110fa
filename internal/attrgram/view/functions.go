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
// that would so contain itself becomes a recursive helper function W. Thus
//
//	S -> L:  S.v = L.v;  L.scale = L.length
//
// gives Sv = λt. [Lv(t1)(W(t))] and W = λt. [L_length(t1)(W(t))].
func (v *viewer) functions() ([]engine.Section, error) {
	legend := &engine.Table{Header: []string{"prod(t)", "production", "subtrees"}}
	shared := &helpers{}
	var unfoldings []*unfolding // by production
	for _, p := range v.g.Productions {
		u := &unfolding{p: p, rules: p.ByTarget(), subtrees: make([]string, len(p.Symbols)), terms: map[model.Occurrence]*term{}, helpers: shared}
		var subtrees []string
		for place, s := range p.Symbols {
			if place > 0 && !s.Terminal {
				u.subtrees[place] = fmt.Sprint("t", len(subtrees)+1)
				subtrees = append(subtrees, u.subtrees[place]+" = "+p.Names[place])
			}
		}
		unfoldings = append(unfoldings, u)
		legend.Rows = append(legend.Rows, []string{fmt.Sprint(p.Syntax + 1), v.title(p), strings.Join(subtrees, ", ")})
	}
	var lines []string
	for _, s := range v.nonterminals() {
		for _, a := range s.Directed(model.Synthesized) {
			lines = append(lines, functionLines(a, unfoldings)...)
		}
	}
	lines = append(lines, shared.definitions...)
	return []engine.Section{{Title: "productions", Table: legend}, {Title: "functions", Lines: lines}}, nil
}

// functionLines defines the function of an attribute, with a case for each production of its symbol.
func functionLines(a *model.Attribute, unfoldings []*unfolding) []string {
	productions := a.Symbol.Productions
	var lines []string
	prefix := head(functionName(a), a.Symbol) + "["
	for i, p := range productions {
		line := prefix
		if len(productions) > 1 {
			line += fmt.Sprintf("prod(t) = %d → ", p.Syntax+1)
		}
		line += unfoldings[p.Index].term(model.Occurrence{Attribute: a}).text
		if i+1 < len(productions) {
			line += ","
		} else {
			line += "]"
		}
		lines = append(lines, line)
		prefix = strings.Repeat(" ", utf8.RuneCountInString(prefix)) // later cases stand under the first
	}
	return lines
}

// functionName is Lv for L.v, as in the paper, and Bits_value for longer names.
func functionName(a *model.Attribute) string {
	if a.Kind == model.Carrier {
		return "⟨" + a.Name + " in " + a.Symbol.Name + "⟩"
	}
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

// head returns the start of a function's definition, as in "Lv = λt. λscale. ".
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
	subtrees []string                   // by place: t1, t2 and so on
	terms    map[model.Occurrence]*term // of the defined occurrences that have been asked for
	helpers  *helpers
}

// helpers is the functions W, W2, W3 and so on of the whole grammar.
type helpers struct {
	named       int // a helper is named when it is first called, which may be before it is defined
	definitions []string
}

// A term is the text for an occurrence.
type term struct {
	text   string // empty while it is being written
	atomic bool   // it needs no brackets as an operand
	helper string // the function that stands for it, if any
}

// term returns the text for any occurrence of the production.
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
	// A child's synthesized attribute is a call, with the child's inherited ones as arguments.
	var arguments []string
	for _, inherited := range a.Symbol.Directed(model.Inherited) {
		arguments = append(arguments, u.argument(model.Occurrence{Place: o.Place, Attribute: inherited}).text)
	}
	return term{text: call(functionName(a), u.subtrees[o.Place], arguments), atomic: true}
}

// argument is term for an occurrence that becomes part of another. A long one is moved into a helper.
func (u *unfolding) argument(o model.Occurrence) term {
	t := u.term(o)
	stored := u.terms[o]
	if stored == nil || stored.helper != "" || len(t.text) <= longestInlined {
		return t
	}
	u.moveIntoHelper(stored)
	return *stored
}

// defined returns the text for an occurrence that has a rule: that rule, with its reads unfolded.
func (u *unfolding) defined(o model.Occurrence) term {
	if t := u.terms[o]; t != nil {
		if t.text == "" { // it contains itself
			return term{text: u.helperCall(t), atomic: true}
		}
		return *t
	}
	rule := u.rules[o]
	t := &term{atomic: isAtomic(rule.Expr) && (rule.Expr != nil || len(rule.Reads) < 2)}
	u.terms[o] = t
	t.text = rule.Spell(" ", func(read model.Read) string {
		operand := u.argument(read.Occurrence)
		if read.At == rule.Expr && rule.Op == model.Copy { // the rule is just this read
			t.atomic = operand.atomic
		} else if !operand.atomic {
			return "(" + operand.text + ")"
		}
		return operand.text
	})
	if t.helper != "" {
		u.moveIntoHelper(t)
	}
	return *t
}

func isAtomic(e expr.Expr) bool {
	switch e.(type) {
	case *expr.Binary, *expr.Unary, *expr.Choice, *expr.Where:
		return false
	}
	return true
}

// helperCall returns the call of a term's helper, which it names if need be.
func (u *unfolding) helperCall(t *term) string {
	if t.helper == "" {
		u.helpers.named++
		t.helper = "W"
		if u.helpers.named > 1 {
			t.helper += fmt.Sprint(u.helpers.named)
		}
	}
	return call(t.helper, "t", parameters(u.p.Left()))
}

// moveIntoHelper defines a term's helper by its text, and leaves the call in its place.
func (u *unfolding) moveIntoHelper(t *term) {
	helperCall := u.helperCall(t)
	u.helpers.definitions = append(u.helpers.definitions, head(t.helper, u.p.Left())+"["+t.text+"]")
	t.text = helperCall
	t.atomic = true
}
