package prefix

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Overlap is a phrase with two derivations that differ at its root. A grammar
// is ambiguous just if it has one, of either of two sorts, which Brabrand,
// Giegerich and Møller call vertical and horizontal.
type Overlap struct {
	// Productions are two that derive the phrase, or twice the one whose members can divide it in two ways.
	Productions [2]int32
	Phrase      []cfg.Symbol
	// In one production, the member with this index starts at From in the phrase, and may end at either of Ends.
	Member, From int
	Ends         [2]int
}

// firstShare is the steps that each question gets in the first round.
const firstShare = 2000

// Overlaps searches for a shortest overlap of each two alternatives, and at each
// boundary between the members of a production. That may never end, so it works
// in rounds, and each gives the open questions four times the steps of the last.
// It returns what it has found when the budget ends, with that limit.
// If there is none, the list is complete.
func Overlaps(g *Grammar, budget *limit.Budget) (found []Overlap, reached *limit.Error) {
	reached = limit.Catch(func() {
		s := search{Automaton: New(g, budget)}
		open := s.questions()
		for share := int64(firstShare); len(open) > 0; share *= 4 {
			open = slices.DeleteFunc(open, func(q question) bool {
				last, answer := s.ask(q, share)
				if answer == yes {
					if before, ok := g.Shortest(q.before...); ok {
						found = append(found, s.overlap(q, before, last))
					}
				}
				return answer != undecided
			})
		}
	})
	return found, reached
}

// A question asks for a text that takes a pair of states to two that accept.
type question struct {
	productions [2]int32
	start       pair
	// For a boundary: the members before the one that it ends, and the state before those after it.
	before []cfg.Symbol
	rest   State
}

// A pair is two readers of one text.
//
// Two alternatives overlap if their readers accept together. A member M overlaps
// with the members R after it if there are texts x, a and y, with a not empty,
// such that M derives x and xa, and R derives ay and y. The pair reads them in turn.
type pair struct {
	phase         phase
	first, second State
}

type phase uint8

const (
	inMember  phase = iota // x: first reads M, and there is no second
	inBetween              // a: first reads M, and second R
	inBoth                 // y, or two alternatives: both must accept
)

type answer uint8

const (
	undecided answer = iota
	no
	yes
)

// A search answers questions. Its automaton keeps the moves from one to the next.
type search struct {
	*Automaton
	visits   []visit
	shortest map[pair]int32 // the length of the best text that leads to each pair
	queue    cfg.Queue[int32]
}

// A visit is a pair with a text that leads to it.
type visit struct {
	pair
	earlier  int32      // the visit before
	terminal cfg.Symbol // what was read since, or cfg.End for nothing
	length   int32
}

// questions lists the places at which the grammar may have an overlap.
func (s *search) questions() []question {
	g := s.g
	var questions []question
	for i := range g.Nonterminals {
		alternatives := g.Alternatives(cfg.NonterminalAt(i))
		starts := make([]State, len(alternatives))
		firsts := make([]cfg.Set, len(alternatives))
		for j, p := range alternatives {
			right := g.Productions[p].Right
			firsts[j] = g.NewSet()
			if nullable := g.AddFirst(firsts[j], right); nullable {
				firsts[j].Add(cfg.End) // so that two empty alternatives meet
			}
			s.budget.Charge(int64(j))
			for k := range j {
				if firsts[k].Meets(firsts[j]) {
					both := pair{inBoth, s.seekOnce(&starts[k], alternatives[k]), s.seekOnce(&starts[j], p)}
					questions = append(questions, question{productions: [2]int32{alternatives[k], p}, start: both})
					s.budget.Charge(visitSteps)
				}
			}
		}
	}
	return append(questions, s.boundaries()...)
}

// seekOnce returns the state before a production, and keeps it in a place that starts as Dead.
func (s *search) seekOnce(start *State, production int32) State {
	if *start == Dead {
		*start = s.Seek(s.g.Productions[production].Right...)
	}
	return *start
}

// boundaries returns a question for each member but the last whose phrases may differ in length.
func (s *search) boundaries() []question {
	var questions []question
	starts := map[cfg.Symbol]State{}
	for i, p := range s.g.Productions {
		for dot, member := range p.Right {
			if !s.g.Useful(i) || dot == len(p.Right)-1 || member.IsTerminal() || s.g.symbols[member.Index()].isClass {
				continue
			}
			if starts[member] == Dead {
				starts[member] = s.Seek(member)
			}
			questions = append(questions, question{
				productions: [2]int32{int32(i), int32(i)},
				start:       pair{phase: inMember, first: starts[member]},
				before:      p.Right[:dot],
				rest:        s.Seek(p.Right[dot+1:]...),
			})
		}
	}
	return questions
}

// visitSteps is the cost of queueing a pair.
const visitSteps = 16

// ask searches for the shortest text that answers a question, by A*, for about so many steps.
// If there is one, it returns the visit at which that ends.
func (s *search) ask(q question, steps int64) (int32, answer) {
	s.visits = s.visits[:0]
	s.shortest = map[pair]int32{}
	s.queue.Clear()
	s.push(q, visit{pair: q.start})
	for end := s.budget.Left() - steps; s.queue.Len() > 0; {
		if s.budget.Left() < end {
			return 0, undecided
		}
		at, _ := s.queue.Pop()
		v := s.visits[at]
		if v.phase == inBoth && s.Accepts(v.first) && s.Accepts(v.second) {
			return at, yes
		}
		if v.length == s.shortest[v.pair] {
			s.expand(q, at)
		}
	}
	return 0, no
}

// expand queues what can follow a visit.
func (s *search) expand(q question, at int32) {
	v := s.visits[at]
	s.readEach(q, at, v.pair)
	if !s.Accepts(v.first) {
		return
	}
	// The member may end here: for the first time, or for the second.
	switch v.phase {
	case inMember:
		s.readEach(q, at, pair{inBetween, v.first, q.rest})
	case inBetween:
		s.push(q, visit{pair: pair{inBoth, q.rest, v.second}, earlier: at, length: v.length})
	}
}

// readEach queues the pair after each terminal that both of its readers can take.
func (s *search) readEach(q question, at int32, from pair) {
	terminals := s.Expected(from.first)
	if from.phase != inMember {
		terminals = terminals.Common(s.Expected(from.second))
	}
	terminals.Remove(cfg.End)
	s.budget.Charge(visitSteps)
	var last pair
	for t := range terminals.All() {
		s.budget.Charge(2)
		next := pair{phase: from.phase, first: s.Next(from.first, t)}
		if from.phase != inMember {
			next.second = s.Next(from.second, t)
		}
		if next != last { // neighbours mostly lead to the same pair
			s.push(q, visit{next, at, t, s.visits[at].length + 1})
		}
		last = next
	}
}

// push queues a visit, unless its pair is known by a text that is no longer.
func (s *search) push(q question, v visit) {
	if known, ok := s.shortest[v.pair]; ok && known <= v.length {
		return
	}
	s.budget.Charge(visitSteps)
	s.shortest[v.pair] = v.length
	// The estimate for A*: the first reader must finish, and until the last phase
	// the members after M are still to be read. The second must finish too, on the same text.
	remaining := s.Distance(v.first)
	if v.phase != inBoth {
		remaining += s.Distance(q.rest)
	}
	if v.phase != inMember {
		remaining = max(remaining, s.Distance(v.second))
	}
	s.visits = append(s.visits, v)
	// Among equal estimates, the visit that is nearer to its end goes first.
	const ties = 64
	s.queue.Push(int32(len(s.visits)-1), (int(v.length)+remaining)*ties+min(remaining, ties-1))
}

// overlap returns what the visits up to a last one have read, after a sentence of the members before.
func (s *search) overlap(q question, before []cfg.Symbol, last int32) Overlap {
	o := Overlap{Productions: q.productions, Member: len(q.before), From: len(before), Ends: [2]int{len(before), len(before)}}
	var backwards []cfg.Symbol
	for at := last; at != 0; at = s.visits[at].earlier {
		v := s.visits[at]
		if v.terminal == cfg.End {
			continue
		}
		backwards = append(backwards, v.terminal)
		if v.phase == inMember {
			o.Ends[0]++
		}
		if v.phase != inBoth {
			o.Ends[1]++
		}
	}
	slices.Reverse(backwards)
	o.Phrase = slices.Concat(before, backwards)
	return o
}
