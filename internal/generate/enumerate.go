package generate

import (
	"encoding/binary"
	"slices"
)

// enumerationWork bounds the symbols, over all sentential forms, that one enumeration builds.
const enumerationWork = 1_500_000

// enumerator lists the sentences of a grammar as terminals, shortest first. It
// is the one way to draw from a grammar of type 0 or 1, and the way to find a
// language whose programs are rare among the sentences.
type enumerator struct {
	*grammar
	queues [][][]int // sentential forms, by weight
	seen   map[string]bool
	work   int
	length int // of the last sentence
}

func (g *grammar) enumerator() *enumerator {
	e := &enumerator{grammar: g, seen: map[string]bool{}}
	if g.rewriting != nil || g.symbols[g.start].least < endless {
		e.add([]int{g.start})
	}
	return e
}

// weight is twice the least length. A symbol that may vanish counts a half, so that each weight has finitely many forms.
func (e *enumerator) weight(form []int) (w int) {
	for _, id := range form {
		if e.rewriting != nil {
			w += 2
		} else {
			w += max(2*e.symbols[id].least, 1)
		}
	}
	return w
}

func (e *enumerator) add(form []int) {
	e.work += len(form) + 4
	key := make([]byte, 0, 2*len(form))
	for _, id := range form {
		key = binary.AppendUvarint(key, uint64(id))
	}
	w := e.weight(form)
	if e.seen[string(key)] || w > 2*maxTokens {
		return
	}
	e.seen[string(key)] = true
	for len(e.queues) <= w {
		e.queues = append(e.queues, nil)
	}
	e.queues[w] = append(e.queues[w], form)
}

func (e *enumerator) next() (sentence []int, ok bool) {
	for e.work < enumerationWork {
		w := slices.IndexFunc(e.queues, func(queue [][]int) bool { return len(queue) > 0 })
		if w < 0 {
			break
		}
		last := len(e.queues[w]) - 1
		form := e.queues[w][last]
		e.queues[w] = e.queues[w][:last]
		e.rewrite(form)
		at := slices.IndexFunc(form, func(id int) bool { return !e.symbols[id].terminal() })
		if at < 0 {
			e.length = len(form)
			return form, true
		}
		rules := e.symbols[form[at]].rules
		if e.symbols[form[at]].wide {
			rules = rules[:poolSize]
		}
		for _, r := range slices.Backward(rules) {
			e.add(slices.Concat(form[:at], e.rules[r].right, form[at+1:]))
		}
	}
	e.queues, e.seen = nil, nil
	return nil, false
}

func (e *enumerator) rewrite(form []int) {
	for _, r := range e.rewriting {
		e.work += 1 + len(form)/32
		for at := range len(form) - len(r.Left) + 1 {
			if end := at + len(r.Left); slices.Equal(form[at:end], r.Left) {
				e.add(slices.Concat(form[:at], r.Right, form[end:]))
			}
		}
	}
}
