langspec: w-grammar
description: A metanotion whose values are well nested, which no automaton can test.
start: pair
metarules:
  D: EMPTY; ( D ) D
  W: EMPTY; W (; W )
hyperrules:
  pair: D text; D1 text, bar symbol, D2 text, where D1 mirrors D2
  text: EMPTY
  W ( text: W text, open symbol
  W ) text: W text, close symbol
  where mirrors: EMPTY
  where ( D1 ) D2 mirrors D4 ( D3 ): where D1 mirrors D3, where D2 mirrors D4
symbols:
  open symbol: "["
  close symbol: "]"
  bar symbol: "|"
examples:
  good-1: ""
  good-2: "[[][]][]"
  good-3: "[[][[]]][]|[][[[]][]]"
  good-4: "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]"
  bad-1: {input: "[[]", expect: reject}
  bad-2: {input: "][", expect: reject}
  bad-3: {input: "[]][[]", expect: reject}
  bad-4: {input: "[[][[]]][]|[][[][[]]]", expect: reject}
  bad-5: {input: "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", expect: reject}
