langspec: grammar
description: |
  Equally many a, b and a again: a language that no context-free grammar has, from the lecture notes. No production
  shortens, so the type is 1 and membership is decidable. The last four swap A and B one symbol at a time. The notes do
  that in three, without Z; but then two swaps can meet and lose a B, and aaabbaaaa is derived.
tokens: [a, b]
productions: |
  S -> a S B A | a b A
  b B -> b b
  A -> a
  A B -> Y B
  Y B -> Y Z
  Y Z -> B Z
  B Z -> B A
examples:
  one: aba
  two: aabbaa
  three: aaabbbaaa
  too-few: {input: aabba, expect: reject, because: {code: syntax-error}}
  out-of-order: {input: abaaba, expect: reject, because: {code: syntax-error}}
  lost-b: {input: aaabbaaaa, expect: reject, because: {code: syntax-error}}
