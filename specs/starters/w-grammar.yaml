# A two-level grammar. Try:
#   langspec run THIS-FILE -e aabbcc --tree
#   langspec expand THIS-FILE --length 2
langspec: w-grammar
description: Equally many a, b and c, which no context-free grammar can say.
start: word

# Metarules give each metanotion (in capitals) its values; ";" separates alternatives.
metarules:
  COUNT: i; COUNT i
  ITEM: a; b; c

# In one hyper-rule a metanotion has one value throughout; "," separates members.
hyperrules:
  word: COUNT times a, COUNT times b, COUNT times c
  i times ITEM: ITEM symbol
  COUNT i times ITEM: COUNT times ITEM, ITEM symbol

# A notion that ends in "symbol" is a terminal, written in programs like this.
symbols:
  ITEM symbol: ITEM

# "test" runs these, and compares each tree with its golden file.
examples:
  one: abc
  three: aaabbbccc
  short-c: {input: aabbc, expect: reject, because: ii times c}
  long-b: {input: abbc, expect: reject}
  only-a: {input: aaa, expect: reject}
  wrong-first: {input: aaabcc, expect: reject}
  wrong-last: {input: aabacc, expect: reject}
