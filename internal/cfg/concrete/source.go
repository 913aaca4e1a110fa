package concrete

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/scannerless"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/notation"
	"github.com/langspec/langspec/internal/spec"
)

// published is what is known of a grammar that the key source reads in ABNF, EBNF or BNF.
type published struct {
	*notation.Grammar
	// alphabet is nil if the grammar has tokens.
	alphabet    *scannerless.Alphabet
	differences []scannerless.Difference
	// unusedTokens are the rules that are meant as tokens, and that no rule uses.
	unusedTokens []*ebnf.Expr
	// undefined has the names that the files use and do not define, each with the index of its finding among the problems.
	undefined    map[cfg.Symbol]int
	guessedStart bool // no key or flag names the start symbol
	wantsClasses bool // the spec requires a property that the LL and LR checks give
}

// readSource reads the files under the key source. A yacc file brings keys of its own, which r.file gets.
func (r *reader) readSource() {
	root := r.file.Root
	if root.Get("source") == nil {
		r.refuseKeys("is about the files under source, and this spec has none", "notation", "lexical")
		return
	}
	r.hasSource = true
	before := len(r.problems)
	chosen := r.readNotation()
	paths := root.Get("source").AsTexts("source", &r.problems)
	var files []notation.File
	seen := map[string]bool{}
	for _, path := range paths {
		source := r.openSource(path)
		switch {
		case source == nil || seen[source.Name]:
			continue
		case spec.FormOf(source.Name) != spec.YaccForm:
			files = append(files, r.readRules(source, path, chosen))
		case len(paths) > 1:
			r.problems.Errorf(path.Pos(), diag.BadValue, "a yacc file is a whole grammar, so it must be the only file under source")
		default:
			r.refuseKeys("is not for a yacc file", "notation", "lexical")
			r.takeYaccKeys(r.options.Yacc(source, &r.problems))
		}
		seen[source.Name] = true
	}
	if len(files) > 0 {
		r.published = &published{Grammar: notation.Merge(files, &r.problems), undefined: map[cfg.Symbol]int{}}
	}
	if len(paths) == 0 && len(r.problems) == before {
		r.problems.Errorf(root.Get("source").Pos, diag.BadValue, "source needs the name of a grammar file, such as grammar.abnf")
	}
	if r.problems[before:].HasErrors() {
		r.Partial = true
		r.usefulUnknown = true
		r.sourceLost = len(files) < len(paths)
	}
}

// refuseKeys reports those of some keys that the spec has.
func (r *reader) refuseKeys(why string, keys ...string) {
	for _, key := range keys {
		if node := r.file.Root.Get(key); node != nil {
			r.problems.Errorf(node.Pos, diag.BadValue, "%s %s", key, why)
		}
	}
}

func (r *reader) readNotation() notation.Notation {
	text, given := r.file.Root.Get("notation").AsText("notation", &r.problems)
	chosen := notation.Notation(text.String())
	if given && !slices.Contains(notation.Notations, chosen) {
		r.problems.Errorf(text.Pos(), diag.BadValue, "notation must be %s, not %q", diag.Join(notation.Notations, "or"), text).
			Suggestion = diag.Nearest(text.String(), notation.Notations)
		return ""
	}
	return chosen
}

// openSource returns the content of a file under source, or nil after a mistake.
func (r *reader) openSource(path diag.Text) *diag.Source {
	if r.file.Bare {
		return r.file.Source
	}
	source, err := r.file.Files.ReadGrammar(r.file.Locate(path), &r.problems)
	if err != nil {
		r.problems.Errorf(path.Pos(), diag.BadReference, "%v; the path is relative to this spec", err)
	}
	return source
}

// readRules reads a file in the notation that its name or the key notation gives it.
func (r *reader) readRules(source *diag.Source, path diag.Text, chosen notation.Notation) (file notation.File) {
	before := len(r.problems)
	switch form := spec.FormOf(source.Name); {
	case form == spec.ABNFForm:
		file = notation.Read(source, notation.ABNF, &r.problems)
	case form == spec.MarkdownForm:
		file = notation.ReadMarkdown(source, chosen, &r.problems)
	case form == spec.EBNFForm || chosen != "":
		file = notation.Read(source, chosen, &r.problems)
	default:
		r.problems.Errorf(path.Pos(), diag.BadValue, "the name %s does not say what notation the file is in; end it in .abnf, .ebnf, .bnf, .y or .md, or add the key notation", path)
	}
	if len(file.Rules) == 0 && !r.problems[before:].HasErrors() {
		r.problems.Errorf(source.Span(0, 0), diag.RuleSyntax, "this file has no rules")
	}
	return file
}

// takeYaccKeys adds the keys of a yacc file, if it could be read, to those of the spec. The spec's own win.
func (r *reader) takeYaccKeys(keys *spec.Node) {
	if keys == nil {
		return
	}
	root := *r.file.Root
	root.Pairs = slices.Clone(root.Pairs)
	for _, p := range keys.Pairs {
		key := p.Key.String()
		own := slices.IndexFunc(root.Pairs, func(q spec.Pair) bool { return q.Key.String() == key })
		switch {
		case key == "productions":
			r.yaccProductions = p.Value
		case own < 0:
			root.Pairs = append(root.Pairs, p)
		case key == "tokens":
			root.Pairs[own].Value = withTokens(root.Pairs[own].Value, p.Value)
		}
	}
	file := *r.file
	file.Root = &root
	r.file = &file
}

// withTokens returns a list of a spec's own tokens, and then of those others that it does not name.
func withTokens(own, others *spec.Node) *spec.Node {
	all := &spec.Node{Shape: spec.List, Pos: own.Pos, Items: slices.Clone(own.Items)}
	if own.Shape != spec.List && !own.IsEmpty() {
		all.Items = []*spec.Node{own}
	}
	named := map[string]bool{}
	for _, item := range all.Items {
		named[item.Text.String()] = true
		for _, p := range item.Pairs {
			named[p.Key.String()] = true
		}
	}
	rest := *others
	rest.Pairs = slices.DeleteFunc(slices.Clone(others.Pairs), func(p spec.Pair) bool { return named[p.Key.String()] })
	all.Items = append(all.Items, &rest)
	return all
}

// addSource puts the productions of the source before the spec's own. A left side
// that the spec has productions for keeps its place, with those in place of the source's.
func (r *reader) addSource() {
	own := r.drafts
	r.drafts = nil
	switch {
	case r.sourceLost: // each name in the spec may be defined there
		r.Common = nil
		return
	case r.published != nil:
		r.addPublished(own)
	case r.yaccProductions != nil:
		for _, item := range r.yaccProductions.Items {
			r.readText(item.Text, nil)
		}
	}
	for _, d := range r.drafts {
		for _, e := range d.symbols(map[*ebnf.Expr]bool{}) {
			r.fromSource[e.Text] = r.fromSource[e.Text] || e.Kind == ebnf.Symbol
		}
	}
	r.written = nil
	r.replaceDrafts(own)
	r.written = nil // resolve has not yet seen all the names
	if r.published != nil {
		r.mutate()
		r.findTerminals()
	}
}

// replaceDrafts merges the spec's own productions into those of the source. All that it has for one
// left side stand where the source's first did, or at the end if the source has none.
func (r *reader) replaceDrafts(own []draft) {
	replacements := map[string][]draft{}
	for _, d := range own {
		if len(d.left) > 1 {
			r.problems.Errorf(d.left[1].Pos, diag.RuleSyntax, "a grammar with a source is context-free: a production has one symbol on the left")
			r.giveUp(d.symbols(map[*ebnf.Expr]bool{}))
			continue
		}
		name := r.resolve(d.left[0].Text)
		replacements[name] = append(replacements[name], d)
	}
	var merged []draft
	for _, d := range slices.Concat(r.drafts, own) {
		name := r.resolve(d.left[0].Text)
		if replacing, isReplaced := replacements[name]; isReplaced {
			merged = append(merged, replacing...)
			replacements[name] = nil // the key stays, so later drafts of this name add nothing
		} else if len(d.left) == 1 {
			merged = append(merged, d)
		}
	}
	r.drafts = merged
}

// addPublished makes drafts of the rules in the files. The spec's own may use the core rules too.
func (r *reader) addPublished(own []draft) {
	for _, d := range own {
		r.published.Resolve(d.right)
	}
	for _, p := range r.file.Root.Get("fragments").AsMapping("fragments", new(diag.List)) {
		r.defineByFragment(p.Key)
	}
	for _, def := range r.published.Definitions {
		if def.Spoilt {
			r.spoilt = append(r.spoilt, def.Name)
		}
		for _, right := range def.Alternatives {
			d := draft{left: []*ebnf.Expr{def.Name}, right: right, helper: def.Core, pos: right.Pos}
			if len(def.Alternatives) == 1 {
				d.pos = def.Name.Pos
			}
			r.drafts = append(r.drafts, d)
		}
	}
}

// defineByFragment lets a fragment replace the rule of its name, or define one that the source only uses.
func (r *reader) defineByFragment(name diag.Text) {
	pattern, ok := r.keys.Fragment(name)
	if !ok || !r.published.Mentions(name.String()) {
		return
	}
	right, ok := scannerless.FromPattern(pattern, name.Pos())
	if !ok {
		r.problems.Errorf(name.Pos(), diag.BadPattern, `the fragment %s stands for a rule of the source, so it cannot have ^, $, \b or a lazy repetition`, name)
		return
	}
	r.published.Replace(&ebnf.Expr{Kind: ebnf.Symbol, Pos: name.Pos(), Text: name.String()}, []*ebnf.Expr{right})
}

// startSteps bounds the search for the rule that leads to most others.
const startSteps = 5_000_000

// guessStart takes the first rule as the start, unless another leads to more than
// twice as many rules. Standards begin either with the whole, or with the smallest parts.
func (r *reader) guessStart() {
	r.published.guessedStart = r.file.Restart.Len() == 0
	var rules []cfg.Symbol
	uses := map[cfg.Symbol][]cfg.Symbol{}
	isOwn := map[cfg.Symbol]bool{}
	for _, d := range r.drafts {
		if d.helper {
			continue
		}
		left := r.Symbol(d.left[0])
		rules = append(rules, left)
		isOwn[left] = true
		for _, e := range namesIn(d.right) {
			uses[left] = append(uses[left], r.Symbol(e))
		}
	}
	if len(rules) == 0 {
		return
	}
	ownUses := func(rule cfg.Symbol) []cfg.Symbol {
		return slices.DeleteFunc(slices.Clone(uses[rule]), func(s cfg.Symbol) bool { return !isOwn[s] })
	}
	r.Grammar.Start = rules[0]
	covered := reachable(rules[:1], ownUses) // these lead to no more rules than one that has been tried
	toBeat := 2 * len(covered)
	steps := 0
	for _, rule := range rules {
		if covered[rule] || steps > startSteps {
			continue
		}
		reached := reachable([]cfg.Symbol{rule}, ownUses)
		maps.Copy(covered, reached)
		steps += len(reached)
		if len(reached) > toBeat {
			r.Grammar.Start = rule
			toBeat = len(reached)
		}
	}
}

// tolerateUnreached turns the error for an undefined rule into a warning if no start rule
// leads to it. No verdict depends on it, and a standard often prints rules that need another's.
func (r *reader) tolerateUnreached() {
	if len(r.published.undefined) == 0 || r.usefulUnknown {
		return
	}
	reached := reachable(slices.Concat([]cfg.Symbol{r.Grammar.Start}, r.Entries), r.uses())
	for name, finding := range r.published.undefined {
		if !reached[name] {
			r.problems[finding].Severity = diag.Warning
		}
	}
}

// finishSource does what needs the lowered grammar.
func (r *reader) finishSource() {
	if r.published == nil {
		return
	}
	r.published.wantsClasses = len(r.file.Require) > 0
	r.tolerateUnreached()
	if len(r.published.differences) > 0 && !r.problems.HasErrors() {
		r.exact = scannerless.Subtract(r.Grammar, r.published.differences, &r.problems)
	}
}
