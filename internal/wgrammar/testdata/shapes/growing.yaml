langspec: w-grammar
description: A notion that grows on the way down, until the program ends it.
start: i level
metarules:
  N: i; N i
hyperrules:
  N level: N dots; N dots, bar symbol, N N level
  i dots: dot symbol
  i N dots: dot symbol, N dots
symbols:
  dot symbol: "."
  bar symbol: "|"
examples:
  good-1: "."
  good-2: ".|..|...."
  good-3: ".|..|....|........|................|................................|................................................................|................................................................................................................................"
  bad-1: {input: "..", expect: reject}
  bad-2: {input: ".|..|...", expect: reject}
  bad-3: {input: ".|..|....|", expect: reject}
