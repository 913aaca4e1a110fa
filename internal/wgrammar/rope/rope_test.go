package rope

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

func (s *Store) depth(v Value) int {
	if s.Len(v) <= maxLeaf {
		return 0
	}
	left, right := s.halves(v)
	return 1 + max(s.depth(left), s.depth(right))
}

// TestAgainstStrings joins and slices at random: equal marks must be one value, however they were made.
func TestAgainstStrings(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	s := NewStore(meta.New(&hyper.Grammar{}), limit.Work{}.Budget(1<<40))
	texts, values := []string{"a", "b", "ab"}, []Value{s.Of("a"), s.Of("b"), s.Of("ab")}
	for range 5000 {
		i, j := r.IntN(len(texts)), r.IntN(len(texts))
		text, v := texts[i]+texts[j], s.join(values[i], values[j])
		if len(text) > 5000 || r.IntN(4) == 0 {
			from := r.IntN(len(text)/4 + 1)
			to := len(text) - r.IntN(len(text)/2+1)
			text, v = text[from:to], s.Slice(v, from, to)
		}
		if s.String(v) != text || s.Of(text) != v || !s.HasAt(v, len(text)/3, text[len(text)/3:]) {
			t.Fatalf("value %d is not %q", v, text)
		}
		texts, values = append(texts, text), append(values, v)
	}
}

func TestGrowthAtOneEndStaysBalanced(t *testing.T) {
	s := NewStore(meta.New(&hyper.Grammar{}), limit.Work{}.Budget(1<<40))
	r := rand.New(rand.NewPCG(3, 4))
	front, back := Empty, Empty
	for range 5000 {
		word := s.Of(strings.Repeat(string(rune('a'+r.IntN(26))), 1+r.IntN(60)))
		front, back = s.join(word, front), s.join(back, word)
	}
	if a, b := s.depth(front), s.depth(back); max(a, b) > 25 {
		t.Errorf("depths %d and %d for %d bytes", a, b, s.Len(front))
	}
}
