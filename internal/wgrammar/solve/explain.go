package solve

import (
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// spell writes a value for a reader, with its middle left out if it has more than most bytes.
func (s *search) spell(v rope.Value, most int) string {
	length := s.store.Len(v)
	if length <= most {
		return s.Spell(s.store.String(v))
	}
	return parse.Abridge(s.Grammar, s.store.Text(v, 0, most/2), s.store.Text(v, length-most/2, length))
}

// describe writes a goal that a member asked for, with the names of the metanotions that are not known.
func (s *search) describe(id goalID, member *hyper.Member) parse.Goal {
	g := s.goal(id)
	p := s.Patterns[g.pattern]
	args := s.argsOf(g)
	notion := s.Write(p.Notion, func(it hyper.Item) string {
		if args[it.Var] == rope.Unknown {
			return s.Name(p.Notion, it)
		}
		return s.spell(args[it.Var], parse.MessageValue)
	})
	return parse.Goal{Member: member, Notion: notion, Predicate: p.Predicate, Node: g.node}
}

// rejected explains why the root has no answers.
func (s *search) rejected(root *goal, brief bool) engine.Outcome {
	if root.blame == 0 { // no member was refuted, but no values suit them all
		start := s.Members[0]
		return s.Refuted(root.node, parse.Goal{Member: start, Notion: start.Text, Node: root.node}, nil)
	}
	b := s.blames[root.blame]
	var reasons []parse.Goal
	if !brief {
		for _, reason := range parse.LastReasons(s.reasons(b.goal)) {
			reasons = append(reasons, s.describe(reason.goal, reason.member))
		}
	}
	return s.Refuted(b.phrase, s.describe(b.goal, b.member), reasons)
}

// reasons follows a refuted predicate down through those that it needed.
func (s *search) reasons(id goalID) (chain []blame) {
	seen := map[goalID]bool{}
	for g := s.goal(id); g.node == parse.Nowhere && g.blame != 0 && !seen[id]; g = s.goal(id) {
		seen[id] = true
		b := s.blames[g.blame]
		id = b.goal
		if s.goal(id).answers == 0 {
			chain = append(chain, b)
		}
	}
	return chain
}

// unknown names the goal that ran out: the first predicate under way or, if
// there is none, the last phrase. With no goal under way, it is the last that was cut off.
func (s *search) unknown(err *limit.Error) engine.Outcome {
	isStart := func(id goalID) bool { return s.goal(id).pattern == 0 }
	describe := func(id goalID) parse.Goal { return s.describe(id, s.Patterns[s.goal(id).pattern].Member) }
	phrase := s.Forest.Root()
	outer, inner := s.lastCutOff, s.lastCutOff
	for _, f := range s.frames {
		if isStart(f.goal) {
			continue
		}
		outer = f.goal
		if s.goal(outer).node == parse.Nowhere {
			break
		}
		phrase = s.goal(outer).node
	}
	if len(s.frames) > 1 {
		inner = s.frame().goal
	}
	switch {
	case outer == 0 || isStart(outer):
		return parse.Undecided(s.Extent(phrase).Pos(), "'"+s.Members[0].Text+"' is neither proved nor refuted", err)
	case inner == outer || isStart(inner):
		return s.Unsettled(phrase, describe(outer), nil, err)
	}
	reached := describe(inner)
	return s.Unsettled(phrase, describe(outer), &reached, err)
}
