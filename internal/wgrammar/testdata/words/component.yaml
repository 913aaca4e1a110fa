# Goals that need each other are reached by several ways.
langspec: w-grammar
hyperrules: |
  text: cross symbol, where root, where side.
  where root: where left; where side; where base.
  where left: where inner; where root.
  where inner: where left.
  where side: where inner.
  where base: EMPTY.
symbols: {cross symbol: x}
assume: {words: true}
examples:
  one: x
