langspec: w-grammar
description: Arithmetic on an ambiguous skeleton, where every tally has many splits.
start: equation
metarules:
  N: EMPTY; N i
hyperrules:
  equation: N value, equals symbol, N value
  N1 N2 value: N1 value, plus symbol, N2 value
  N value: N N1 value, minus symbol, N1 digit; N digit; open symbol, N value, close symbol
  N3 value: N1 digit, times symbol, N2 digit, where N1 times N2 is N3
  where N times is: EMPTY
  where N1 times N2 i is N3 N1: where N1 times N2 is N3
  i digit: one symbol
  ii digit: two symbol
  iiiiiiiii digit: nine symbol
symbols:
  equals symbol: "="
  plus symbol: "+"
  minus symbol: "-"
  times symbol: "*"
  open symbol: "("
  close symbol: ")"
  one symbol: "1"
  two symbol: "2"
  nine symbol: "9"
examples:
  good-1: "1+1=2"
  good-2: "9-2-2=2+2+1"
  good-3: "9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9=9*9+9*9+9*9"
  good-4: "(1+2)-1=2"
  bad-1: {input: "1-2=1", expect: reject}
  bad-2: {input: "9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9+9=9*9+9*9+9*9+1", expect: reject}
