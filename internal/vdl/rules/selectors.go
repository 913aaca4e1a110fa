package rules

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// ProgramTexts holds the texts that show which selectors programs can have.
type ProgramTexts struct {
	// Objects are the texts that build abstract programs: the translator, and the examples that are data.
	Objects []string
	// Translated returns the examples that go through the translator, whose
	// identifiers may become keys. It is nil if there is no translator.
	Translated func() []string
}

// wordPattern matches a name, and selectorPattern one that starts with s-.
var (
	wordPattern     = lazy.Regexp(`[\pL_][\pL\pN\pM_]*(-\pL[\pL\pN\pM_]*)*`)
	selectorPattern = lazy.Regexp(`\bs(-\pL[\pL\pN\pM_]*)+`)
)

// application is the selection of a component whose selector is written out: s-a(x), x.a or x["a"].
type application struct {
	mention
	from expr.Expr
}

// selectorUse says which selectors a spec applies, and which it may build objects with.
type selectorUse struct {
	applied []application
	built   map[string]bool
	// computesKeys is set if an object may get a key that is written nowhere, as a table of a program's identifiers does.
	computesKeys bool
}

// warnSelectors finds the selectors that are applied, but that nothing builds.
// Any other mention counts as building, since it may end up as a key. It passes
// over the selectors that have been reported already.
func (l *Loaded) warnSelectors(found *diag.List, programs ProgramTexts, reported map[string]bool) {
	if l.Program == nil && len(programs.Objects) == 0 && l.usedGiven[programName] {
		return // nothing says what programs look like
	}
	use := l.findSelectorUse(programs)
	built := slices.Collect(maps.Keys(use.built))
	nearestName := nearestAmong(slices.Clone(built))
	nearestSelector := nearestAmong(slices.DeleteFunc(built, func(name string) bool { return !isSelector(name) }))
	programWords := sync.OnceValue(func() map[string]bool { return identifiers(programs) })

	for _, a := range use.applied {
		if reported[a.name] || use.built[a.name] {
			continue
		}
		var near string
		if isSelector(a.name) {
			near = nearestSelector(a.name)
		} else {
			// Where keys are computed, env.main may be right although nothing here
			// spells main. Then only a name that looks like a slip is reported.
			near = nearestName(a.name)
			if use.computesKeys && near == "" || programWords()[a.name] {
				continue
			}
		}
		reported[a.name] = true
		unbuilt := found.Warnf(a.pos, diag.UnknownSelector, "no predicate or definition builds an object with the selector %s, so this is always null", a.name)
		unbuilt.Suggestion = near
	}
	l.warnProgramSelectors(found, use.applied, reported)
}

func isSelector(name string) bool { return strings.HasPrefix(name, "s-") }

// warnProgramSelectors finds the selectors that are applied to the program itself, whose predicate does not allow them.
func (l *Loaded) warnProgramSelectors(found *diag.List, applied []application, reported map[string]bool) {
	if l.Program == nil || l.isRedefined(programName) {
		return
	}
	nearest := nearestAmong(allowedSelectors(l.predicates, l.Program))
	for _, a := range applied {
		if reported[a.name] || !isName(a.from, programName) || l.Program.Allows(value.Str(a.name)) {
			continue
		}
		reported[a.name] = true
		absent := found.Warnf(a.pos, diag.UnknownSelector, "the program's predicate does not allow a component %s, so this is always null", a.name)
		absent.Suggestion = nearest(a.name)
		absent.Details = []diag.Detail{{Pos: l.ProgramPos, Text: "every program must satisfy " + l.Program.Text}}
	}
}

// identifiers returns the words of the examples that go through the translator.
func identifiers(programs ProgramTexts) map[string]bool {
	words := map[string]bool{}
	if programs.Translated != nil {
		addWords(words, programs.Translated())
	}
	return words
}

// addWords adds the names in some texts to a set. Where a hyphen may be a minus, it adds both readings.
func addWords(set map[string]bool, texts []string) {
	for _, text := range texts {
		for _, word := range wordPattern().FindAllString(text, -1) {
			set[word] = true
			if isSelector(word) || !strings.Contains(word, "-") {
				continue
			}
			for _, part := range strings.Split(word, "-") {
				set[part] = true
			}
			if selector := selectorPattern().FindString(word); selector != "" {
				set[selector] = true
			}
		}
	}
}

// findSelectorUse collects the selectors of the programs, the predicates, the state and all expressions.
func (l *Loaded) findSelectorUse(programs ProgramTexts) selectorUse {
	use := selectorUse{built: map[string]bool{syntax.Control: true}, computesKeys: l.predicates.HasFamilies()}
	texts := append(slices.Clone(programs.Objects), Words(l.file.Root.Get("given")))
	for _, example := range l.file.Examples {
		texts = append(texts, Words(example.Given))
	}
	addWords(use.built, texts)
	if programs.Translated != nil && use.built["place"] {
		// A translator's X.place is an object of these two.
		use.built["line"] = true
		use.built["column"] = true
	}
	for _, selector := range append(l.predicates.Selectors(), l.Components...) {
		use.noteBuilt(selector)
	}
	for _, first := range l.firstValues {
		first.each(func(part firstValue) {
			use.noteBuilt(part.key)
			use.noteBuilt(part.constant)
		})
	}
	l.findSelectorsOfExpressions(&use)
	return use
}

func (use *selectorUse) noteBuilt(key value.Value) {
	if name, ok := key.AsString(); ok {
		use.built[name] = true
	}
}

// findSelectorsOfExpressions adds the selectors that expressions apply, in the
// order of the text, and takes their other selectors and strings as built.
func (l *Loaded) findSelectorsOfExpressions(use *selectorUse) {
	isApplied := map[diag.Pos]bool{}
	l.walk(func(e expr.Expr) {
		if a, ok := l.application(e); ok {
			use.applied = append(use.applied, a)
			isApplied[a.pos] = true
			return
		}
		switch e := e.(type) {
		case *expr.Name, *expr.Const:
			if key, ok := l.writtenKey(e); ok && !isApplied[e.Pos()] {
				use.built[key] = true
			}
		case *expr.Pair:
			if _, ok := l.writtenKey(e.Key); !ok {
				use.computesKeys = true
			}
		}
	})
	slices.SortFunc(use.applied, func(a, b application) int { return diag.Compare(a.pos, b.pos) })
}

// application takes e apart, if it applies a selector that is written out.
func (l *Loaded) application(e expr.Expr) (application, bool) {
	if field, ok := e.(*expr.Field); ok {
		return application{mention{field.Name.Text, field.Name.Pos()}, field.X}, true
	}
	key, from := keyAndBase(e)
	name, ok := l.writtenKey(key)
	// Only whole words are collected from texts, so nothing is known of a key such as "+".
	if !ok || wordPattern().FindString(name) != name || name == "" {
		return application{}, false
	}
	return application{mention{name, key.Pos()}, from}, true
}

// writtenKey returns the text of a string constant, or of a name that is a selector.
func (l *Loaded) writtenKey(e expr.Expr) (string, bool) {
	switch e := e.(type) {
	case *expr.Const:
		return e.Value.AsString()
	case *expr.Name:
		return e.Text, isSelector(e.Text) && !l.isRedefined(e.Text)
	}
	return "", false
}

// Words returns the keys and scalars of YAML data as one text.
func Words(node *spec.Node) string {
	var b strings.Builder
	for queue := []*spec.Node{node}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		if n == nil {
			continue
		}
		b.WriteString(n.Text.String() + " ")
		queue = append(queue, n.Items...)
		for _, pair := range n.Pairs {
			b.WriteString(pair.Key.String() + " ")
			queue = append(queue, pair.Value)
		}
	}
	return b.String()
}
