package words

import (
	"math"
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// wholeValue is a length from which no value is shortened.
const wholeValue = math.MaxInt32

// write spells a notion. A run of words that has more than most bytes is shortened.
func (c *compiled) write(store *unify.Store, n notion, most int) string {
	names := variableNames{store: store, all: n}
	return hyper.OrEmpty(c.writeValue(&names, n, most))
}

// variableNames names the variables of one message.
type variableNames struct {
	store *unify.Store
	all   notion
}

// of returns the name of a variable's metanotion, numbered if the message has several variables over it.
func (v *variableNames) of(it unify.Item) string {
	name := v.store.Name(it.Sort())
	var namesakes notion
	for _, other := range v.all {
		if other.IsUnknown() && v.store.Name(other.Sort()) == name && !slices.Contains(namesakes, other) {
			namesakes = append(namesakes, other)
		}
	}
	if len(namesakes) > 1 {
		name += strconv.Itoa(slices.Index(namesakes, it) + 1)
	}
	return name
}

// writeValue spells some items, with their middle left out if they have more than most bytes.
func (c *compiled) writeValue(names *variableNames, items notion, most int) string {
	items = names.store.Unfold(items, most)
	if c.fitting(items, most) == len(items) {
		return c.spell(names, items)
	}
	return c.spell(names, items[:c.fitting(items, most/2)]) + " … " + c.spell(names, c.ending(items, most/2))
}

// fitting returns how many of the first items take no more than so many bytes.
func (c *compiled) fitting(items notion, bytes int) int {
	for i, it := range items {
		bytes--
		if it.IsWord() {
			bytes -= len(c.grammar.Text(it)) - 1
		}
		if bytes < 0 {
			return i
		}
	}
	return len(items)
}

// ending returns the last items that take no more than so many bytes.
func (c *compiled) ending(items notion, bytes int) notion {
	backwards := slices.Clone(items[max(len(items)-bytes, 0):])
	slices.Reverse(backwards)
	return items[len(items)-c.fitting(backwards, bytes):]
}

// spell writes words and variables, with spaces where the solver by letters has them.
func (c *compiled) spell(names *variableNames, items notion) string {
	words := make(hyper.Words, len(items))
	for i, it := range items {
		if it.IsWord() {
			words[i].Marks = c.grammar.Text(it)
		} else {
			words[i].Var = hyper.Var(i)
		}
	}
	return hyper.Join(words.Notion(), func(it hyper.Item) string {
		if it.IsVar() {
			return names.of(items[it.Var])
		}
		return c.lang.Spell(it.Marks)
	})
}
