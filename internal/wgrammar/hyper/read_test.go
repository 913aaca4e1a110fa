package hyper

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// readsWell reads a text as both sections. Each finding and each member must have a place.
func readsWell(t *testing.T, rules string) {
	var d diag.List
	text := strconv.Quote(rules)
	file := spec.Parse(diag.NewSource("spec", "langspec: w-grammar\nmetarules: "+text+"\nhyperrules: "+text), &d)
	if file == nil || d.HasErrors() {
		return // YAML does not take the text
	}
	g := Read(file, &d)
	for _, found := range d {
		if found.Pos.Line() == 0 {
			t.Errorf("%q: no position: %s", rules, found.Message)
		}
	}
	for _, m := range g.Members {
		if m.Pos.Line() == 0 || !slices.Equal(m.Notion, Notion{}.Append(m.Words...)) {
			t.Errorf("%q: the member %q has no position, or other words than marks", rules, m.Text)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("A) L ::= a; ...; c. B) N :: ε; N1; ...")
	f.Add("(h1) s → L' t, \"x\", L₁ t.\n*1.2.b) L t -> 'y'; \"a\"; …; \"c\". // c")
	f.Add("1. Start : ⟨go-on⟩ {a {b}} /* c */\n2. t : ; .")
	f.Fuzz(readsWell)
}

// Random bytes seldom make a label or a range, so this joins pieces of the notation.
func TestRandomNotation(t *testing.T) {
	pieces := strings.Fields(`a) (h1) 1. [2] * a c z 0 9 ε N N1 N' N₁ EMPTY Start : :: ::= → -> ; ; , . . ... … ;...; "a" "c" "" ' " { } // /* */ - ⟨ ( )`)
	pieces = append(pieces, " ", " ", " ", "\n", "\n")
	rounds := 30_000
	if testing.Short() {
		rounds = 500
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range rounds {
		var text strings.Builder
		for range r.IntN(16) {
			text.WriteString(pieces[r.IntN(len(pieces))])
		}
		readsWell(t, text.String())
	}
}
