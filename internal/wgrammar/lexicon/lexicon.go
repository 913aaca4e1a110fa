// Package lexicon turns the table of representations into terminals, and a
// program into all the ways in which it can be cut into them.
package lexicon

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// maxTerminals bounds what the keys of the table stand for. All pairs of
// letters and digits are a tenth of it; for more there are patterns.
const maxTerminals = 1 << 14

// Terminal is the symbols that share some representations.
type Terminal struct {
	Symbol    cfg.Symbol   // they are numbered from 1, in order
	Key       hyper.Notion // with values for the metanotions that the representations name
	Spellings []string     // none is empty
	Silent    bool         // it may also be written as nothing
	Entry     *hyper.Symbol
}

// Lexicon is the terminals of a grammar. It is safe for concurrent use.
type Lexicon struct {
	Terminals []*Terminal
	fixed     [256][]spelling // by their first byte
	patterns  []*Terminal
	keywords  bool
}

type spelling struct {
	text   string
	symbol cfg.Symbol
}

// New reads the table of representations.
func New(lang *meta.Language, d *diag.List) *Lexicon {
	x := &Lexicon{}
	for _, entry := range lang.Symbols {
		var named []hyper.Item
		for _, v := range hyper.Variables(entry.Key.Notion) {
			if slices.ContainsFunc(entry.Spellings, func(text string) bool { return names(text, entry.Vars[v.Var].Name) }) {
				named = append(named, v)
			}
		}
		x.instantiate(lang, entry, named, d)
	}
	var texts []string
	for _, t := range x.Terminals {
		texts = append(texts, t.Spellings...)
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)
	for i := 1; i < len(texts); i++ {
		x.keywords = x.keywords || strings.HasPrefix(texts[i], texts[i-1])
	}
	return x
}

func names(text, name string) bool {
	return hyper.Fill(text, func(word string) (string, bool) { return "", word == name }) != text
}

func (x *Lexicon) instantiate(lang *meta.Language, entry *hyper.Symbol, named []hyper.Item, d *diag.List) {
	budget := limit.Work{}.Budget(64 * maxTerminals)
	var lists [][]string
	count := 1
	for _, v := range named {
		name, pos := entry.Vars[v.Var].Name, entry.Key.Place(v.Var)
		if class := lang.Info[v.Meta].Class; class > meta.Finite {
			if !lang.IsWild(v.Meta) {
				d.Errorf(pos, diag.BadValue, "%s has infinitely many values, so it cannot be put into a representation; give a pattern, as in {pattern: '[a-z]+', spell: letter $}", name)
			}
			x.add(entry, entry.Key.Notion, entry.Spellings)
			return
		}
		values, all := lang.First(v.Meta, maxTerminals, budget)
		if count *= len(values); !all || len(x.Terminals)+count > maxTerminals {
			d.Errorf(pos, diag.Limit, "%s; give a pattern instead", limit.Reached("the table of representations", maxTerminals, "symbols"))
			x.add(entry, entry.Key.Notion, entry.Spellings)
			return
		}
		lists = append(lists, values)
	}
	meta.Combine(lists, func(choice []string) bool {
		s, byName := hyper.Substitution{}, map[string]string{}
		for i, v := range named {
			s[v.Var], byName[entry.Vars[v.Var].Name] = hyper.Proto(choice[i]), choice[i]
		}
		var spellings []string
		for _, text := range entry.Spellings {
			spellings = append(spellings, hyper.Fill(text, func(name string) (string, bool) {
				marks, ok := byName[name]
				return marks, ok
			}))
		}
		x.add(entry, s.Apply(entry.Key.Notion), spellings)
		return true
	})
}

func (x *Lexicon) add(entry *hyper.Symbol, key hyper.Notion, spellings []string) {
	t := &Terminal{Symbol: cfg.Symbol(len(x.Terminals) + 1), Key: key, Entry: entry}
	x.Terminals = append(x.Terminals, t)
	if entry.Regexp != nil {
		x.patterns = append(x.patterns, t)
	}
	for _, text := range spellings {
		if text == "" {
			t.Silent = true
		} else if !slices.Contains(t.Spellings, text) {
			t.Spellings = append(t.Spellings, text)
			x.fixed[text[0]] = append(x.fixed[text[0]], spelling{text, t.Symbol})
		}
	}
}

// HasKeywords reports whether one fixed representation starts another, as "e" does "end".
func (x *Lexicon) HasKeywords() bool { return x.keywords }

// Terminal returns the terminal with a number.
func (x *Lexicon) Terminal(s cfg.Symbol) *Terminal { return x.Terminals[s-1] }

// Name returns a terminal as messages write it.
func (t *Terminal) Name() string {
	if len(t.Spellings) == 0 {
		return t.Entry.Key.Text
	}
	if strings.Contains(t.Spellings[0], "'") {
		return `"` + t.Spellings[0] + `"`
	}
	return "'" + strings.NewReplacer("\n", `\n`, "\t", `\t`).Replace(t.Spellings[0]) + "'"
}
