# An open answer makes PATH any two notions, and something else then gives those their values. Every PATH ends in "home".
langspec: w-grammar
metarules: |
  ALPHA :: a; b; ...; z.
  NOTION :: ALPHA; NOTION ALPHA.
  PATH :: home; north then PATH.
hyperrules: |
  trip: where (PATH) splits, (NOTION) shown, where (NOTION) copies (PATH).
  where (PATH) splits: where (PATH) equals (NOTION), where (NOTION) halves.
  where (NOTION1 then NOTION2) halves: where (NOTION2) is known.
  where (NOTION) is known: EMPTY.
  where (NOTION) equals (NOTION): EMPTY.
  where (PATH) copies (PATH): EMPTY.
  (north then home) shown: north symbol, home symbol.
  (north then north) shown: north symbol, north symbol.
symbols: {home symbol: h, north symbol: n}
hints:
  wait: {where (NOTION) is known: NOTION}
assume: {words: true}
examples:
  home: nh
  astray: {input: nn, expect: reject}
