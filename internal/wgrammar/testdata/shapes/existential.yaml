langspec: w-grammar
description: Values that nothing in the program spells.
start: claim
metarules:
  N: i; N i
  COLOUR: red; green; blue
  MODE: int; ref MODE
hyperrules:
  claim: >
    square symbol, N dots, where N1 times N1 is N;
    composite symbol, N dots, where N1 i times N2 i is N;
    any symbol, MODE thing;
    least symbol, N at most, N at least;
    cycle symbol, COLOUR1 to COLOUR2 path, where COLOUR1 differs from COLOUR2
  i dots: dot symbol
  N i dots: N dots, dot symbol
  where N times i is N: EMPTY
  where N1 times N2 i is N3 N1: where N1 times N2 is N3
  ref ref MODE thing: dot symbol
  N at most: comma symbol
  N i at most: dot symbol, N at most
  i at least: dot symbol
  N i at least: N at least, dot symbol
  COLOUR to COLOUR path: dot symbol
  COLOUR1 to COLOUR3 path: COLOUR1 to COLOUR2 path, dot symbol, where COLOUR2 differs from COLOUR3
  where red differs from green: EMPTY
  where green differs from red: EMPTY
symbols:
  square symbol: "square"
  composite symbol: "composite"
  any symbol: "any"
  least symbol: "least"
  cycle symbol: "even"
  dot symbol: "."
  comma symbol: ","
examples:
  good-1: "square ................................................."
  good-2: "composite ..........................................................................................."
  good-3: "any ."
  good-4: "least ..,....."
  good-5: "even ........................................"
  bad-1: {input: "square ..................................................", expect: reject}
  bad-2: {input: "composite .........................................................................................", expect: reject}
  bad-3: {input: "least .....,..", expect: reject}
  bad-4: {input: "even .........................................", expect: reject}
