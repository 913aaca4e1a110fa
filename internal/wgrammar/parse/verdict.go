package parse

import (
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// How much a message shows.
const (
	// MessageValue is the length, in bytes, from which a value is shortened.
	MessageValue  = 160
	longestPhrase = 40 // characters of the program
	mostReasons   = 3  // predicates below the one that failed
)

// Goal is a notion that a solver was asked for, as a message needs it.
type Goal struct {
	Member    *hyper.Member // that asked for it
	Notion    string        // with its values put in
	Predicate bool
	Node      earley.Node // the phrase that it must derive, or Nowhere
}

func quote(text string) string { return fmt.Sprintf("%q", diag.Truncate(text, longestPhrase)) }

func rejection(d diag.Diagnostic) engine.Outcome {
	d.Severity = diag.Error
	return engine.Outcome{Verdict: spec.Reject, Diagnostics: diag.List{d}}
}

// Refuted rejects the program at a phrase, because of a goal that does not hold.
// The reasons are the predicates that it needed, each needed by the one before.
func (p *Program) Refuted(phrase earley.Node, g Goal, reasons []Goal) engine.Outcome {
	text := p.Extent(phrase)
	d := diag.Diagnostic{Code: diag.FailedCondition, Pos: text.Pos()}
	switch {
	case g.Predicate:
		d.Message = fmt.Sprintf("the predicate '%s' does not hold", g.Notion)
	case g.Node == Nowhere:
		d.Message = fmt.Sprintf("'%s' is missing: it cannot be empty", g.Notion)
	default:
		d.Message = fmt.Sprintf("%s cannot be derived from '%s'", quote(text.String()), g.Notion)
	}
	d.Details = []diag.Detail{{Pos: g.Member.Pos, Text: "it is required as " + g.Member.Quoted()}}
	for _, reason := range LastReasons(reasons) {
		d.Details = append(d.Details, diag.Detail{Pos: reason.Member.Pos, Text: "it needs '" + reason.Notion + "', which does not hold"})
	}
	o := rejection(d)
	o.Cause = g.Member.Pos
	return o
}

// LastReasons returns as much of a chain of reasons as a message shows.
func LastReasons[T any](chain []T) []T { return chain[max(len(chain)-mostReasons, 0):] }

// Unsettled gives the verdict unknown at a phrase. It names the goal that ran
// out and, unless that is nil, the one below it that the search had come to.
func (p *Program) Unsettled(phrase earley.Node, g Goal, reached *Goal, err *limit.Error) engine.Outcome {
	o := Undecided(p.Extent(phrase).Pos(), "'"+g.Notion+"' is neither proved nor refuted", err)
	o.Cause = g.Member.Pos
	d := &o.Diagnostics[0]
	d.Details = []diag.Detail{{Pos: g.Member.Pos, Text: "the goal comes from this member"}}
	if reached != nil {
		d.Details = append(d.Details, diag.Detail{Pos: reached.Member.Pos, Text: "the search had come to '" + reached.Notion + "'"})
	}
	return o
}

// Undecided gives the verdict unknown, because a limit kept something from being done.
func Undecided(pos diag.Pos, what string, err *limit.Error) engine.Outcome {
	d := diag.Diagnostic{Severity: diag.Warning, Code: diag.Limit, Pos: pos, Message: what + ": " + err.Message}
	return engine.Outcome{Verdict: spec.Unknown, Diagnostics: diag.List{d}}
}

// Likelier reports whether a failure at one phrase is likelier to be the mistake
// than a failure at another. It prefers the later phrase; then a predicate; then
// the shorter phrase, as "d" is a likelier name than "d end".
func (p *Program) Likelier(phrase, other earley.Node, predicate, otherPredicate bool) bool {
	from, to := p.Forest.Span(phrase)
	otherFrom, otherTo := p.Forest.Span(other)
	switch {
	case from != otherFrom:
		return from > otherFrom
	case predicate != otherPredicate:
		return predicate
	}
	return to < otherTo
}

// Abridge writes a long protonotion of which only the first and the last bytes
// are given. The word at each cut may be broken, and is left out.
func Abridge(g *hyper.Grammar, first, last string) string {
	head := g.Spell(strings.ToValidUTF8(first, ""))
	tail := g.Spell(strings.ToValidUTF8(last, ""))
	if at := strings.LastIndexByte(head, ' '); at > 0 {
		head = head[:at]
	}
	if at := strings.IndexByte(tail, ' '); at > 0 {
		tail = tail[at+1:]
	}
	return head + " … " + tail
}
