// Package wgrammar checks and runs two-level (van Wijngaarden) grammars.
//
// Whether a W-grammar derives a program is undecidable, so a verdict is accept
// or reject only if it is proved, and otherwise unknown. No restriction is put
// on the grammar: it may be left recursive, and a metanotion may get its value
// from above, from below, from later in the program or from a predicate.
//
// Each metanotion is given an automaton. Each member is intersected with each
// left side, which tells the rules that it can use and cuts their equations into
// pieces that can be solved apart. The members, specialised where a rule takes
// any notion, are the nonterminals of a context-free skeleton; those that reach
// no symbol are predicates. A program is parsed with the skeleton into a shared
// forest, and the equations and predicates are solved along that, each goal
// once. A search that may not end is deepened round by round, so that no branch
// hides another.
package wgrammar

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/classify"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/check"
	"github.com/langspec/langspec/internal/wgrammar/expand"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/solve"
	"github.com/langspec/langspec/internal/wgrammar/words"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

const (
	// analysisSteps bounds the cross-reference, at over twice what ALGOL 68
	// needs. It is fixed, so that the skeleton is the same for every run.
	analysisSteps = 100_000_000
	// expandSteps lists about a million production rules.
	expandSteps = 40_000_000
	// classifySteps expands a finite grammar of some 20,000 rules for the LL and LR
	// tests. Nobody would build tables for a larger one, so it is simply not tested.
	classifySteps = 1_000_000
	// defaultLength is the least bound that expand takes by itself.
	defaultLength = 8
)

type definition struct {
	pos                       diag.Pos
	lang                      *meta.Language // as written
	lenient                   *meta.Language // the same, unless some metanotion is faulty
	lexicon                   *lexicon.Lexicon
	expect                    []spec.Expectation
	reading                   diag.List
	analysis                  func() *analysis
	warnings                  func() diag.List
	skeleton                  func() *skeleton.Skeleton // nil without a start notion
	hasKeywords, hasAccidents func() bool
	letterSolver              func() *solve.Solver
	wordSolver                func() (*words.Solver, diag.List) // with the assumptions that do not fit the metarules
}

// An analysis is what a check for errors leaves behind.
type analysis struct {
	errors   diag.List
	checker  *check.Checker
	skeleton *skeleton.Skeleton // of the lenient language; nil without a start notion
}

// Load builds the definition of a spec, however faulty: its mistakes come out of Check.
func Load(file *spec.File, _ engine.Opener) engine.Definition {
	w := &definition{expect: file.Expect, pos: file.Pos}
	w.lang = meta.New(hyper.Read(file, &w.reading))
	w.lenient = check.Lenient(w.lang, &w.reading)
	w.lexicon = lexicon.New(w.lenient, &w.reading)
	w.analysis = sync.OnceValue(w.analyse)
	w.warnings = sync.OnceValue(w.warn)
	w.skeleton = sync.OnceValue(w.compile)
	w.hasKeywords = sync.OnceValue(w.lexicon.HasKeywords)
	w.hasAccidents = sync.OnceValue(w.findAccidents)
	w.letterSolver = sync.OnceValue(func() *solve.Solver { return solve.New(w.skeleton(), w.lexicon) })
	w.wordSolver = sync.OnceValues(w.prepareByWords)
	return w
}

func (w *definition) linker(lang *meta.Language, work limit.Work) *xref.Linker {
	return xref.New(lang, w.lexicon.Terminals, work.Budget(analysisSteps))
}

func (w *definition) analyse() *analysis {
	a := &analysis{}
	linker := w.linker(w.lenient, limit.Work{})
	if w.lang.Start != nil {
		a.skeleton = skeleton.Build(linker, w.lexicon.Terminals, nil)
	}
	a.checker = check.Errors(linker, a.skeleton, &a.errors)
	return a
}

// compile returns the skeleton to run programs with: as a rule, the one that was checked.
func (w *definition) compile() *skeleton.Skeleton {
	k := w.analysis().skeleton
	if k == nil || !k.Loose && w.lang == w.lenient {
		return k
	}
	linker := w.linker(w.lang, limit.Work{})
	return skeleton.Build(linker, w.lexicon.Terminals, check.Futile(linker))
}

// findAccidents reports whether some rule of the skeleton matches only by accident.
func (w *definition) findAccidents() bool {
	linker := w.linker(w.lang, limit.Work{})
	return slices.ContainsFunc(w.skeleton().Clauses, func(c *skeleton.Clause) bool {
		return c.Alternative != nil && linker.Accidental(c.Pattern.Notion, c.Alternative.Rule.Left.Notion)
	})
}

func (w *definition) prepareByWords() (*words.Solver, diag.List) {
	var found diag.List
	s := words.New(w.lang, w.lexicon, &found)
	return s, found
}

func (w *definition) byLetters() solver { return w.letterSolver() }

func (w *definition) byWords() solver {
	s, _ := w.wordSolver()
	return s
}

func (w *definition) assumesWords() bool { return w.lang.Assumed(hyper.ByWords) != nil }

func (w *definition) warn() diag.List {
	found, incomplete := w.analysis().checker.Warnings(check.Options{
		Steps: analysisSteps,
		// A spec that expects the note must get it, harmless or not.
		EveryAmbiguity: slices.ContainsFunc(w.expect, func(e spec.Expectation) bool { return e.Code == diag.AmbiguousMatch }),
	})
	if incomplete {
		found.Warnf(w.pos, diag.Limit, "some checks are incomplete: %v", limit.Reached("the analysis of a W-grammar", analysisSteps, "steps"))
	}
	return found
}

// Check reports the mistakes of the grammar and whether it is finite. If it is, the properties of its expansion follow.
func (w *definition) Check(o engine.CheckOptions) engine.Findings {
	found := slices.Concat(w.reading, w.checkAssumptions(o))
	// The analysis by letters is slow for a large grammar, and a run by words has no use for it.
	if !o.ErrorsOnly || !w.assumesWords() {
		found = append(found, w.analysis().errors...)
	}
	_, finite := expand.Longest(w.lang)
	property := engine.Property{Name: "finite", Truth: engine.TruthOf(finite)}
	f := classify.Inapplicable()
	switch {
	case w.reading.HasErrors():
		property.Truth = engine.Inapplicable
	case !finite:
		property.Reason = w.whyInfinite()
		for i := range f.Properties {
			f.Properties[i].Reason = []diag.Detail{{Text: "the grammar is not finite"}}
		}
	case !o.ErrorsOnly:
		f = w.classify(o)
	}
	if !o.ErrorsOnly {
		found = append(found, w.warnings()...)
	}
	f.Diagnostics = append(found, f.Diagnostics...)
	f.Properties = append([]engine.Property{property}, f.Properties...)
	return f
}

func (w *definition) whyInfinite() []diag.Detail {
	for _, a := range w.lang.Alternatives {
		for _, m := range meta.Used(a.Notions()...) {
			if w.lang.Info[m].Class > meta.Finite {
				def := w.lang.Metanotions[m]
				return []diag.Detail{{Pos: def.Pos, Text: def.Name + " has infinitely many values"}}
			}
		}
	}
	return nil
}

// classifier returns the LL and LR analysis of a finite grammar's expansion, and whether its language is empty.
func (w *definition) classifier(work limit.Work) (_ *classify.Classifier, empty bool, _ *limit.Error) {
	g, err := expand.Whole(w.linker(w.lang, limit.Work{Context: work.Context}), work.Budget(classifySteps))
	if err != nil {
		return nil, false, err
	}
	reduced := cfg.Reduce(g.Grammar)
	return classify.New(parser.New(reduced), g.Render), reduced.IsEmpty(), nil
}

func (w *definition) classify(o engine.CheckOptions) engine.Findings {
	c, empty, err := w.classifier(o.Work)
	if err == nil {
		f := c.Check(o)
		// The skeleton lets a metanotion take one value here and another there; the expansion does not.
		if empty && !w.analysis().errors.HasErrors() {
			start := w.lang.Members[0]
			f.Diagnostics.Errorf(start.Pos, diag.EmptyLanguage, "the language is empty: no values of the metanotions let a derivation from '%s' come to an end", start.Text)
		}
		return f
	}
	f := classify.Inapplicable()
	for i := range f.Properties {
		f.Properties[i].Reason = []diag.Detail{{Text: "the expansion is too large: " + err.Message}}
	}
	return f
}

func (w *definition) Run(p engine.Program, o engine.RunOptions) engine.Outcome {
	if w.lang.Start != nil {
		return w.decide(p.Text, o)
	}
	outcome := engine.Outcome{Verdict: spec.Reject}
	outcome.Diagnostics.Errorf(w.pos, diag.EmptyLanguage, "the grammar has no start notion")
	return outcome
}

func (w *definition) Rules() []engine.Rule {
	rules := make([]engine.Rule, len(w.lang.Alternatives))
	for i, a := range w.lang.Alternatives {
		rules[i] = engine.Rule{Kind: engine.Alternative, Pos: a.Pos, Text: a.String()}
	}
	return rules
}

func (w *definition) NeedsCR() bool { return w.lexicon.NeedsCR() }

func (w *definition) HasResults() bool { return false }

func (w *definition) Expand(length int, work limit.Work, yield func(string) bool) engine.Expansion {
	longest, finite := expand.Longest(w.lang)
	if length < 0 {
		length = w.ownLength(longest, finite)
	}
	budget := work.Budget(expandSteps)
	speller := expand.NewSpeller(w.lang.Grammar)
	ended := expand.Rules(w.lang, length, budget, func(r expand.Rule) bool { return yield(speller.Rule(r)) })
	return engine.Expansion{Finite: finite, Complete: ended && finite && length >= longest, Length: length, Limit: budget.Err()}
}

// ownLength is the bound that lists all of a finite grammar, and of another
// at least one rule for each alternative.
func (w *definition) ownLength(longest int, finite bool) int {
	if finite {
		return longest
	}
	length := defaultLength
	for _, a := range w.lang.Alternatives {
		for _, m := range meta.Used(a.Notions()...) {
			length = max(length, w.lang.Info[m].Shortest)
		}
	}
	return length
}
