langspec: w-grammar
description: Tags are bare letters, so a tag may hold any word of the grammar.
start: program
metarules:
  ALPHA: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z
  TAG: ALPHA; TAG ALPHA
  MODE: int; row of MODE
  DEF: (TAG) has MODE
  TABLE: DEF; TABLE DEF
  REST: TABLE; EMPTY
hyperrules:
  program: TABLE declarations, TABLE statements
  TABLE DEF declarations: TABLE declarations, DEF declarations
  (TAG) has MODE declarations: TAG name, colon symbol, MODE type, semicolon symbol
  int type: hash symbol
  row of MODE type: star symbol, MODE type
  TABLE statements: TABLE statement; TABLE statements, TABLE statement
  TABLE statement: MODE TABLE use, becomes symbol, MODE TABLE use, semicolon symbol
  MODE TABLE use: TAG name, where TAG has MODE in TABLE; row of MODE TABLE use, bang symbol
  where TAG has MODE in REST1 (TAG) has MODE REST2: EMPTY
  ALPHA name: letter ALPHA symbol
  TAG ALPHA name: TAG name, letter ALPHA symbol
symbols:
  letter ALPHA symbol: "ALPHA"
  colon symbol: ":"
  semicolon symbol: ";"
  hash symbol: "#"
  star symbol: "*"
  becomes symbol: "="
  bang symbol: "!"
examples:
  good-1: "x: #; x = x;"
  good-2: "has: *#; name: #; name = has!;"
  good-3: "symbol: **#; type: *#; type = symbol!; symbol!! = type!;"
  bad-1: {input: "x: #; x = y;", expect: reject}
  bad-2: {input: "has: *#; name: #; name = has;", expect: reject}
  bad-3: {input: "x: #; x! = x;", expect: reject}
