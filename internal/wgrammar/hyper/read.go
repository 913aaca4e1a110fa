package hyper

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/lexkeys"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const emptyName = "EMPTY"

// maxVariables bounds the metanotions in one hypernotion, since matching two is
// cubic in them. ALGOL 68 has at most 12.
const maxVariables = 256

type reader struct {
	g     *Grammar
	d     *diag.List
	metas map[string]Meta
	// lost reports that a metarule could not be read, so a name may only seem undefined.
	lost      bool
	suggester diag.Suggester // of the defined metanotions
}

// Read builds the grammar of a spec and reports what cannot be read.
func Read(file *spec.File, d *diag.List) *Grammar {
	r := reader{g: &Grammar{words: map[string]bool{}}, d: d, metas: map[string]Meta{}}
	r.metarules(spec.Override(file, r.draftsOfAllFiles(file, "metarules", "::"), describeMetarule, d))
	rules := r.draftsOfAllFiles(file, "hyperrules", ":")
	switch start := file.Root.Get("start"); {
	case len(rules) == 0 && !r.g.Partial:
		d.Errorf(file.Pos, diag.MissingKey, "a w-grammar needs hyperrules, with at least one rule")
	case start != nil:
		if text, ok := start.AsText("start", d); ok {
			r.start(r.stretch(text))
		}
	case len(rules) > 0:
		r.start(defaultStart(file, rules).left)
	}
	for _, rule := range rules {
		r.hyperrule(rule)
	}
	for _, p := range file.Root.Get("symbols").AsMapping("symbols", d) {
		r.symbol(p)
	}
	r.g.Skip = lexkeys.NewReader(file.Root, r.d).Skip()
	r.hints(file.Root.Get("hints"))
	r.assumptions(file.Root.Get("assume"))
	return r.g
}

func (r *reader) declare(name string, pos diag.Pos) Meta {
	m, ok := r.metas[name]
	if !ok {
		m = Meta(len(r.g.Metanotions))
		r.metas[name] = m
		r.g.Metanotions = append(r.g.Metanotions, Metanotion{Name: name, Pos: pos})
	}
	return m
}

func (r *reader) metarules(drafts []draft) {
	drafts = slices.DeleteFunc(drafts, func(rule draft) bool {
		if len(rule.left.tokens) != 1 || rule.left.tokens[0].kind != name {
			r.d.Errorf(rule.left.pos(), diag.RuleSyntax, "the left side of a metarule is one metanotion, in capitals")
			r.g.Partial = true
			return true
		}
		if name := rule.left.tokens[0].text; name != emptyName {
			m := r.declare(name, rule.left.pos())
			r.g.Metanotions[m].Defined, r.g.Metanotions[m].Starred = true, rule.starred
		}
		return false
	})
	r.lost = r.g.Partial
	for _, rule := range drafts {
		m, declared := r.metas[rule.left.tokens[0].text]
		for _, alternative := range rule.alternatives {
			written := r.hypernotion(alternative, new([]Variable))
			n := written.Notion
			if declared {
				r.g.Metanotions[m].Alternatives = append(r.g.Metanotions[m].Alternatives, n)
				r.g.Metanotions[m].Worded = append(r.g.Metanotions[m].Worded, written.Words)
			} else if len(n) > 0 {
				r.d.Errorf(alternative.pos(), diag.DuplicateName, "EMPTY is predefined, and may be defined again only as empty")
			}
		}
	}
}

func (r *reader) start(s stretch) {
	rule := &Rule{Index: -1}
	a := &Alternative{Index: -1, Rule: rule, Pos: s.pos()}
	rule.Alternatives = []*Alternative{a}
	if len(s.tokens) == 0 {
		r.d.Errorf(s.pos(), diag.BadValue, "start must name a notion")
		return
	}
	r.addMember(a, r.hypernotion(s, &rule.Vars))
	r.g.Start = rule
}

func (r *reader) addMember(a *Alternative, w Written) {
	m := &Member{Written: w, Index: len(r.g.Members), Alternative: a}
	a.Members = append(a.Members, m)
	r.g.Members = append(r.g.Members, m)
}

func (r *reader) hyperrule(d draft) {
	rule := &Rule{Index: len(r.g.Rules), Starred: d.starred}
	if rule.Left = r.hypernotion(d.left, &rule.Vars); len(rule.Left.Notion) == 0 {
		r.d.Errorf(d.left.pos(), diag.RuleSyntax, "the left side of this rule is empty")
		r.g.Partial = true
		return
	}
	r.g.Rules = append(r.g.Rules, rule)
	for _, s := range d.alternatives {
		a := &Alternative{Index: len(r.g.Alternatives), Rule: rule, Pos: s.pos()}
		members := s.split(",")
		for _, member := range members {
			if w := r.hypernotion(member, &rule.Vars); len(w.Notion) > 0 {
				r.addMember(a, w)
			} else if len(member.tokens) == 0 && len(members) > 1 {
				r.d.Errorf(member.pos(), diag.RuleSyntax, "a member is missing beside this comma; write EMPTY if nothing is meant")
			}
		}
		rule.Alternatives = append(rule.Alternatives, a)
		r.g.Alternatives = append(r.g.Alternatives, a)
	}
}

// hypernotion reads marks and metanotions, adding new variables to the scope.
// What cannot be read becomes an undefined metanotion, so that the rest of the
// rule can still be checked.
func (r *reader) hypernotion(s stretch, scope *[]Variable) Written {
	w := Written{Pos: s.pos()}
	var text, marks strings.Builder
	flush := func() {
		w.Notion = w.Notion.Append(Proto(marks.String())...)
		marks.Reset()
	}
	for i, t := range s.tokens {
		if i > 0 && s.tokens[i-1].to < t.from {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
		if t.kind != word && len(w.Places) == maxVariables {
			r.d.Errorf(s.place(t), diag.Limit, "%v", limit.Reached("a hypernotion", maxVariables, "metanotions"))
			r.g.Partial = true
			break
		}
		if t.kind == word {
			r.g.addWord(t.text)
			marks.WriteString(t.text)
			w.Words = append(w.Words, Item{Marks: t.text})
		} else if m, ok := r.metanotion(s, t); ok {
			v := slices.Index(*scope, Variable{t.text, m})
			if v < 0 {
				v, *scope = len(*scope), append(*scope, Variable{t.text, m})
			}
			flush()
			w.Notion = append(w.Notion, Item{Var: Var(v), Meta: m})
			w.Words = append(w.Words, Item{Var: Var(v), Meta: m})
			w.Places = append(w.Places, s.place(t))
		}
	}
	flush()
	w.Text = text.String()
	return w
}

// metanotion resolves a token that is no word. It reports false for EMPTY.
func (r *reader) metanotion(s stretch, t token) (Meta, bool) {
	if t.kind != name {
		r.d.Errorf(s.place(t), diag.RuleSyntax, "%q cannot stand here: %s", t.text, strayHint(t))
		r.g.Partial = true // it may stand for a comma or a full stop
		return r.declare("…", s.place(t)), true
	}
	stem := strings.TrimRightFunc(t.text, unicode.IsDigit)
	for _, name := range []string{t.text, stem} {
		if m, ok := r.metas[name]; ok && r.g.Metanotions[m].Defined {
			return m, true
		}
	}
	if stem == emptyName {
		return 0, false
	}
	if !r.lost {
		r.d.Errorf(s.place(t), diag.UndefinedMetanotion, "no metarule defines the metanotion %s", stem).Suggestion = r.nearest(stem)
	}
	return r.declare(stem, s.place(t)), true
}

// nearest finds the metanotion that a name is a slip for, or two that have run together.
func (r *reader) nearest(name string) string {
	defined := func(name string) bool {
		m, declared := r.metas[name]
		return name == emptyName || declared && r.g.Metanotions[m].Defined
	}
	for cut := 1; cut < len(name)-1; cut++ {
		if defined(name[:cut]) && defined(name[cut:]) {
			return name[:cut] + " " + name[cut:]
		}
	}
	return r.suggester.Nearest(name, func() []string {
		names := []string{emptyName}
		for _, m := range r.g.Metanotions {
			if m.Defined {
				names = append(names, m.Name)
			}
		}
		return names
	})
}

func strayHint(t token) string {
	switch {
	case t.is(","):
		return "commas part the members of a hyper-rule, and nothing else"
	case t.is(".") || t.kind == colon:
		return "a rule has one left side, and ends at its full stop"
	case t.text == "|":
		return "alternatives are parted by ';'"
	case t.text == "#":
		return "a comment inside rule text is written in {braces}"
	}
	return "a hypernotion is made of small letters, digits, ( ) < > and metanotions in capitals"
}
