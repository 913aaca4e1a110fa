package parser

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// seenOf writes what rules can see of a child of a tree.
func seenOf(tree *Tree, child int32, sights []Sight) string {
	if child < 0 {
		return ""
	}
	span := func(c int32) string {
		if c < 0 {
			return fmt.Sprint(^c, tree.End(c))
		}
		return fmt.Sprint(tree.Nodes[c].Token, tree.End(c))
	}
	sight := sights[tree.Nodes[child].Production]
	var b strings.Builder
	for i, member := range tree.Children(child) {
		seen := seenOf(tree, member, sights)
		if sight.Spans[i+1] {
			seen += span(member)
		}
		if seen != "" && sight.Rules != 0 {
			seen = fmt.Sprintf("[%d: %s]", i, seen)
		}
		b.WriteString(seen)
	}
	if sight.Spans[0] {
		b.WriteString(span(child))
	}
	if sight.Rules == 0 {
		return b.String()
	}
	return fmt.Sprintf("(%d %s)", sight.Rules, b.String())
}

func TestTreesAlikeAgainstEachTree(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	answers := map[bool]int{}
	for range cfgtest.Rounds(500) {
		g := cfgtest.Random(r)
		sights := make([]Sight, len(g.Productions))
		for i, p := range g.Productions {
			sights[i] = Sight{Rules: int32(max(0, r.IntN(6)-3)), Spans: make([]bool, len(p.Right)+1)}
			sights[i].Spans[r.IntN(len(p.Right)+1)] = sights[i].Rules != 0 && r.IntN(2) == 0
		}
		p := New(cfg.Reduce(g))
		for sentence := range cfgtest.Sentences(3) {
			tokens := make([]lex.Token, len(sentence)+1)
			for i, terminal := range sentence {
				tokens[i].Terminal = terminal
			}
			parsed := p.Parse(diag.Text{}, lex.Reading{Tokens: tokens}, limit.Work{}.Budget(1e6), true)
			if !parsed.Ambiguous {
				continue
			}
			alike, _ := p.TreesAlike(parsed.Tree, func(production int32) Sight { return sights[production] }, limit.Work{}.Budget(1e6))
			answers[alike]++
			want := seenOf(parsed.Tree, parsed.Tree.Root(), sights)
			p.EachTree(parsed.Tree, limit.Work{}.Budget(50_000), func(tree *Tree) bool {
				if got := seenOf(tree, tree.Root(), sights); alike && got != want {
					t.Fatalf("%s\n%v %v: %s is not like %s", cfgtest.Describe(g), sights, sentence, got, want)
				}
				return alike
			})
		}
	}
	if answers[true] == 0 || answers[false] == 0 {
		t.Errorf("both answers must occur: %v", answers)
	}
}
