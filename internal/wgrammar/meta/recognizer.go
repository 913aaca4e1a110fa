package meta

import (
	"math"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Recognizer reads a protonotion one byte at a time and says, exactly, which of
// its prefixes are values of a metanotion. It runs package earley on the
// metarules. The zero Recognizer is ready for Start.
type Recognizer struct {
	language *Language
	charts   [2]*earley.Recognizer // by direction
	meter    *limit.Budget         // counts the steps of the charts, which the caller pays for
	reported int64                 // what the meter had left at the last report

	chart        *earley.Recognizer // the one in use
	state, spare earley.State
}

// Start begins a protonotion.
func (r *Recognizer) Start(l *Language, m hyper.Meta, dir Direction) {
	if r.language != l {
		*r = Recognizer{language: l, meter: limit.Work{}.Budget(math.MaxInt64)}
	}
	if r.charts[dir] == nil {
		r.charts[dir], _ = l.readings[dir].parser().Recognizer(r.meter)
	}
	r.chart = r.charts[dir]
	r.state = r.chart.Restart(int32(m))
	r.reported = r.meter.Left()
}

// Feed reads a byte. It returns the work done since the last byte, or 0 if no
// value can follow. It aborts if the chart reaches its limit on memory.
func (r *Recognizer) Feed(b byte) int { return r.feed(terminalOf(b)) }

func (r *Recognizer) feed(symbol cfg.Symbol) (work int) {
	next, ok := r.chart.Read(r.state, symbol, r.spare)
	r.spare = r.state
	r.state = next
	if !ok {
		return 0
	}
	const stepsPerItem = 2 // at the least; work is counted in items
	work = 1 + int(r.reported-r.meter.Left())/stepsPerItem
	r.reported = r.meter.Left()
	return work
}

// Accepts reports whether what has been read is a value.
func (r *Recognizer) Accepts() (accepts bool) {
	r.spare, accepts = r.chart.Read(r.state, cfg.End, r.spare)
	return accepts
}

// Derives reports whether the metarules turn m into n, which proves that every value of n is one of m.
func (r *Recognizer) Derives(l *Language, m hyper.Meta, n hyper.Notion, budget *limit.Budget) bool {
	if v, ok := n.Single(); ok && v.Meta == m {
		return true
	}
	r.Start(l, m, Forward)
	for _, symbol := range symbolsOf(n, Forward) {
		work := r.feed(symbol)
		if work == 0 {
			return false
		}
		budget.Charge(int64(1 + work/2))
	}
	return r.Accepts()
}
