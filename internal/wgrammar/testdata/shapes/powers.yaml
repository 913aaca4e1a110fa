langspec: w-grammar
description: A predicate doubles a tally until it meets the number of dots, or has passed it.
start: power
metarules:
  N: i; N i
hyperrules:
  power: N dots, where i doubles to N
  i dots: dot symbol
  N i dots: N dots, dot symbol
  where N doubles to N: EMPTY
  where N1 doubles to N1 N2: where N1 N1 doubles to N1 N2
symbols:
  dot symbol: "."
examples:
  good-1: "."
  good-2: "................................................................"
  bad-1: {input: "...", expect: reject}
  bad-2: {input: "................................................................................................", expect: reject}
