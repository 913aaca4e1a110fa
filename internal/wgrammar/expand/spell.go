package expand

import "github.com/langspec/langspec/internal/wgrammar/hyper"

// Speller writes rules as books do, with spaces where their hyper-rules have them.
type Speller struct {
	grammar *hyper.Grammar
	spelled map[string]string // of the values, which come again and again
}

// NewSpeller returns a speller for the rules of a grammar.
func NewSpeller(g *hyper.Grammar) Speller { return Speller{g, map[string]string{}} }

// Rule writes a rule.
func (s Speller) Rule(r Rule) string {
	write := func(n hyper.Notion) string {
		return hyper.Join(n, func(it hyper.Item) string { return s.spell(r.marksOf(it)) })
	}
	var members []string
	for _, m := range r.Alternative.Members {
		if text := write(m.Notion); text != "" {
			members = append(members, text)
		}
	}
	return hyper.Production(hyper.OrEmpty(write(r.Alternative.Rule.Left.Notion)), members)
}

func (s Speller) spell(marks string) string {
	text, known := s.spelled[marks]
	if !known {
		text = s.grammar.Spell(marks)
		s.spelled[marks] = text
	}
	return text
}
