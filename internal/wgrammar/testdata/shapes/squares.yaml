langspec: w-grammar
description: Every number is a sum of four squares, and not every one of three.
start: claim
metarules:
  N: EMPTY; N i
hyperrules:
  claim: >
    four symbol, N1 N2 N3 N4 dots, where N1 square, where N2 square, where N3 square, where N4 square;
    three symbol, N1 N2 N3 dots, where N1 square, where N2 square, where N3 square
  dots: EMPTY
  N i dots: N dots, dot symbol
  where N square: where N less i and so on
  where less N and so on: EMPTY
  where N1 N2 less N2 and so on: where N1 less N2 ii and so on
symbols:
  three symbol: three
  four symbol: four
  dot symbol: .
examples:
  four: four ...............................................................
  three: three ..............................................................
  not-three: {input: three ..............................................................., expect: reject}
