langspec: attribute-grammar
description: |
  Two alternating passes, but no number of left-to-right ones. The words of a
  nested list are numbered from the right, so each item waits for those after it.
tokens:
  word: '[a-z]+'
productions:
  Text -> Items: Items.first = 1; Text.numbers = Items.numbers
  Items -> ε: Items.next = Items.first; Items.numbers = []
  Items -> Item Items1: |
    Items1.first = Items.first
    Item.first = Items1.next
    Items.next = Item.next
    Items.numbers = [Item.numbers] ++ Items1.numbers
  Item -> word: Item.next = Item.first + 1; Item.numbers = Item.first
  Item -> '(' Items ')': Items.first = Item.first; Item.next = Items.next; Item.numbers = Items.numbers
examples:
  nested: {input: a (b c) d, result: [4, [3, 2], 1]}
  unclosed: {input: a (b, expect: reject, because: {code: syntax-error, column: 5}}
  long-words: {input: to be, result: [2, 1]}
