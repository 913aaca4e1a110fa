// Package lexicon turns the table of representations into terminals, and a
// program into all the ways in which it can be cut into them.
package lexicon

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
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
	Words     hyper.Words  // the same, word by word
	Spellings []string     // none is empty
	Silent    bool         // it may also be written as nothing
	Entry     *hyper.Symbol
}

// Lexicon is the terminals of a grammar. It is safe for concurrent use.
type Lexicon struct {
	Terminals []*Terminal
	fixed     [256][]spelling // by their first byte
	patterns  []*Terminal
	skip      *lex.Skip // nil for white space
}

// A spelling is a text that stands for a terminal.
type spelling struct {
	text   string
	symbol cfg.Symbol
}

// New reads the table of representations.
func New(lang *meta.Language, d *diag.List) *Lexicon {
	x := &Lexicon{skip: lang.Skip}
	for _, entry := range lang.Symbols {
		x.addEntry(lang, entry, d)
	}
	x.warnOfSkipped(d)
	return x
}

// namedVariables lists the variables of a key that a representation names, as in "letter ALPHA symbol: ALPHA".
func namedVariables(entry *hyper.Symbol) (named []hyper.Item) {
	for _, v := range hyper.Variables(entry.Key.Notion) {
		erase := func(name string) (string, bool) { return "", name == entry.Vars[v.Var].Name }
		if slices.ContainsFunc(entry.Spellings, func(text string) bool { return hyper.Fill(text, erase) != text }) {
			named = append(named, v)
		}
	}
	return named
}

// addEntry adds a terminal for each choice of values for the variables that an entry's representations name.
func (x *Lexicon) addEntry(lang *meta.Language, entry *hyper.Symbol, d *diag.List) {
	named := namedVariables(entry)
	lists, ok := x.valuesOf(lang, entry, named, d)
	if !ok {
		// The entry stays as it is written, so that its uses are not reported as well.
		x.add(&Terminal{Key: entry.Key.Notion, Words: entry.Key.Words, Entry: entry}, entry.Spellings)
		return
	}
	meta.Combine(lists, func(choice []string) bool {
		byName := map[string]string{}
		for i, v := range named {
			byName[entry.Vars[v.Var].Name] = choice[i]
		}
		value := func(name string) (string, bool) {
			marks, ok := byName[name]
			return marks, ok
		}
		var spellings []string
		for _, text := range entry.Spellings {
			spellings = append(spellings, hyper.Fill(text, value))
		}
		t := &Terminal{Entry: entry}
		for _, it := range entry.Key.Words {
			if at := slices.Index(named, it); at < 0 {
				t.Words = append(t.Words, it)
			} else {
				for word := range strings.FieldsSeq(lang.Spell(choice[at])) {
					t.Words = append(t.Words, hyper.Item{Marks: word})
				}
			}
		}
		t.Key = t.Key.Append(t.Words...)
		x.add(t, spellings)
		return true
	})
}

// valuesOf lists the values of each named variable, or reports that they are too many.
func (x *Lexicon) valuesOf(lang *meta.Language, entry *hyper.Symbol, named []hyper.Item, d *diag.List) (lists [][]string, ok bool) {
	budget := limit.Work{}.Budget(64 * maxTerminals)
	choices := 1
	for _, v := range named {
		name := entry.Vars[v.Var].Name
		pos := entry.Key.Place(v.Var)
		if lang.Info[v.Meta].Class > meta.Finite {
			if !lang.IsWild(v.Meta) {
				d.Errorf(pos, diag.BadValue, "%s has infinitely many values, so it cannot be put into a representation; give a pattern, as in {pattern: '[a-z]+', spell: letter $}", name)
			}
			return nil, false
		}
		values, all := lang.First(v.Meta, maxTerminals, budget)
		choices *= len(values)
		if !all || len(x.Terminals)+choices > maxTerminals {
			d.Errorf(pos, diag.Limit, "%s; give a pattern instead", limit.Reached("the table of representations", maxTerminals, "symbols"))
			return nil, false
		}
		lists = append(lists, values)
	}
	return lists, true
}

// add gives a terminal its number and its representations.
func (x *Lexicon) add(t *Terminal, spellings []string) {
	t.Symbol = cfg.Symbol(len(x.Terminals) + 1)
	x.Terminals = append(x.Terminals, t)
	if t.Entry.Compiled != nil {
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
func (x *Lexicon) HasKeywords() bool {
	var texts []string
	for _, t := range x.Terminals {
		texts = append(texts, t.Spellings...)
	}
	// In sorted order, a text that starts any other starts the next.
	slices.Sort(texts)
	texts = slices.Compact(texts)
	for i := 1; i < len(texts); i++ {
		if strings.HasPrefix(texts[i], texts[i-1]) {
			return true
		}
	}
	return false
}

// NeedsCR reports whether some symbol cannot be written without a carriage return.
func (x *Lexicon) NeedsCR() bool {
	lacksCR := func(text string) bool { return !strings.Contains(text, "\r") }
	return slices.ContainsFunc(x.Terminals, func(t *Terminal) bool {
		if t.Entry.Compiled != nil {
			return t.Entry.Compiled.NeedsCR()
		}
		return len(t.Spellings) > 0 && !slices.ContainsFunc(t.Spellings, lacksCR)
	})
}

// IsWritten reports whether a terminal has a representation other than nothing.
func (t *Terminal) IsWritten() bool { return len(t.Spellings) > 0 || t.Entry.Compiled != nil }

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
