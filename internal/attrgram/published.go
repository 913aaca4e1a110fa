package attrgram

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/eval"
	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// runPublished judges a program that has several trees by a grammar from a
// standard. Those are ambiguous on purpose, and leave it to their prose to choose.
// So a tree with a false condition does not count, and the others must agree.
func (d *definition) runPublished(parsed concrete.Parsed, given map[*model.Attribute]value.Value, o engine.RunOptions) engine.Outcome {
	evaluator := d.evaluator()
	out := evaluator.Run(parsed.Tree, given, o.Work.Budget(expr.DefaultSteps), o)
	out.Ambiguous = true
	isSettled := func() bool { return out.Verdict == spec.Accept && !eval.HasResult(d.Grammar) }
	if isSettled() || out.Verdict == spec.Unknown {
		return out
	}
	alike, reached := d.Concrete.TreesAlike(parsed.Tree, d.sights(), o)
	if alike {
		return out
	}

	// The rules can tell the trees apart, so each must be tried.
	var disagrees bool
	budget := o.Work.Budget(expr.DefaultSteps)
	if reached == nil {
		reached = d.Concrete.EachTree(parsed.Tree, budget, func(tree *parser.Tree) bool {
			switch other := evaluator.Run(tree, given, budget, o); {
			case other.Verdict == spec.Reject:
				// This tree does not count.
			case out.Verdict == spec.Reject:
				out = other // the first tree that counts
			case other.Verdict == spec.Unknown, other.Verdict == spec.Accept && !eval.HasResult(d.Grammar):
				out = other // either ends the search
			case eval.HasResult(d.Grammar):
				disagrees = other.Verdict != out.Verdict || !slices.Equal(other.Printed(), out.Printed())
			}
			return !disagrees && !isSettled() && out.Verdict != spec.Unknown
		})
	}
	ambiguity := parsed.Diagnostics[0]
	switch {
	case disagrees:
		ambiguity.Severity = diag.Error
		ambiguity.Details = append(ambiguity.Details, diag.Detail{Text: "its trees have different results; a condition can rule out those that are not meant"})
		out = engine.Outcome{Verdict: spec.Error, Diagnostics: diag.List{ambiguity}, Cause: parsed.Cause}
	case reached != nil:
		out = engine.Outcome{Verdict: spec.Unknown, Diagnostics: diag.List{ambiguity}}
		out.Diagnostics.Errorf(ambiguity.Pos, diag.Limit, "the rules can tell the trees of the program apart, and not all were tried: %v", reached)
	}
	out.Ambiguous = true
	return out
}

// findSights returns what the rules can see, by production of the parser's
// grammar. Where that shares a helper between productions, it sees what any of them does.
func (d *definition) findSights() []parser.Sight {
	parsed := d.Concrete.Grammar
	sights := make([]parser.Sight, len(parsed.Productions))
	descriptions := make([]string, len(sights))
	inParsed := parsedProductions(d.Grammar.Syntax.Grammar, parsed, len(d.Concrete.Written))
	for _, p := range d.Grammar.Productions {
		i := inParsed[p.Syntax]
		if sights[i].Spans == nil {
			sights[i].Spans = make([]bool, len(p.Symbols))
		}
		descriptions[i] += describeRules(p, sights[i].Spans)
	}
	numbers := map[string]int32{"": 0}
	for i, description := range descriptions {
		if _, known := numbers[description]; !known {
			numbers[description] = int32(len(numbers))
		}
		sights[i].Rules = numbers[description]
	}
	return sights
}

// describeRules returns a text that two productions share only if their rules
// do the same, and marks the places whose text or position those read.
// Where a false condition is reported, and in what words, does not count.
func describeRules(p *model.Production, spans []bool) string {
	var b strings.Builder
	describe := func(f *model.Formula) {
		fmt.Fprintf(&b, "%d %q", f.Op, f.Text)
		for _, read := range f.Reads {
			fmt.Fprintf(&b, " %d %p %t", read.Place, read.Attribute, read.Spliced)
			spans[read.Place] = spans[read.Place] || read.Attribute.Intrinsic() && read.Attribute.Name != model.Phrase
		}
		b.WriteString("\n")
	}
	for _, rule := range slices.Concat(p.Rules, p.Locals) {
		fmt.Fprintf(&b, "%d %p = ", rule.Target.Place, rule.Target.Attribute)
		describe(&rule.Formula)
	}
	for _, condition := range p.Conditions {
		describe(&condition.Test)
	}
	return b.String()
}

// parsedProductions maps the productions of a grammar whose helpers are not
// shared to those of the same grammar with shared ones. Both begin with the written ones.
func parsedProductions(unshared, shared *cfg.Grammar, written int) []int {
	firstOf := func(g *cfg.Grammar) map[cfg.Symbol]int {
		first := map[cfg.Symbol]int{}
		for i, p := range slices.Backward(g.Productions) {
			first[p.Left] = i
		}
		return first
	}
	firstUnshared, firstShared := firstOf(unshared), firstOf(shared)
	mapped := make([]int, len(unshared.Productions))
	// Going down from the written productions pairs each helper with the one that serves in its place.
	var pending []int
	isPaired := map[cfg.Symbol]bool{}
	for i, p := range unshared.Productions {
		if i < written || unshared.Origin(i) != cfg.NotWritten {
			mapped[i] = i
			pending = append(pending, i)
			isPaired[p.Left] = true
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		i := pending[0]
		for k, helper := range unshared.Productions[i].Right {
			first, hasProductions := firstUnshared[helper]
			if !hasProductions || isPaired[helper] {
				continue
			}
			isPaired[helper] = true
			// The productions of a helper stand together, and in the same order in both grammars.
			offset := firstShared[shared.Productions[mapped[i]].Right[k]] - first
			for j := first; j < len(mapped) && unshared.Productions[j].Left == helper; j++ {
				mapped[j] = j + offset
				pending = append(pending, j)
			}
		}
	}
	return mapped
}
