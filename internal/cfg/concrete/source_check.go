package concrete

import (
	"fmt"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/classify"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/scannerless"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

const (
	// mostAlike is how many warnings of one sort a published grammar gets. The last names the places of the rest.
	mostAlike = 6
)

// uses returns a function from a nonterminal to those in its productions, and to what it excludes.
func (s *Syntax) uses() func(cfg.Symbol) []cfg.Symbol {
	uses := make([][]cfg.Symbol, len(s.Grammar.Nonterminals))
	for _, p := range s.Grammar.Productions {
		for _, member := range p.Right {
			if !member.IsTerminal() {
				uses[p.Left.Index()] = append(uses[p.Left.Index()], member)
			}
		}
	}
	for _, d := range s.published.differences {
		uses[d.Whole.Index()] = append(uses[d.Whole.Index()], d.Excluded)
	}
	return func(n cfg.Symbol) []cfg.Symbol { return uses[n.Index()] }
}

// ownRules returns the nonterminals that are no helpers, in the order of the files.
func ownRules(g *cfg.Grammar) (rules []cfg.Symbol) {
	for i := range g.Nonterminals {
		if n := cfg.NonterminalAt(i); !g.IsHelper(n) {
			rules = append(rules, n)
		}
	}
	return rules
}

func countRules(g *cfg.Grammar, symbols map[cfg.Symbol]bool) (count int) {
	for s := range symbols {
		if !g.IsHelper(s) {
			count++
		}
	}
	return count
}

// checkPublished is Check for a grammar from a standard. Such a one often has
// several start rules and is ambiguous on purpose, so each sort of finding is kept short.
func (s *Syntax) checkPublished(o engine.CheckOptions) engine.Findings {
	f := classify.Inapplicable()
	d := withFewWarnings(s.problems)
	p := s.published
	if !s.usefulUnknown {
		s.checkProductive(&d, o.ErrorsOnly)
	}
	if o.ErrorsOnly {
		f.Diagnostics = d.Sorted()
		return f
	}
	s.checkExpressions(&d)
	if !s.Grammar.Tokenless {
		s.checkTokens(&d)
	}
	if !s.usefulUnknown {
		s.checkUsed(&d, o)
	}
	switch {
	case s.Broken:
	case p.alphabet == nil:
		f = s.classifier().Check(o)
	case o.LR1 || p.wantsClasses:
		f = s.classifier().Check(o)
		f.Diagnostics = slices.DeleteFunc(f.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Ambiguous })
		fallthrough
	default:
		s.wholeRecognizer().WarnAmbiguities(&d, o.Work)
	}
	f.Diagnostics = append(d, f.Diagnostics...).Sorted()
	return f
}

// checkProductive reports the rules that derive nothing, unless that follows from prose.
func (s *Syntax) checkProductive(d *diag.List, errorsOnly bool) {
	g := s.Grammar
	hasProduction := make([]bool, len(g.Nonterminals))
	for _, p := range g.Productions {
		hasProduction[p.Left.Index()] = true
	}
	lenient := *s
	lenient.excused = slices.Clone(s.excused)
	for i, has := range hasProduction {
		if !has {
			lenient.excused = append(lenient.excused, cfg.NonterminalAt(i))
		}
	}
	var found diag.List
	lenient.checkUseful(&found, errorsOnly)
	isEmpty := found.HasErrors()
	found = slices.DeleteFunc(found, func(f diag.Diagnostic) bool { return f.Code == diag.Unreachable })
	if at := slices.IndexFunc(found, func(f diag.Diagnostic) bool { return f.Severity == diag.Error }); at >= 0 {
		*d = append(*d, found[at])
		found = slices.Delete(found, at, at+1)
	}
	addFew(d, found, "derive no text")
	if errorsOnly || s.Broken {
		return
	}
	exact := s.parser().Grammar
	for _, difference := range s.published.differences {
		if s.Reduced().Productive(difference.Whole) && !exact.Productive(difference.Whole) {
			d.Warnf(difference.Expr.Pos, diag.Unproductive, "this difference derives no text: it excludes all that its first side derives")
		}
	}
	if exact.IsEmpty() && !isEmpty {
		start := g.Nonterminals[g.Start.Index()]
		d.Warnf(start.Pos, diag.EmptyLanguage, "every program is rejected: the start rule %s needs prose, or something else that derives no text", start.Name)
	}
}

// withFewWarnings returns all the errors among some problems, and the first few warnings of each code.
// An RFC that ends with its collected grammar defines every rule twice.
func withFewWarnings(problems diag.List) (kept diag.List) {
	warnings := map[diag.Code]diag.List{}
	for _, problem := range slices.Clone(problems).Sorted() {
		if problem.Severity == diag.Warning {
			problem.Details = slices.Clip(problem.Details) // addFew may append to them
			warnings[problem.Code] = append(warnings[problem.Code], problem)
		} else {
			kept = append(kept, problem)
		}
	}
	for _, code := range slices.Sorted(maps.Keys(warnings)) {
		addFew(&kept, warnings[code], "warnings have this code")
	}
	return kept
}

// addFew adds the first few of some findings. The last of those lists the lines of the others.
func addFew(d *diag.List, found diag.List, what string) {
	if len(found) > mostAlike {
		var lines []string
		for _, f := range found[mostAlike:] {
			lines = append(lines, f.Pos.LineFrom(found[mostAlike].Pos.File()))
		}
		last := &found[mostAlike-1]
		text := fmt.Sprintf("%d more %s; see line %s", len(lines), what, someOf(slices.Compact(lines)))
		last.Details = append(last.Details, diag.Detail{Pos: found[mostAlike].Pos, Text: text})
	}
	*d = append(*d, found[:min(len(found), mostAlike)]...)
}

// checkExpressions reports prose, and repetitions of what may be empty.
func (s *Syntax) checkExpressions(d *diag.List) {
	var prose, empties diag.List
	hasProse := map[string]bool{}
	look := func(p ebnf.Production, isLowered bool) {
		rule := p.Left.Text
		p.Right.Walk(func(e *ebnf.Expr) bool {
			switch {
			case e.Kind == ebnf.Repetition && e.Max == 0 && e.Items[0].Kind == ebnf.Prose:
				d.Notef(e.Items[0].Pos, diag.ProseRule, "%s repeats prose no times, and so matches just the empty text", rule)
				return false
			case e.Kind == ebnf.Prose && !hasProse[rule]:
				hasProse[rule] = true
				prose.Warnf(e.Pos, diag.ProseRule, "%s has prose, which derives no text; define it in a spec, from another file under source, or under productions or fragments", rule)
			case e.Kind == ebnf.Repetition && isLowered && (e.Max == ebnf.Unbounded || e.Max > e.Min) && e.Separator() == nil && s.isNullable(e.Items[0]):
				empties.Warnf(e.Pos, diag.EmptyRepetition, "%s repeats something that may be empty, so a text does not show how often; a parser that is written from this rule may never end", rule)
			}
			return true
		})
	}
	for _, w := range s.Written {
		if !w.Helper {
			look(w.Production, !s.Broken)
		}
	}
	for _, p := range s.lexicalParts {
		look(p, false)
	}
	addFew(d, prose, "rules have prose")
	addFew(d, empties, "repetitions are of something that may be empty")
}

// isNullable reports whether a part of a written production derives the empty text.
func (s *Syntax) isNullable(e *ebnf.Expr) bool {
	switch e.Kind {
	case ebnf.Symbol:
		return s.parser().Grammar.Nullable(s.Symbol(e))
	case ebnf.Difference:
		return s.isNullable(e.Meaning)
	case ebnf.Option:
		return true
	case ebnf.Repetition:
		return e.Min == 0 || s.isNullable(e.Items[0]) && (e.Min == 1 || e.Separator() == nil || s.isNullable(e.Separator()))
	case ebnf.Choice:
		return slices.ContainsFunc(e.Items, s.isNullable)
	case ebnf.Sequence, ebnf.Named:
		return !slices.ContainsFunc(e.Items, func(item *ebnf.Expr) bool { return !s.isNullable(item) })
	}
	return false
}

// An unusedRoot is a rule that no start rule leads to, nor any unusedRoot before it.
type unusedRoot struct {
	rule  cfg.Symbol
	below int // the rules that it leads to, and no start rule or earlier root does
}

// unusedRoots returns rules that together lead to all the unused ones. They are often further start rules.
func (s *Syntax) unusedRoots() (roots []unusedRoot) {
	g := s.Grammar
	uses := s.uses()
	reached := reachable(slices.Concat([]cfg.Symbol{g.Start}, s.Entries), uses)
	isUsed := map[cfg.Symbol]bool{}
	for i := range g.Nonterminals {
		for _, used := range uses(cfg.NonterminalAt(i)) {
			isUsed[used] = true
		}
	}
	// Rules that none uses come first. What is left after them lies on or below cycles.
	rules := ownRules(g)
	rules = append(slices.DeleteFunc(slices.Clone(rules), func(n cfg.Symbol) bool { return isUsed[n] }), rules...)
	for _, rule := range rules {
		if reached[rule] {
			continue
		}
		further := reachable([]cfg.Symbol{rule}, func(n cfg.Symbol) []cfg.Symbol {
			return slices.DeleteFunc(slices.Clone(uses(n)), func(used cfg.Symbol) bool { return reached[used] })
		})
		maps.Copy(reached, further)
		roots = append(roots, unusedRoot{rule, countRules(g, further) - 1})
	}
	return roots
}

// checkUsed says which rule is the start, and reports the unused rules that no other unused one leads to.
func (s *Syntax) checkUsed(d *diag.List, o engine.CheckOptions) {
	start := s.Grammar.Nonterminals[s.Grammar.Start.Index()]
	if s.published.guessedStart {
		d.Notef(start.Pos, diag.StartRule, "%s", s.startRemark(o.Work.HasFlags()))
	}
	var found diag.List
	warn := func(name string, pos diag.Pos) *diag.Diagnostic {
		return found.Warnf(pos, diag.Unreachable, "%s cannot be reached from the start rule %s", name, start.Name)
	}
	for _, root := range s.unusedRoots() {
		rule := s.Grammar.Nonterminals[root.rule.Index()]
		warning := warn(rule.Name, rule.Pos)
		if root.below > 0 {
			warning.Message += fmt.Sprintf(", nor can %d more below it", root.below)
		}
	}
	for _, token := range s.published.unusedTokens {
		warn(token.Text, token.Pos)
	}
	addFew(d, found, "rules are unused, or are other start rules")
}

// wholeRecognizer returns a recogniser in which the rules that the start rule does not lead to are useful too.
func (s *Syntax) wholeRecognizer() *scannerless.Recognizer {
	whole := *s.parser().Grammar.Grammar
	whole.Entries = slices.Clone(s.Entries)
	for _, root := range s.unusedRoots() {
		whole.Entries = append(whole.Entries, root.rule)
	}
	if len(whole.Entries) == 0 {
		return s.recognizer()
	}
	return scannerless.NewRecognizer(cfg.Reduce(&whole), s.published.alphabet)
}

// startRemark says which rule was taken as the start, and how to choose another.
func (s *Syntax) startRemark(hasFlags bool) string {
	how := "the key start"
	if hasFlags {
		how = "--start RULE, or the key start in a spec"
	}
	return fmt.Sprintf("%s is taken as the start rule; choose another with %s", s.Grammar.Name(s.Grammar.Start), how)
}
