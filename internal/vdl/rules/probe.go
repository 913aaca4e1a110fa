package rules

import (
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// caseProbe is the site of a case, with the mutants of its action: a line or a
// node left out, or a node and its child swapped. They do no more than the
// original may, so the footprints that the search relies on hold for them too.
type caseProbe struct {
	site    probe.SiteID
	first   probe.MutantID
	mutants []*Case
	halts   bool // it empties the control tree
}

// Probe sets the record and the switch of a machine that was loaded with probes.
func (e *Evaluator) Probe(run *probe.Run) { e.exprs.Probe = run }

// apply notes that a case applies, and returns the case to carry out.
func (p *caseProbe) apply(run *probe.Run, original *Case) *Case {
	run.Step(p.site)
	if p.halts {
		run.Halt = p.site
	}
	if run.MutatedSite == p.site {
		return p.mutants[run.Mutant-p.first]
	}
	for i := range p.mutants {
		run.Infect(p.first + probe.MutantID(i))
	}
	return original
}

// probeCase gives a compiled case its site and its mutants.
func (c compiler) probeCase(written *syntax.Case, compiled *Case) *caseProbe {
	p := &caseProbe{site: c.probes.AddSite("case " + spellAction(written)), first: probe.MutantID(len(c.probes.Mutants))}
	add := func(action syntax.Case, pos diag.Pos, old, new string) {
		mutant := &Case{Pos: compiled.Pos, Text: compiled.Text, index: compiled.index, steps: compiled.steps}
		if c.scope.Aside(func() { c.compileAction(&action, mutant) }) {
			p.mutants = append(p.mutants, mutant)
			c.probes.AddMutant(probe.Mutant{Pos: pos, Old: old, New: new, Site: p.site})
		}
	}
	for _, m := range treeMutants(written.Tree) {
		add(syntax.Case{Tree: m.tree}, m.pos, m.old, m.new)
	}
	for i, line := range written.Lines {
		if null, isConstant := line.Expr.(*expr.Const); isConstant && line.Target == syntax.Control && null.Value.IsNull() {
			p.halts = true
		}
		if line.Target != syntax.Pass { // the value that is passed has mutants of its own
			add(syntax.Case{Lines: slices.Delete(slices.Clone(written.Lines), i, i+1)}, line.Pos, spellLine(line), "")
		}
		for _, m := range treeMutants(line.Tree) {
			lines := slices.Clone(written.Lines)
			lines[i].Tree = m.tree
			add(syntax.Case{Lines: lines}, m.pos, m.old, m.new)
		}
	}
	return p
}

// treeMutant is a tree with one change.
type treeMutant struct {
	tree     *syntax.Tree
	pos      diag.Pos
	old, new string
}

// treeMutants puts null in the place of each node, and swaps each node with its only child.
func treeMutants(t *syntax.Tree) (mutants []treeMutant) {
	if t == nil {
		return nil
	}
	if !t.IsSet() && t.Name != "null" {
		idle := &syntax.Tree{Label: t.Label, Name: "null", Pos: t.Pos, Children: t.Children}
		mutants = append(mutants, treeMutant{idle, t.Pos, spellNode(t), "null"})
		if len(t.Children) == 1 && !t.Children[0].IsSet() && t.Label == nil && t.Children[0].Label == nil {
			upper, lower := *t.Children[0], *t
			lower.Children = upper.Children
			upper.Children = []*syntax.Tree{&lower}
			mutants = append(mutants, treeMutant{&upper, t.Pos, spellNode(t) + "; " + spellNode(&upper), spellNode(&upper) + "; " + spellNode(t)})
		}
	}
	for i, child := range t.Children {
		for _, m := range treeMutants(child) {
			whole := *t
			whole.Children = slices.Clone(t.Children)
			whole.Children[i] = m.tree
			m.tree = &whole
			mutants = append(mutants, m)
		}
	}
	return mutants
}

// spellNode writes a node without its label and its children.
func spellNode(t *syntax.Tree) string {
	if len(t.Args) == 0 {
		return t.Name
	}
	var args []string
	for _, arg := range t.Args {
		args = append(args, arg.Source())
	}
	return t.Name + "(" + strings.Join(args, ", ") + ")"
}

func spellLine(line syntax.Line) string {
	switch {
	case line.Tree == nil:
		return line.Target + ": " + line.Expr.Source()
	case len(line.Tree.Children) > 0:
		return line.Target + ": " + spellNode(line.Tree) + "; …"
	}
	return line.Target + ": " + spellNode(line.Tree)
}

// spellAction writes the shape of an action: its targets, and its nodes with their labels.
func spellAction(written *syntax.Case) string {
	var parts []string
	addNode := func(t *syntax.Tree) {
		if t.Label != nil {
			parts = append(parts, t.Label.Place.Text+":")
		}
		parts = append(parts, spellNode(t), strconv.Itoa(len(t.Children)))
	}
	written.Tree.Walk(addNode)
	for _, line := range written.Lines {
		parts = append(parts, line.Target)
		line.Tree.Walk(addNode)
	}
	return strings.Join(parts, " ")
}
