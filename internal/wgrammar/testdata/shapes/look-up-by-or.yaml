# A failing look-up, through the general rule for "or", for a notion that can grow.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  CLAIM :: ALPHA; CLAIM ALPHA.
  NAME :: letter ALPHA; NAME letter ALPHA.
  TYPE :: int; ref TYPE.
  ENTRY :: TYPE NAME.
  SCOPE :: SCOPE ENTRY; EMPTY.
hyperrules: |
  block: let symbol, NAME symbol, int use knowing int NAME.
  TYPE use knowing SCOPE: NAME symbol, where TYPE NAME is in SCOPE; ref TYPE use knowing SCOPE.
  where ENTRY1 is in SCOPE ENTRY2: where ENTRY1 equals ENTRY2 or ENTRY1 is in SCOPE.
  where ENTRY equals ENTRY: EMPTY.
  where CLAIM1 or CLAIM2: where CLAIM1; where CLAIM2.
symbols:
  NAME symbol: {pattern: '[a-z]+', spell: letter $}
  let symbol: let
examples:
  declared: let x x
  other: {input: let x y, expect: reject}
