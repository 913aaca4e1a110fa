package words

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

func unlimited() *limit.Budget { return limit.Work{}.Budget(math.MaxInt64) }

// describe writes a question that a member asked. A long context is shown by its name.
func (s *search) describe(q question, member *hyper.Member) parse.Goal {
	names := variableNames{store: s.store}
	shown := make([]notion, len(q.args))
	for i, arg := range q.args {
		shown[i] = arg.Items
		if q.pattern.context[i] && s.fitting(arg.Items, parse.MessageValue) < int(arg.Length) {
			shown[i] = notion{unify.Frozen(q.pattern.parameters[i].Sort(), math.MaxInt32)}
		}
		names.all = append(names.all, shown[i]...)
	}
	var parts hyper.Notion
	for rest := q.pattern.notion; len(rest) > 0; {
		var text string
		words := slices.IndexFunc(rest, unify.Item.IsVariable)
		switch {
		case words < 0:
			words = len(rest)
			fallthrough
		case words > 0:
			text = s.writeValue(&names, rest[:words], parse.MessageValue)
			rest = rest[words:]
		default:
			text = s.writeValue(&names, shown[rest[0].Number()], parse.MessageValue)
			rest = rest[1:]
		}
		parts = append(parts, hyper.Item{Marks: text})
	}
	text := hyper.OrEmpty(hyper.Join(parts, func(it hyper.Item) string { return it.Marks }))
	return parse.Goal{Member: member, Notion: text, Predicate: q.pattern.predicate, Node: q.node}
}

// rejected explains why the root has no answers.
func (s *search) rejected(root *goal, brief bool) engine.Outcome {
	b := root.blame
	if b == nil { // no member was refuted, but no values suit them all
		start := root.pattern.member
		return s.Refuted(root.node, parse.Goal{Member: start, Notion: start.Text, Node: root.node}, nil)
	}
	// Follow a refuted predicate down through those that it needed.
	var chain []*blame
	for g := b.goal; !brief && !g.isPhrase() && g.blame != nil && !slices.Contains(chain, g.blame); g = g.blame.goal {
		chain = append(chain, g.blame)
	}
	if b.pattern.table != nil {
		// A context without most of its entries would only puzzle a reader.
		chain = slices.DeleteFunc(chain, func(reason *blame) bool { return slices.Contains(reason.pattern.context, true) })
	}
	var reasons []parse.Goal
	for _, reason := range parse.LastReasons(chain) {
		reasons = append(reasons, s.describe(reason.question, reason.member))
	}
	return s.Refuted(b.phrase, s.describe(b.question, b.member), reasons)
}

// unknown names the goal that ran out: the first predicate under way or, if there is none, the last phrase.
func (s *search) unknown(err *limit.Error) engine.Outcome {
	if len(s.stack) < 2 {
		return parse.Undecided(s.Extent(s.Forest.Root()).Pos(), s.patterns[0].member.Quoted()+" is neither proved nor refuted", err)
	}
	phrase := s.Forest.Root()
	var outer *goal
	for _, outer = range s.stack[1:] {
		if !outer.isPhrase() {
			break
		}
		phrase = outer.node
	}
	var reached *parse.Goal
	if inner := s.stack[len(s.stack)-1]; inner != outer {
		described := s.describe(inner.question, inner.pattern.member)
		reached = &described
	}
	return s.Unsettled(phrase, s.describe(outer.question, outer.pattern.member), reached, err)
}

// stuck names the innermost member that waits for values.
func (s *search) stuck(root *goal, err *limit.Error) engine.Outcome {
	b := &blame{question: root.question, member: root.pattern.member, goal: root}
	phrase := root.node
	for seen := map[*goal]bool{}; b.goal != nil && b.goal.stuckAt != nil && !seen[b.goal]; {
		seen[b.goal] = true
		b = b.goal.stuckAt
		if b.isPhrase() {
			phrase = b.node
		}
	}
	if b.goal == root {
		return parse.Undecided(s.Extent(phrase).Pos(), b.member.Quoted()+" is neither proved nor refuted", err)
	}
	return s.Unsettled(phrase, s.describe(b.question, b.member), nil, err)
}

// nameAssumptions adds a note with the assumptions that a verdict rests on.
func (s *search) nameAssumptions(o *engine.Outcome, text diag.Text) {
	if o.Verdict == spec.Unknown {
		return
	}
	s.assumed[hyper.Set] = s.store.UsedSet || s.sortedSets
	// A derivation by words is a derivation. But only by words do values differ, or does a list have no other entries.
	needsWords := o.Verdict == spec.Reject
	for _, claim := range []hyper.Claim{hyper.Differ, hyper.NoPrefix, hyper.NoInfix, hyper.Table} {
		needsWords = needsWords || s.assumed[claim]
	}
	s.assumed[hyper.ByWords] = needsWords
	var names []string
	for _, a := range s.lang.Assumptions {
		// A rejection may be due to a clause that the compiler left out.
		used := s.assumed[a.Claim] || o.Verdict == spec.Reject && a.Claim == hyper.Equal && s.solvedEqual
		if used && !slices.Contains(names, string(a.Claim)) {
			names = append(names, string(a.Claim))
		}
	}
	if len(names) > 0 {
		o.Diagnostics.Notef(text.At(0, 0), diag.Assumed, "the verdict rests on what the spec assumes: %s", diag.Join(names, "and"))
	}
}
