package wgrammar

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Outline implements [engine.Outliner]. A member is defined by the rules and symbols that it may match.
func (w *definition) Outline(work limit.Work) engine.Outline {
	o := outliner{Grammar: w.lang.Grammar, linker: w.linker(w.lang, work)}
	o.Definitions = map[*ebnf.Expr][]diag.Pos{}
	for _, m := range o.Metanotions {
		if m.Defined && m.Pos != (diag.Pos{}) {
			o.addMetarule(m)
		}
	}
	for _, a := range o.Alternatives {
		right := &ebnf.Expr{Kind: ebnf.Sequence}
		for _, m := range a.Members {
			member := o.hypernotion(&m.Written, a.Rule)
			o.Definitions[member] = o.matches(m)
			right.Items = append(right.Items, member)
		}
		left := o.hypernotion(&a.Rule.Left, a.Rule)
		o.add(engine.WrittenRule{Sort: engine.HyperRules, Pos: a.Pos, Text: a.String(), Left: left, Right: right})
	}
	return o.Outline
}

type outliner struct {
	*hyper.Grammar
	engine.Outline
	linker *xref.Linker
}

func (o *outliner) add(rule engine.WrittenRule) { o.Outline.Rules = append(o.Outline.Rules, rule) }

// addMetarule adds a metarule with all its alternatives. A run of small words is one literal.
func (o *outliner) addMetarule(m hyper.Metanotion) {
	choice := &ebnf.Expr{Kind: ebnf.Choice}
	var texts []string
	for _, words := range m.Worded {
		sequence := &ebnf.Expr{Kind: ebnf.Sequence}
		var text []string
		for i, word := range words {
			switch {
			case word.IsVar():
				text = append(text, o.Metanotions[word.Meta].Name)
				sequence.Items = append(sequence.Items, o.metanotion(word.Meta, o.Metanotions[word.Meta].Name))
				continue
			case i > 0 && !words[i-1].IsVar():
				sequence.Items[len(sequence.Items)-1].Text += " " + word.Marks
			default:
				sequence.Items = append(sequence.Items, &ebnf.Expr{Kind: ebnf.Literal, Text: word.Marks})
			}
			text = append(text, word.Marks)
		}
		choice.Items = append(choice.Items, sequence)
		texts = append(texts, hyper.OrEmpty(strings.Join(text, " ")))
	}
	text := hyper.Labelled(m.Label, m.Name+" :: "+strings.Join(texts, "; ")+".")
	o.add(engine.WrittenRule{Sort: engine.Metarules, Pos: m.Pos, Text: text, Left: &ebnf.Expr{Kind: ebnf.Symbol, Pos: m.Pos, Text: m.Name}, Right: choice})
}

func (o *outliner) metanotion(m hyper.Meta, written string) *ebnf.Expr {
	e := &ebnf.Expr{Kind: ebnf.Symbol, Text: written}
	o.Definitions[e] = []diag.Pos{o.Metanotions[m].Pos}
	return e
}

// hypernotion returns a hypernotion of a rule, with its metanotions as its items.
func (o *outliner) hypernotion(w *hyper.Written, rule *hyper.Rule) *ebnf.Expr {
	e := &ebnf.Expr{Kind: ebnf.Symbol, Pos: w.Pos, Text: w.Text}
	for _, it := range w.Notion {
		if it.IsVar() {
			e.Items = append(e.Items, o.metanotion(it.Meta, rule.Vars[it.Var].Name))
		}
	}
	return e
}

// matches returns the places of the rules and symbols that a member may match.
// Matches that spell words letter by letter are left out, unless there is no other.
func (o *outliner) matches(m *hyper.Member) []diag.Pos {
	var meant, accidental []diag.Pos
	pattern, _ := m.Notion.Canonical()
	for _, link := range o.linker.Links(pattern) {
		var head *hyper.Written
		switch {
		case link.Head.Rule != nil:
			head = &link.Head.Rule.Left
		case link.Head.Terminal != nil:
			head = &link.Head.Terminal.Entry.Key
		default:
			continue
		}
		if o.linker.Accidental(pattern, head.Notion) {
			accidental = append(accidental, head.Pos)
		} else {
			meant = append(meant, head.Pos)
		}
	}
	if len(meant) == 0 {
		meant = accidental
	}
	return slices.Compact(meant)
}
