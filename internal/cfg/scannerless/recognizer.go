package scannerless

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/chars"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/cfg/prefix"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// What a syntax error shows.
const (
	mostRanges   = 14
	mostReadings = 4
	mostRules    = 3   // of those that are being read
	openDepth    = 200 // phrases, helpers included, that are looked at to find them
)

// Recognizer gives programs their verdicts, without trees, and is the lexer of its grammar. It is safe for concurrent use.
type Recognizer struct {
	g *prefix.Grammar
	*Alphabet
}

// NewRecognizer prepares a grammar whose terminals are an alphabet.
func NewRecognizer(g *cfg.Reduced, alphabet *Alphabet) *Recognizer {
	return &Recognizer{prefix.Prepare(g), alphabet}
}

// Decide accepts a program, or reports the first character with which no program goes on.
func (r *Recognizer) Decide(text diag.Text, budget *limit.Budget) parser.Result {
	const trimEvery = 256
	result := parser.Result{Verdict: spec.Accept}
	program := text.String()
	at := 0
	reached := limit.Catch(func() {
		a := prefix.New(r.g, budget)
		state := a.Start()
		for count := 1; at < len(program); count++ {
			c, size := utf8.DecodeRuneInString(program[at:])
			t := r.terminal(c)
			if t == lex.Stray {
				break
			}
			next := a.Next(state, t)
			if next == prefix.Dead {
				break
			}
			state = next
			at += size
			if count%trimEvery == 0 {
				budget.Charge(trimEvery)
				state = a.Trim(state)
			}
		}
		if at < len(program) || !a.Accepts(state) {
			result = parser.Result{Verdict: spec.Reject, Diagnostics: diag.List{r.syntaxError(text, at, a, state)}}
		}
	})
	if reached != nil {
		return parser.Limited(text.At(at, at), reached)
	}
	return result
}

// syntaxError says what was found at an offset, which rules were being read, and what each could take.
func (r *Recognizer) syntaxError(text diag.Text, at int, a *prefix.Automaton, state prefix.State) diag.Diagnostic {
	rest := text.String()[at:]
	c, size := utf8.DecodeRuneInString(rest)
	d := diag.Diagnostic{Code: diag.SyntaxError, Severity: diag.Error, Pos: text.At(at, at+size), Message: "found the end of the program"}
	if size > 0 {
		d.Message = "found " + chars.Name(c)
	}
	if state == prefix.Dead {
		d.Message += fmt.Sprintf(", but %s derives no text at all", r.g.Name(r.g.Start))
		return d
	}
	readings := r.readings(a, state)
	expected := a.Expected(state)
	d.Message += " in " + r.path(commonRules(readings)) + "; expected " + r.describe(expected)
	if len(readings) > 1 {
		for _, reading := range readings[:min(len(readings), mostReadings)] {
			innermost := reading.Open[len(reading.Open)-1]
			d.Details = append(d.Details, diag.Detail{
				Pos:  r.g.Nonterminals[innermost.Index()].Pos,
				Text: fmt.Sprintf("%s can go on with %s", r.g.Name(innermost), r.describe(reading.Expected)),
			})
		}
	}
	switch {
	case (rest == "\n" || rest == "\r\n") && a.Accepts(state):
		d.Details = append(d.Details, diag.Detail{Text: "only this final line break is too much; line-ends: any in a spec makes it optional"})
	case c == '\n' && expected.Has(r.terminal('\r')):
		d.Details = append(d.Details, diag.Detail{Text: "the grammar may want its lines to end in CRLF, and this one ends in LF alone, or is read so under line-ends: any"})
	case c == '\uFEFF' && at == 0:
		d.Details = append(d.Details, diag.Detail{Text: "that is a byte-order mark; save the file without one"})
	}
	return d
}

// readings returns the ways to go on, one for each innermost rule, the
// outermost of those first. Open has only the grammar's own rules, outermost first.
func (r *Recognizer) readings(a *prefix.Automaton, state prefix.State) []prefix.Reading {
	var merged []prefix.Reading
	index := map[string]int{} // by name, since the copies of a rule under a difference are one rule
	for _, reading := range a.Readings(state, openDepth) {
		reading.Expected.Remove(cfg.End)
		if reading.Expected.IsEmpty() {
			continue
		}
		reading.Open = slices.Compact(slices.DeleteFunc(reading.Open, r.g.IsHelper))
		if len(reading.Open) == 0 {
			reading.Open = []cfg.Symbol{r.g.Start}
		}
		name := r.g.Name(reading.Open[0])
		slices.Reverse(reading.Open)
		if i, known := index[name]; known {
			merged[i].Expected.Include(reading.Expected)
		} else {
			index[name] = len(merged)
			merged = append(merged, reading)
		}
	}
	slices.SortStableFunc(merged, func(a, b prefix.Reading) int { return len(a.Open) - len(b.Open) })
	return merged
}

// commonRules returns the rules that are open in the first reading, up to the innermost that is open in all.
func commonRules(readings []prefix.Reading) []cfg.Symbol {
	if len(readings) == 0 {
		return nil
	}
	open := readings[0].Open
	for _, other := range readings[1:] {
		for len(open) > 0 && !slices.Contains(other.Open, open[len(open)-1]) {
			open = open[:len(open)-1]
		}
	}
	return open
}

// path writes the innermost of some open rules, as "value > array".
func (r *Recognizer) path(open []cfg.Symbol) string {
	if len(open) == 0 {
		return r.g.Name(r.g.Start)
	}
	return strings.Join(r.g.Names(open[max(0, len(open)-mostRules):]), " > ")
}

// describe lists terminals as ranges of characters, or by what they leave out if that is shorter.
func (r *Recognizer) describe(terminals cfg.Set) string {
	set := r.union(slices.Collect(terminals.All()))
	words := set.Words()
	if others := chars.Scalars.Minus(set).Words(); len(others) == 0 {
		words = []string{"any character"}
	} else if len(others) < len(words) && set[len(set)-1].Last == utf8.MaxRune {
		words = []string{"any character but " + diag.Join(shortened(others), "and")}
	}
	words = shortened(words)
	if terminals.Has(cfg.End) {
		words = append(words, "the end of the program")
	}
	return diag.Join(words, "or")
}

func shortened(ranges []string) []string {
	if len(ranges) <= mostRanges {
		return ranges
	}
	return append(ranges[:mostRanges-1], fmt.Sprintf("%d more ranges", len(ranges)-mostRanges+1))
}
