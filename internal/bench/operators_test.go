//go:build unix

package bench

import (
	"fmt"
	"strings"
	"testing"
)

// listSpecs are pairs of specs for one list: with operators, and written out.
var listSpecs = []struct{ name, operators, writtenOut string }{
	{"grammar", `langspec: grammar
tokens: {n: '[0-9]+'}
productions: |
  List -> {Item ','}+
  Item -> n '!'?
`, `langspec: grammar
tokens: {n: '[0-9]+'}
productions: |
  List -> Items
  Items -> Item | Items ',' Item
  Item -> n Mark
  Mark -> ε | '!'
`},
	{"values", `langspec: attribute-grammar
tokens: {n: '[0-9]+'}
productions:
  List -> {Item ','}+: List.v = length(Item.v)
  Item -> n '!'?: Item.v = number(n.text)
`, `langspec: attribute-grammar
tokens: {n: '[0-9]+'}
productions:
  List -> Items: List.v = length(Items.v)
  Items -> Item: Items.v = [Item.v]
  Items -> Items1 ',' Item: Items.v = append(Items1.v, Item.v)
  Item -> n Mark: Item.v = number(n.text)
  Mark -> ε | '!':
`},
	{"thread", `langspec: attribute-grammar
tokens: {n: '[0-9]+'}
thread: {before: after}
result: List.after
productions:
  List -> {Item ','}+: Item.before = 0
  Item -> n '!'?: Item.after = Item.before + 1
`, `langspec: attribute-grammar
tokens: {n: '[0-9]+'}
productions:
  List -> Items: Items.before = 0; List.after = Items.after
  Items -> Item: Item.before = Items.before; Items.after = Item.after
  Items -> Items1 ',' Item: Items1.before = Items.before; Item.before = Items1.after; Items.after = Item.after
  Item -> n Mark: Item.after = Item.before + 1
  Mark -> ε | '!':
`},
}

// BenchmarkOperators reads lists of two lengths, with operators and with the same grammar written out.
func BenchmarkOperators(b *testing.B) {
	for _, items := range []int{100_000, 1_000_000} {
		program := write(b, "program", strings.Repeat("12, 3!,\n", items/2-1)+"12, 3")
		for _, c := range listSpecs {
			want := fmt.Sprint(items)
			if c.name == "grammar" {
				want = "accept"
			}
			for _, form := range [][2]string{{"operators", c.operators}, {"written-out", c.writtenOut}} {
				b.Run(fmt.Sprintf("%s/%d/%s", c.name, items, form[0]), func(b *testing.B) {
					measure(b, want, langspec(b), "run", write(b, "list.yaml", form[1]), program)
				})
			}
		}
	}
}
