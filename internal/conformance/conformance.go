// Package conformance makes a test suite from a definition, for implementers who do not use langspec.
package conformance

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// searchWork bounds the search for the programs of a suite.
	searchWork = 10 * generate.Second
	// DefaultSuffix ends the name of a program's file.
	DefaultSuffix = ".txt"
	// These end the names of the files beside it.
	VerdictSuffix = ".verdict"
	OutputSuffix  = ".out"
)

// Test is a program with what the definition says of it.
type Test struct {
	Program string
	Outcome engine.Outcome
}

// Find searches for programs that together reach all that can be reached in a
// definition: the shortest for each rule, branch and reason for a verdict, and
// one that kills each mutant. They have all verdicts but unknown, and come short
// ones first. The spec must be free of errors.
//
// With a count it takes so many of them, spread over all sizes, or makes up the
// number with further accepted programs. Near misses are those of [generate.Programs].
func Find(s *engine.Spec, opts generate.Options) (*generate.Result, error) {
	if opts.NearMisses {
		return generate.Programs(s, opts)
	}
	if s.Definition.Syntax(limit.Work{Context: opts.Work.Context}) == nil {
		return nil, generate.ErrNoSyntax
	}
	kept, tried := keptPrograms(s, opts)
	result := &generate.Result{Programs: []string{}, Tried: tried}
	if opts.Count == 0 {
		result.Unused = unusedRules(s, kept)
	} else {
		kept = evenly(kept, opts.Count)
	}
	taken := map[string]bool{}
	for _, t := range kept {
		result.Programs = append(result.Programs, t.Text)
		taken[t.Text] = true
	}
	if len(kept) >= opts.Count {
		return result, nil
	}

	// Make up the count.
	further, err := generate.Programs(s, opts)
	if err != nil {
		return nil, err
	}
	result.Tried += further.Tried
	for _, program := range further.Programs {
		if !taken[program] && len(result.Programs) < opts.Count {
			result.Programs = append(result.Programs, program)
		}
	}
	return result, nil
}

// keptPrograms runs the search. That keeps only sentences of the syntax, so
// some programs with a syntax error are added, one for every few others.
func keptPrograms(s *engine.Spec, opts generate.Options) (kept []*generate.Trial, tried int) {
	const keptForEachSyntaxError = 5
	var syntaxErrors []*generate.Trial
	search := generate.NewSearch([]*engine.Spec{s}, generate.Config{Seed: opts.Seed, Work: opts.Work, Results: true, Strays: true, Layout: true})
	search.Explore(searchWork, func(t *generate.Trial) {
		tried++
		if t.NearMiss && t.Outcomes[0].IsSyntaxError() {
			syntaxErrors = append(syntaxErrors, t)
		}
	})
	kept = search.Kept()
	slices.SortFunc(syntaxErrors, generate.Shorter)
	shorterHalf := syntaxErrors[:(len(syntaxErrors)+1)/2]
	kept = append(kept, evenly(shorterHalf, len(kept)/keptForEachSyntaxError+1)...)

	// A program that needs the given values of an example does not stand alone.
	kept = slices.DeleteFunc(kept, func(t *generate.Trial) bool { return t.Undecided() || t.Given != nil })
	slices.SortFunc(kept, generate.Shorter)
	return slices.CompactFunc(kept, func(a, b *generate.Trial) bool { return a.Text == b.Text }), tried
}

func unusedRules(s *engine.Spec, trials []*generate.Trial) (unused []engine.Rule) {
	used := map[int]bool{}
	for _, t := range trials {
		for _, rule := range t.Outcomes[0].Used {
			used[rule] = true
		}
	}
	for i, rule := range s.Definition.Rules() {
		if !used[i] {
			unused = append(unused, rule)
		}
	}
	return unused
}

// evenly picks at most n items, spread over the whole list.
func evenly[T any](items []T, n int) (picked []T) {
	n = min(n, len(items))
	for i := range n {
		picked = append(picked, items[i*len(items)/n])
	}
	return picked
}

// Run runs the programs in full, and leaves out those that reach a limit.
func Run(s *engine.Spec, programs []string, work limit.Work) []Test {
	tests := parallel.Map(programs, func(program string) Test {
		trial := generate.Trial{Text: program}
		return Test{program, s.Run(trial.Program(), engine.RunOptions{Work: work, Brief: true})}
	})
	return slices.DeleteFunc(tests, func(t Test) bool { return t.Outcome.Verdict == spec.Unknown })
}

// Files returns the files of a suite by their names. The tests are numbered, and the first has
//
//	001.txt      the program, exactly
//	001.verdict  accept, reject or error
//	001.out      its output, if the definition gives it one
//	001.2.out    another output that is right too, and so on
func Files(tests []Test, suffix string) map[string][]byte {
	const leastDigits = 3
	digits := max(len(strconv.Itoa(len(tests))), leastDigits)
	files := map[string][]byte{}
	for i, t := range tests {
		stem := fmt.Sprintf("%0*d", digits, i+1)
		files[stem+suffix] = []byte(t.Program)
		files[stem+VerdictSuffix] = []byte(t.Outcome.Verdict + "\n")
		for k, output := range outputs(t.Outcome) {
			name := stem + OutputSuffix
			if k > 0 {
				name = fmt.Sprintf("%s.%d%s", stem, k+1, OutputSuffix)
			}
			if output != "" && !strings.HasSuffix(output, "\n") {
				output += "\n"
			}
			files[name] = []byte(output)
		}
	}
	return files
}

// outputs returns none where the definition has no say on what is printed.
func outputs(o engine.Outcome) []string {
	if o.Verdict == spec.Accept && len(o.Results) > 0 || o.Partial != nil {
		return o.Outputs()
	}
	return nil
}
