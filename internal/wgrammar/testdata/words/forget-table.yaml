# A hint says to forget a table.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; c.
  NAME :: letter ALPHA.
  ENTRY :: has NAME.
  REST :: EMPTY; REST ENTRY.
hyperrules: |
  text: NAME1 symbol, has NAME1 uses.
  REST uses: NAME use in new REST.
  NAME use in new REST1 has NAME REST2: NAME symbol.
symbols:
  NAME symbol: {pattern: '[a-c]', spell: letter $}
hints:
  forget: {NAME use in new REST: REST}
assume:
  words: true
  tables:
    NAME use in new REST: {list: REST, entry: ENTRY, key: NAME}
examples:
  same: a a
  other: {input: a b, expect: reject}
