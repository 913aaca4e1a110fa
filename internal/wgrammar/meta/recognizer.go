package meta

import (
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Recognizer reads a protonotion one byte at a time and says, exactly, which of
// its prefixes are values of a metanotion. It is Earley's algorithm, without a
// forest. The zero Recognizer is ready for Start.
type Recognizer struct {
	l       *Language
	w       *way
	root    hyper.Meta
	next    []item    // the items of the last set that wait for a symbol
	waiting []item    // those of all sets that wait for a metanotion
	sets    []int32   // where each set starts in waiting
	agenda  []item    // the set that is being closed
	origins [][]int32 // for each place in the code, the origins that it has in that set
	accepts bool
	work    int // of closing the last set
}

type item struct{ at, origin int32 }

// Start begins a protonotion.
func (r *Recognizer) Start(l *Language, m hyper.Meta, dir Direction) {
	r.l, r.w, r.root = l, l.ways[dir], m
	r.waiting, r.sets = r.waiting[:0], r.sets[:0]
	if len(r.origins) != len(r.w.code) {
		r.origins = make([][]int32, len(r.w.code))
	}
	for _, at := range r.w.starts[m] {
		r.add(item{at, 0})
	}
	r.close()
}

// Feed reads a byte and returns the work that took: 0 once no value can follow.
func (r *Recognizer) Feed(b byte) int { return r.feed(int32(b)) }

// Accepts reports whether what has been read is a value.
func (r *Recognizer) Accepts() bool { return r.accepts }

func (r *Recognizer) feed(symbol int32) int {
	for _, it := range r.next {
		if r.w.code[it.at] == symbol {
			r.add(item{it.at + 1, it.origin})
		}
	}
	return r.close()
}

func (r *Recognizer) add(it item) {
	r.work += len(r.origins[it.at]) / 8
	for _, origin := range r.origins[it.at] {
		if origin == it.origin {
			return
		}
	}
	r.origins[it.at] = append(r.origins[it.at], it.origin)
	r.agenda = append(r.agenda, it)
}

func (r *Recognizer) close() (work int) {
	here := int32(len(r.sets))
	r.sets, r.next, r.accepts = append(r.sets, int32(len(r.waiting))), r.next[:0], false
	for i := 0; i < len(r.agenda); i++ {
		it := r.agenda[i]
		symbol := r.w.code[it.at]
		if symbol >= 0 {
			r.next = append(r.next, it)
		}
		switch {
		case symbol >= firstMeta:
			r.waiting = append(r.waiting, it)
			for _, at := range r.w.starts[symbol-firstMeta] {
				r.add(item{at, here})
			}
			if r.l.Info[symbol-firstMeta].Shortest == 0 {
				r.add(item{it.at + 1, it.origin})
			}
		case symbol < 0:
			r.accepts = r.accepts || it.origin == 0 && hyper.Meta(^symbol) == r.root
			if it.origin == here {
				break // an empty phrase was stepped over when it was predicted
			}
			parents := r.waiting[r.sets[it.origin]:r.sets[it.origin+1]]
			r.work += len(parents) / 2
			for _, parent := range parents {
				if r.w.code[parent.at] == firstMeta+^symbol {
					r.add(item{parent.at + 1, parent.origin})
				}
			}
		}
	}
	for _, it := range r.agenda {
		r.origins[it.at] = r.origins[it.at][:0]
	}
	work = r.work + len(r.agenda)
	r.agenda, r.work = r.agenda[:0], 0
	return work
}

// Derives reports whether the metarules turn m into n, which proves that every
// value of n is one of m. Once the budget has run out, it reports false.
func (r *Recognizer) Derives(l *Language, m hyper.Meta, n hyper.Notion, budget *limit.Budget) bool {
	if v, ok := n.Single(); ok && v.Meta == m {
		return true
	}
	r.Start(l, m, Forward)
	for _, symbol := range symbols(n) {
		if work := r.feed(symbol); work == 0 || !budget.Spend(int64(1+work/2)) {
			return false
		}
	}
	return r.accepts
}
