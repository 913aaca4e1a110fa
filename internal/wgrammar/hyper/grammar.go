package hyper

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
)

// Grammar is a W-grammar, however faulty.
type Grammar struct {
	Metanotions  []Metanotion
	Rules        []*Rule
	Alternatives []*Alternative // of all the rules, in order
	Members      []*Member      // of all the alternatives, after the start notion
	Symbols      []*Symbol
	Skip         *lex.Skip // nil for white space
	Hints        Hints
	Assumptions  []*Assumption
	Hinted       []Meta // the metanotions that the hints and assumptions name
	// Start has the start notion as the one member of its one alternative. It
	// is not among the Rules, and is nil if the spec gives no start notion.
	Start *Rule
	// Partial reports that a rule or a symbol could not be read and is left out.
	Partial bool
	// Mentions counts each word wherever the spec has it, even in a rule that could not be read.
	Mentions map[string]int

	words     map[string]bool // the runs of marks that the rules write without a space
	metaMarks map[rune]bool   // the marks that the metarules use
	longest   int             // the length of the longest word
}

// Metanotion is a name with its metarules. An undefined one has no alternatives.
type Metanotion struct {
	Name         string
	Label        string // of its metarule, if rules have labels
	Pos          diag.Pos
	Defined      bool
	Starred      bool // unused on purpose
	Alternatives []Notion
	Worded       []Words   // the alternatives again, word by word
	Sources      []Written // and again, where they stand
	wild         bool      // see Lenient
}

// Variable is a metanotion as one rule names it: TAG, or TAG1.
type Variable struct {
	Name string
	Meta Meta
}

// Words is a hypernotion cut where the spec has spaces: each run of marks is one word.
type Words []Item

// Notion joins the words.
func (words Words) Notion() (n Notion) {
	var marks strings.Builder // since the last variable
	for _, it := range words {
		marks.WriteString(it.Marks)
		if it.IsVar() {
			n = append(n, Proto(marks.String())...)
			n = append(n, it)
			marks.Reset()
		}
	}
	return append(n, Proto(marks.String())...)
}

// Written is a hypernotion where it stands in the spec.
type Written struct {
	Notion Notion
	Words  Words
	Text   string // on one line, without comments
	Pos    diag.Pos
	Places []diag.Pos // of each occurrence of a variable
	Label  string     // of the rule that it stands in, if rules have labels
}

// Quoted returns a hypernotion as messages cite it: in quotes, with the label of its rule.
func (w *Written) Quoted() string { return withLabel("'"+w.Text+"'", w.Label) }

// Quoted returns a metanotion as messages cite it: with the label of its metarule.
func (m Metanotion) Quoted() string { return withLabel(m.Name, m.Label) }

func withLabel(text, label string) string {
	if label == "" {
		return text
	}
	return text + " (rule " + label + ")"
}

// Rule is a hyper-rule. Its variables are numbered across all its alternatives,
// those of the left side first.
type Rule struct {
	Index        int
	Left         Written
	Starred      bool // unused on purpose
	Vars         []Variable
	Alternatives []*Alternative
}

// Called returns what a message calls the rule that it points at.
func (r *Rule) Called() string {
	if r.Left.Label == "" {
		return "this rule"
	}
	return "rule " + r.Left.Label
}

// Alternative is one right side of a hyper-rule. EMPTY is not among its members.
type Alternative struct {
	Index   int // in Grammar.Alternatives; -1 for the start
	Rule    *Rule
	Pos     diag.Pos
	Members []*Member
}

// Member is a hypernotion on the right of a rule.
type Member struct {
	Written
	Index       int
	Alternative *Alternative
}

// Symbol is an entry of the table of representations.
type Symbol struct {
	Key       Written
	Vars      []Variable
	Spellings []string
	Pattern   string       // if there are no spellings
	Compiled  *lex.Pattern // of Pattern
	// Hides reports that no shorter symbol is read where the pattern matches.
	Hides     bool
	spell     string          // the words for one character, which is written $
	spellEach map[rune]string // the words for the characters that have their own
}

// SpellingOf returns the words that stand for one character of a match of the pattern.
func (s *Symbol) SpellingOf(char rune) string {
	words, own := s.spellEach[char]
	if !own {
		words = s.spell
	}
	return strings.ReplaceAll(words, "$", string(char))
}

// Notions returns the left side and then the members.
func (a *Alternative) Notions() []Notion {
	notions := []Notion{a.Rule.Left.Notion}
	for _, m := range a.Members {
		notions = append(notions, m.Notion)
	}
	return notions
}

// Right returns the items of all the members in a row.
func (a *Alternative) Right() []Item { return slices.Concat(a.Notions()[1:]...) }

// String returns the alternative with its label and left side, as books print it.
func (a *Alternative) String() string {
	var members []string
	for _, m := range a.Members {
		members = append(members, m.Text)
	}
	return Labelled(a.Rule.Left.Label, Production(a.Rule.Left.Text, members))
}

// Production writes one alternative of a rule.
func Production(left string, members []string) string {
	if len(members) == 0 {
		members = []string{emptyName}
	}
	return left + ": " + strings.Join(members, ", ") + "."
}

// Place returns where a variable first occurs.
func (w *Written) Place(v Var) diag.Pos {
	occurrence := 0
	for _, it := range w.Notion {
		if !it.IsVar() {
			continue
		}
		if it.Var == v {
			return w.Places[occurrence]
		}
		occurrence++
	}
	return w.Pos
}

// Needed lists some metanotions and all that their metarules use, directly or not, each once.
func (g *Grammar) Needed(roots ...Meta) []Meta {
	var needed []Meta
	seen := map[Meta]bool{}
	add := func(m Meta) {
		if !seen[m] {
			seen[m] = true
			needed = append(needed, m)
		}
	}
	for _, m := range roots {
		add(m)
	}
	for i := 0; i < len(needed); i++ {
		for _, it := range slices.Concat(g.Metanotions[needed[i]].Alternatives...) {
			if it.IsVar() {
				add(it.Meta)
			}
		}
	}
	return needed
}

// Lenient returns the grammar in which the given metanotions stand for any
// marks at all. Checked in that form, one faulty metanotion is one mistake.
func (g *Grammar) Lenient(faulty []Meta) *Grammar {
	var marks []rune
	for word := range g.words {
		marks = append(marks, []rune(word+SymbolSuffix)...)
	}
	slices.Sort(marks)
	marks = slices.Compact(marks)
	lenient := *g
	lenient.Metanotions = slices.Clone(g.Metanotions)
	for _, m := range faulty {
		// M :: EMPTY; M a; M b; and so on.
		alternatives := []Notion{nil}
		for _, mark := range marks {
			alternatives = append(alternatives, Notion{{Meta: m}, {Marks: string(mark)}})
		}
		lenient.Metanotions[m].Alternatives = alternatives
		lenient.Metanotions[m].wild = true
	}
	return &lenient
}

// IsWild reports whether Lenient has made a metanotion stand for anything.
func (g *Grammar) IsWild(m Meta) bool { return g.Metanotions[m].wild }

// HasWild reports whether Lenient has made some metanotion stand for anything.
func (g *Grammar) HasWild() bool {
	return slices.ContainsFunc(g.Metanotions, func(m Metanotion) bool { return m.wild })
}
