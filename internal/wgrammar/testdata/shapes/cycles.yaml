langspec: w-grammar
description: Rules and predicates that need themselves.
start: walk
metarules:
  NODE: a; b; c; d; e
hyperrules:
  walk: NODE1 place, NODE2 place, where NODE1 reaches NODE2; walk; gap, walk, gap
  gap: EMPTY; gap, gap
  NODE place: NODE symbol; NODE place
  where NODE1 reaches NODE2: where NODE1 reaches NODE3, where NODE3 reaches NODE2
  where a reaches b: EMPTY
  where b reaches c: EMPTY
  where c reaches a: EMPTY
  where c reaches d: EMPTY
symbols:
  NODE symbol: "NODE"
examples:
  good-1: "aa"
  good-2: "ad"
  good-3: "cb"
  bad-1: {input: "da", expect: reject}
  bad-2: {input: "ae", expect: reject}
  bad-3: {input: "dd", expect: reject}
