# A general rule cuts at a word that values hold.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; ...; z.
  NOTION :: ALPHA; NOTION ALPHA.
  PATH :: home; north then PATH.
hyperrules: |
  trip : rest sequence then PATH.
  NOTION1 then NOTION2 : NOTION1, NOTION2.
  NOTION sequence : NOTION; NOTION, NOTION sequence.
  home : home symbol.
  north : north symbol.
  rest : rest symbol.
symbols: {home symbol: h, north symbol: n, rest symbol: r}
assume: {words: true}
examples:
  home: rh
  north: rrnnh
  not-home: {input: rn, expect: reject}
