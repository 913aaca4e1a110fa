package solve

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// How much a message shows.
const (
	messageValue  = 160 // bytes of one value
	longestPhrase = 40  // characters of the program
	mostExpected  = 12  // symbols
	mostReasons   = 3   // predicates below the one that failed
)

// spell writes a value for a reader, with its middle left out if it has more than most bytes.
func (r run) spell(v rope.Value, most int) string {
	length := r.store.Len(v)
	if length <= most {
		return r.Spell(r.store.String(v))
	}
	head := r.Spell(strings.ToValidUTF8(r.store.Text(v, 0, most/2), ""))
	tail := r.Spell(strings.ToValidUTF8(r.store.Text(v, length-most/2, length), ""))
	if at := strings.LastIndexByte(head, ' '); at > 0 {
		head = head[:at]
	}
	if at := strings.IndexByte(tail, ' '); at > 0 {
		tail = tail[at+1:]
	}
	return head + " … " + tail
}

// describe writes a goal, with the names of the metanotions that are not known.
func (r run) describe(g *goal) string {
	n, args := r.Patterns[g.pattern].Notion, r.argsOf(g)
	return r.Write(n, func(it hyper.Item) string {
		if args[it.Var] == rope.Unknown {
			return r.Name(n, it)
		}
		return r.spell(args[it.Var], messageValue)
	})
}

// extent returns the text of a node, without the white space around it.
func (r run) extent(node earley.Node) diag.Text {
	from, to := r.forest.Span(node)
	return r.text.Slice(int(from), int(to)).Trim()
}

func quote(text string) string { return fmt.Sprintf("%q", diag.Truncate(text, longestPhrase)) }

func verdict(v spec.Verdict, d diag.Diagnostic) engine.Outcome {
	d.Severity = diag.Error
	if v == spec.Unknown {
		d.Severity = diag.Warning
	}
	return engine.Outcome{Verdict: v, Diagnostics: diag.List{d}}
}

func (r run) syntaxError(f *earley.Failure) engine.Outcome {
	text := r.text.String()
	at := lexicon.SkipSpace(text, int(f.Position))
	d := diag.Diagnostic{Code: diag.SyntaxError}
	end := at
	for i, e := range r.reading.Edges {
		if e.From == f.Position {
			end = max(end, int(r.reading.Tokens[i].To))
		}
	}
	_, size := utf8.DecodeRuneInString(text[at:])
	switch {
	case at == len(text):
		at = len(strings.TrimRightFunc(text, unicode.IsSpace))
		d.Message, end = "found the end of the program", at
	case end == at:
		d.Message, end = "found "+quote(text[at:at+size])+", which starts no symbol", at+size
	default:
		d.Message = "found " + quote(text[at:end])
	}
	d.Pos = r.text.At(at, end)
	if names := r.expected(f.Expected); len(names) > 0 {
		d.Message += "; expected " + diag.Join(names, "or")
	}
	var keywords []string
	for _, symbol := range f.Expected {
		if symbol != cfg.End {
			keywords = append(keywords, r.parser.lexicon.Terminal(symbol).Spellings...)
		}
	}
	if word := text[at : len(text)-len(strings.TrimLeftFunc(text[at:], unicode.IsLetter))]; len(word) > 2 && !r.options.Brief {
		d.Suggestion = diag.Nearest(word, keywords)
	}
	return verdict(spec.Reject, d)
}

// expected names some terminals; many of one entry, such as the letters, by its key.
func (r run) expected(symbols []cfg.Symbol) []string {
	siblings := map[*hyper.Symbol]int{}
	var terminals []*lexicon.Terminal
	for _, symbol := range symbols {
		if symbol != cfg.End {
			t := r.parser.lexicon.Terminal(symbol)
			terminals = append(terminals, t)
			siblings[t.Entry]++
		}
	}
	var names []string
	for _, t := range terminals {
		if siblings[t.Entry] > mostExpected/2 {
			names = append(names, t.Entry.Key.Text)
		} else {
			names = append(names, t.Name())
		}
	}
	if names = slices.Compact(names); len(names) > mostExpected {
		names = append(names[:mostExpected-1], fmt.Sprintf("one of %d other symbols", len(names)-mostExpected+1))
	}
	if slices.Contains(symbols, cfg.End) {
		names = append(names, "the end of the program")
	}
	return names
}

func (r run) rejected(root *goal) engine.Outcome {
	b := r.blames[root.blame]
	if root.blame == 0 { // no member was refuted, but no values suit them all
		b = blame{member: r.Members[0], phrase: root.node}
	}
	phrase, g := r.extent(b.phrase), r.goal(b.goal)
	d := diag.Diagnostic{Code: diag.FailedCondition, Pos: phrase.Pos()}
	switch {
	case b.goal == 0:
		d.Message = fmt.Sprintf("%s cannot be derived from '%s'", quote(phrase.String()), b.member.Text)
	case r.Patterns[g.pattern].Predicate:
		d.Message = fmt.Sprintf("the predicate '%s' does not hold", r.describe(g))
	case g.node == nowhere:
		d.Message = fmt.Sprintf("'%s' is missing: it cannot be empty", r.describe(g))
	default:
		d.Message = fmt.Sprintf("%s cannot be derived from '%s'", quote(phrase.String()), r.describe(g))
	}
	d.Details = []diag.Detail{{Pos: b.member.Pos, Text: "it is required as '" + b.member.Text + "'"}}
	if !r.options.Brief {
		d.Details = append(d.Details, r.reasons(g)...)
	}
	o := verdict(spec.Reject, d)
	o.Cause = b.member.Pos
	return o
}

// reasons follows a refuted predicate down to the last few that it needed.
func (r run) reasons(g *goal) []diag.Detail {
	var chain []blame
	for seen := map[*goal]bool{}; g.node == nowhere && g.blame != 0 && !seen[g]; {
		seen[g] = true
		b := r.blames[g.blame]
		if g = r.goal(b.goal); g.answers == 0 {
			chain = append(chain, b)
		}
	}
	var details []diag.Detail
	for _, b := range chain[max(len(chain)-mostReasons, 0):] {
		details = append(details, diag.Detail{Pos: b.member.Pos, Text: "it needs '" + r.describe(r.goal(b.goal)) + "', which does not hold"})
	}
	return details
}

func undecided(pos diag.Pos, what string, err *limit.Error) engine.Outcome {
	return verdict(spec.Unknown, diag.Diagnostic{Code: diag.Limit, Pos: pos, Message: what + ": " + err.Message})
}

// unknown names the goal that ran out: the first predicate under way or, if
// there is none, the last phrase.
func (r run) unknown() engine.Outcome {
	err := r.err
	if r.budget.Err() != nil {
		err = r.budget.Err()
	} else if err == nil {
		err = limit.Reached("the depth of a search", int64(r.level), "levels")
	}
	node, outer, inner := r.forest.Root(), r.edge, r.edge
	for _, f := range r.frames {
		g := r.goal(f.goal)
		if g.pattern == 0 {
			continue
		}
		if outer = f.goal; g.node == nowhere {
			break
		}
		node = g.node
	}
	if len(r.frames) > 1 {
		inner = r.frame().goal
	}
	if outer == 0 || r.goal(outer).pattern == 0 {
		return undecided(r.extent(node).Pos(), "'"+r.Members[0].Text+"' is neither proved nor refuted", err)
	}
	o := undecided(r.extent(node).Pos(), "'"+r.describe(r.goal(outer))+"' is neither proved nor refuted", err)
	o.Cause = r.Patterns[r.goal(outer).pattern].Member.Pos
	d := &o.Diagnostics[0]
	d.Details = []diag.Detail{{Pos: o.Cause, Text: "the goal comes from this member"}}
	if g := r.goal(inner); inner != outer && g.pattern != 0 {
		d.Details = append(d.Details, diag.Detail{Pos: r.Patterns[g.pattern].Member.Pos, Text: "the search had come to '" + r.describe(g) + "'"})
	}
	return o
}
