package rewrite

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

const start = cfg.Symbol(-1)

// reachable returns every form that is derived through forms no longer than most.
func reachable(rules []Rule, most int) map[string]bool {
	seen := map[string]bool{}
	for queue := [][]cfg.Symbol{{start}}; len(queue) > 0; queue = queue[1:] {
		for _, r := range rules {
			for at, form := 0, queue[0]; at+len(r.Left) <= len(form); at++ {
				if !slices.Equal(form[at:at+len(r.Left)], r.Left) {
					continue
				}
				if next := slices.Concat(form[:at], r.Right, form[at+len(r.Left):]); len(next) <= most && !seen[fmt.Sprint(next)] {
					seen[fmt.Sprint(next)], queue = true, append(queue, next)
				}
			}
		}
	}
	return seen
}

func randomRules(r *rand.Rand, shortening bool) []Rule {
	symbols := func(n int) []cfg.Symbol {
		s := make([]cfg.Symbol, n)
		for i := range s {
			s[i] = []cfg.Symbol{start, -2, 1, 2}[r.IntN(4)]
		}
		return s
	}
	rules := []Rule{{[]cfg.Symbol{start}, symbols(2 + r.IntN(2))}}
	for range 3 + r.IntN(4) {
		left := symbols(1 + r.IntN(2))
		length := len(left) + r.IntN(2)
		if shortening {
			length = r.IntN(3)
		}
		rules = append(rules, Rule{left, symbols(length)})
	}
	return rules
}

func TestAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for i := range rounds(1200) {
		rules := randomRules(r, i%2 == 1)
		system, derived := New(start, rules), reachable(rules, 5)
		for sentence := range cfgtest.Sentences(4) {
			steps, found, err := system.Derive(sentence, true, limit.Work{}.Budget(100_000))
			if err != nil && system.Shortening() >= 0 {
				continue
			}
			if !found && derived[fmt.Sprint(sentence)] {
				t.Fatalf("%v: no derivation of %v was found (%v)", rules, sentence, err)
			}
			if found {
				replay(t, rules, steps, sentence)
			}
		}
	}
}

func replay(t *testing.T, rules []Rule, steps []Step, sentence []cfg.Symbol) {
	form := []cfg.Symbol{start}
	for _, step := range steps {
		left := rules[step.Rule].Left
		if !slices.Equal(form[step.At:step.At+len(left)], left) {
			t.Fatalf("%v: a step of %v does not apply", rules, steps)
		}
		form = slices.Replace(form, step.At, step.At+len(left), rules[step.Rule].Right...)
	}
	if !slices.Equal(form, sentence) {
		t.Fatalf("%v: %v derives %v, not %v", rules, steps, form, sentence)
	}
}

func TestClosuresAgreeWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 10))
	for range rounds(400) {
		rules := randomRules(r, false)
		system := New(start, rules)
		derived := reachable(rules, 5)
		for sentence := range cfgtest.Sentences(5) {
			closures := system.attempts(sentence, limit.Work{}.Budget(1e9))[2:]
			for _, c := range closures {
				// Short turns make it stop and start again many times.
				for turn := int64(50); !c.advance(turn); {
					turn *= 2
				}
				if want := derived[fmt.Sprint(sentence)]; c.hasArrived() != want {
					t.Fatalf("%v on %v, forwards %v: want %v", rules, sentence, c.forwards, want)
				}
				if c.hasArrived() {
					steps := c.path()
					if c.forwards {
						slices.Reverse(steps)
					}
					replay(t, rules, steps, sentence)
				}
			}
		}
	}
}

// rounds returns how many random cases to try: a tenth under -short.
func rounds(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}
