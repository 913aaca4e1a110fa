langspec: attribute-grammar
description: |
  Text with footnotes in brackets, which may have footnotes of their own. A thread numbers
  them from left to right, and their texts are collected in that order.
require: [l-attributed, ll1]
tokens:
  word: '[A-Za-z]+[.,]?'
thread: {before: after}
collect: {notes: list}
given: {before: 1}
result: '{text: Text.shown, notes: Text.notes}'
productions:
  Text -> Item*: Text.shown = join(Item.shown, " ")
  Item -> word: Item.shown = word.text
  Item -> '[' Text ']': |
    let mark = "(" ++ text(Item.before) ++ ")"
    Text.before = Item.before + 1
    Item.shown = mark
    Item.notes = [mark ++ " " ++ Text.shown] ++ Text.notes
    condition Text.text != "" at ']' else "this footnote is empty"
examples:
  plain: {input: No notes., result: {text: No notes., notes: []}}
  nested:
    input: Tea [or coffee [if strong]] is served. [At four.]
    result:
      text: Tea (1) is served. (3)
      notes: [(1) or coffee (2), (2) if strong, (3) At four.]
  continued: {input: "More [of it]", given: {before: 7}, result: {text: More (7), notes: [(7) of it]}}
  empty: {input: "Odd []", expect: reject, because: {message: this footnote is empty, column: 6}}
  comma: {input: "Yes, please.", result: {text: "Yes, please.", notes: []}}
  two-inside: {input: "A [b [c] [d]]", result: {text: A (1), notes: [(1) b (2) (3), (2) c, (3) d]}}
  lone-comma: {input: "Yes , no", expect: reject, because: {code: syntax-error, column: 5}}
