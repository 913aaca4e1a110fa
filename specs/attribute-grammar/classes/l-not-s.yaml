langspec: attribute-grammar
description: |
  L-attributed but not S-attributed. Each word is numbered with a counter that
  is threaded from left to right.
require: [l-attributed]
tokens:
  word: '[a-z]+'
productions:
  Text -> Words: Words.next = 1; Text.numbered = Words.numbered
  Words -> ε: Words.numbered = []
  Words -> word Words1: |
    Words1.next = Words.next + 1
    Words.numbered = [[Words.next, word.text]] ++ Words1.numbered
examples:
  two: {input: to be, result: [[1, to], [2, be]]}
  digit: {input: 2 be, expect: reject, because: {code: syntax-error, column: 1}}
  three: {input: let it be, result: [[1, let], [2, it], [3, be]]}
