langspec: w-grammar
description: Each good alternative comes after one that descends for ever, in a line or in a bush.
start: answer
metarules:
  N: i; N i
  W: EMPTY; W a; W b
hyperrules:
  answer: >
    a symbol, where i climbs; a symbol, where bush; a symbol;
    b symbol, where i reaches iiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiii;
    c symbol, where i climbs;
    i heap;
    e symbol, where bush or abbab
  where N climbs: where N i climbs
  where W bush: where W a bush; where W b bush
  where W1 bush or W2: where W1 a bush or W2; where W1 b bush or W2
  where W bush or W: EMPTY
  where N1 reaches N2: where N1 i reaches N2
  where N reaches N: EMPTY
  N heap: N i heap
  iiiii heap: d symbol
symbols:
  a symbol: "a"
  b symbol: "b"
  c symbol: "c"
  d symbol: "d"
  e symbol: "e"
examples:
  good-1: "a"
  good-2: "b"
  good-3: "d"
  good-4: "e"
  bad-1: {input: "c", expect: reject}
  bad-2: {input: "aa", expect: reject}
