package hyper

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/lexkeys"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// maxVariables bounds the metanotions in one hypernotion, since matching two is
// cubic in them. ALGOL 68 has at most 12.
const maxVariables = 256

// A reader builds a grammar in three steps: it scans text into tokens, cuts those
// into drafts of rules, and reads the hypernotions of each draft.
type reader struct {
	g               *Grammar
	d               *diag.List
	start           span            // the key of that name; without tokens if there is none
	metas           map[string]Meta // by name, with a plain suffix
	quotedTerminals map[string]bool // those that have their symbol
	valueLabels     map[string]bool // see noteValueLabels
	label           string          // of the rule in hand
	// lostMetarule reports that a metarule could not be read, so a name may only seem undefined.
	lostMetarule bool
	suggester    diag.Suggester // of the defined metanotions
}

// Read builds the grammar of a spec and reports what cannot be read.
func Read(file *spec.File, d *diag.List) *Grammar {
	g := &Grammar{Mentions: map[string]int{}, words: map[string]bool{}, metaMarks: map[rune]bool{}}
	r := reader{g: g, d: d, metas: map[string]Meta{}, quotedTerminals: map[string]bool{}}
	r.readMetarules(spec.Override(file, r.draftsOfAllFiles(file, metaLevel), describeMetarule, d))
	r.readHyperrules(file)
	for _, p := range file.Root.Get("symbols").AsMapping("symbols", d) {
		r.symbol(p)
	}
	r.g.Skip = lexkeys.NewReader(file.Root, r.d).Skip()
	r.hints(file.Root.Get("hints"))
	r.assumptions(file.Root.Get("assume"))
	r.g.mutate(file.Mutate)
	return r.g
}

// unreadable reports text that is left out, so that the grammar is partial.
func (r *reader) unreadable(pos diag.Pos, format string, args ...any) *diag.Diagnostic {
	r.g.Partial = true
	return r.d.Errorf(pos, diag.RuleSyntax, format, args...)
}

// readMetarules declares all the metanotions first, as a metarule may use a later one.
func (r *reader) readMetarules(drafts []draft) {
	var rules []draft
	for _, rule := range drafts {
		if !rule.left.isOne(name) {
			found := r.unreadable(rule.left.pos(), "the left side of a metarule is one metanotion, in capitals")
			if text := rule.left.String(); strings.TrimFunc(text, unicode.IsLetter) == "" {
				found.Suggestion = strings.ToUpper(text)
			}
			continue
		}
		rules = append(rules, rule)
		if name := rule.left.String(); name != emptyName {
			m := r.declare(name, rule.left.pos())
			def := &r.g.Metanotions[m]
			def.Defined = true
			def.Starred = rule.starred
			def.Label = cmp.Or(def.Label, rule.label)
		}
	}
	r.lostMetarule = r.g.Partial
	for _, rule := range rules {
		r.readMetarule(rule)
	}
	r.noteValueLabels(rules)
	r.warnOfSignsForNothing(rules)
	r.warnOfDigitsAsNumbers(rules)
}

// readMetarule adds the alternatives of a rule to its metanotion. The rule for EMPTY is only checked.
func (r *reader) readMetarule(rule draft) {
	r.label = rule.label
	m, isDefined := r.defined(rule.left.String())
	for _, alternative := range rule.alternatives {
		w := r.hypernotion(alternative, new([]Variable))
		if !isDefined {
			if len(w.Notion) > 0 {
				r.d.Errorf(w.Pos, diag.DuplicateName, "EMPTY is predefined, and may be defined again only as empty")
			}
			continue
		}
		def := &r.g.Metanotions[m]
		def.Alternatives = append(def.Alternatives, w.Notion)
		def.Worded = append(def.Worded, w.Words)
		def.Sources = append(def.Sources, w)
		for _, it := range w.Notion {
			for _, mark := range it.Marks {
				r.g.metaMarks[mark] = true
			}
		}
	}
	r.label = ""
}

// readHyperrules reads the start notion, which so becomes the first member, and then the rules.
func (r *reader) readHyperrules(file *spec.File) {
	startKey := file.Root.Get("start")
	text, hasStart := startKey.AsText("start", r.d)
	if hasStart {
		r.start = r.scan(text)
	}
	rules := r.draftsOfAllFiles(file, hyperLevel)
	switch {
	case len(rules) == 0 && !r.g.Partial:
		r.d.Errorf(file.Pos, diag.MissingKey, "a w-grammar needs hyperrules, with at least one rule")
	case hasStart:
		r.readStart(r.start)
	case startKey == nil && len(rules) > 0:
		r.readStart(defaultStart(file, rules).left)
	}
	for _, rule := range rules {
		r.label = rule.label
		r.readHyperrule(rule)
	}
	r.label = ""
	r.warnOfBNF(rules)
	r.warnOfSignsForNothing(rules)
}

func (r *reader) readStart(s span) {
	if len(s.tokens) == 0 {
		r.d.Errorf(s.pos(), diag.BadValue, "start must name a notion")
		return
	}
	rule := &Rule{Index: -1}
	a := &Alternative{Index: -1, Rule: rule, Pos: s.pos()}
	rule.Alternatives = []*Alternative{a}
	r.addMember(a, r.hypernotion(s, &rule.Vars))
	r.g.Start = rule
}

func (r *reader) readHyperrule(d draft) {
	rule := &Rule{Index: len(r.g.Rules), Starred: d.starred}
	rule.Left = r.hypernotion(d.left, &rule.Vars)
	if len(rule.Left.Notion) == 0 {
		r.unreadable(d.left.pos(), "the left side of this rule is empty")
		return
	}
	r.g.Rules = append(r.g.Rules, rule)
	for _, alternative := range d.alternatives {
		r.readAlternative(rule, alternative)
	}
}

// readAlternative adds an alternative to a rule, without the members that are EMPTY.
func (r *reader) readAlternative(rule *Rule, s span) {
	a := &Alternative{Index: len(r.g.Alternatives), Rule: rule, Pos: s.pos()}
	rule.Alternatives = append(rule.Alternatives, a)
	r.g.Alternatives = append(r.g.Alternatives, a)
	members := s.split(",")
	for _, member := range members {
		var w Written
		switch {
		case member.isOne(quoted):
			w = r.quotedTerminal(member)
		case len(member.tokens) == 0 && len(members) > 1:
			r.d.Errorf(member.pos(), diag.RuleSyntax, "a member is missing beside this comma; write EMPTY if nothing is meant")
		default:
			w = r.hypernotion(member, &rule.Vars)
		}
		if len(w.Notion) > 0 {
			r.addMember(a, w)
		}
	}
}

func (r *reader) addMember(a *Alternative, w Written) {
	m := &Member{Written: w, Index: len(r.g.Members), Alternative: a}
	a.Members = append(a.Members, m)
	r.g.Members = append(r.g.Members, m)
}

// hypernotion reads marks and metanotions, adding new variables to the scope.
func (r *reader) hypernotion(s span, scope *[]Variable) Written {
	w := Written{Pos: s.pos(), Text: s.String(), Label: r.label}
	cures := map[string]bool{} // each is given once, though a bracket is opened and closed
	for i, t := range s.tokens {
		if t.kind == word {
			r.g.addWord(t.text)
			w.Words = append(w.Words, Item{Marks: t.text})
			continue
		}
		if len(w.Places) == maxVariables {
			r.d.Errorf(s.place(t), diag.Limit, "%v", limit.Reached("a hypernotion", maxVariables, "metanotions"))
			r.g.Partial = true
			break
		}
		if m, ok := r.metanotionAt(s, i, cures); ok {
			w.Words = append(w.Words, Item{Var: enter(scope, Variable{t.text, m}), Meta: m})
			w.Places = append(w.Places, s.place(t))
		}
	}
	w.Notion = w.Words.Notion()
	return w
}

// metanotionAt resolves a token that is no word, and reports false for EMPTY. What
// cannot be read becomes an undefined metanotion, so that the rest of the rule can still be checked.
func (r *reader) metanotionAt(s span, i int, cures map[string]bool) (Meta, bool) {
	t := s.tokens[i]
	if t.kind == name {
		return r.resolve(s, i)
	}
	cure := cureFor(t)
	if t.text == "_" && 0 < i && i+1 < len(s.tokens) && s.tokens[i-1].kind == name && isNumber(s.tokens[i+1].text) {
		cure = "write the number straight after its metanotion, as in " + s.tokens[i-1].text + s.tokens[i+1].text
	}
	if !cures[cure] {
		cures[cure] = true
		r.unreadable(s.place(t), "%q cannot stand here: %s", t.text, cure)
	}
	return r.declare("…", s.place(t)), true
}

// enter returns the number of a variable in a scope, to which it adds a new one.
func enter(scope *[]Variable, v Variable) Var {
	at := slices.IndexFunc(*scope, func(other Variable) bool { return other.Meta == v.Meta && sameName(other.Name, v.Name) })
	if at < 0 {
		at = len(*scope)
		*scope = append(*scope, v)
	}
	return Var(at)
}
