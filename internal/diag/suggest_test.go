package diag

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	names := []string{"length", "head", "keep", "is-sum", "is-expr", "tail"}
	for word, want := range map[string]string{
		"lenght": "length", "kepe": "keep", "is-sume": "is-sum", "Head": "head", "hd": "", "x": "", "reverse": "", "head": "",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

// slowDistance is the recursive definition of the restricted Damerau-Levenshtein distance.
func slowDistance(a, b []rune) int {
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if a[0] == b[0] {
		return slowDistance(a[1:], b[1:])
	}
	least := min(slowDistance(a[1:], b[1:]), slowDistance(a[1:], b), slowDistance(a, b[1:]))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		least = min(least, slowDistance(a[2:], b[2:]))
	}
	return least + 1
}

func TestSuggestionsAgreeWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func() string {
		word := make([]rune, 1+random.IntN(6))
		for i := range word {
			word[i] = []rune("abBcé")[random.IntN(5)]
		}
		return string(word)
	}
	lower := func(s string) []rune { return []rune(strings.ToLower(s)) }
	for range 60 {
		names := make([]string, random.IntN(30))
		for i := range names {
			names[i] = draw()
		}
		var suggester Suggester
		for range 20 {
			word := draw()
			want, least := "", (len(lower(word))+1)/3+1
			for _, name := range slices.Sorted(slices.Values(names)) {
				if edits := slowDistance(lower(word), lower(name)); edits < least && name != word {
					want, least = name, edits
				}
			}
			scanned, indexed := Nearest(word, names), suggester.Nearest(word, func() []string { return names })
			if scanned != want || indexed != want {
				t.Fatalf("%q among %q: Nearest gives %q and a Suggester %q, want %q", word, names, scanned, indexed, want)
			}
		}
	}
}

func TestSingleSlipsAreFoundWithoutSpareWork(t *testing.T) {
	var names []string
	for i := range 3000 {
		names = append(names, fmt.Sprintf("step-%04d-of", i))
	}
	suggester := Suggester{trie: buildTrie(names), built: true}
	for i := 0; i < len(names); i += 7 {
		if got := suggester.Nearest(fmt.Sprintf("setp-%04d-of", i), nil); got != names[i] {
			t.Fatalf("got %q, want %q", got, names[i])
		}
	}
}
