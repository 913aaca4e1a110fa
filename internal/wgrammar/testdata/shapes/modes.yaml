langspec: w-grammar
description: Modes embed themselves, and a value is dereferenced or rowed as often as its place needs.
start: program
metarules:
  ALPHA: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z
  TAG: letter ALPHA; TAG letter ALPHA
  MODE: int; bool; ref MODE; proc from MODE to MODE; struct FIELDS end
  FIELDS: MODE field TAG; FIELDS MODE field TAG
  FIELDSETY: FIELDS; EMPTY
  NEST: EMPTY; NEST var TAG is MODE
hyperrules:
  program: NEST declarations, NEST statements
  declarations: EMPTY
  NEST var TAG is MODE declarations: NEST declarations, MODE declarer, TAG symbol, semicolon symbol
  int declarer: int symbol
  bool declarer: bool symbol
  ref MODE declarer: ref symbol, MODE declarer
  proc from MODE1 to MODE2 declarer: proc symbol, open symbol, MODE1 declarer, close symbol, MODE2 declarer
  struct FIELDS end declarer: struct symbol, open symbol, FIELDS portrayer, close symbol
  MODE field TAG portrayer: MODE declarer, TAG symbol
  FIELDS MODE field TAG portrayer: FIELDS portrayer, comma symbol, MODE declarer, TAG symbol
  NEST statements: NEST statement; NEST statement, semicolon symbol, NEST statements
  NEST statement: NEST gives ref MODE value, becomes symbol, NEST gives MODE value
  NEST gives MODE value: NEST gives ref MODE value; NEST gives MODE primary
  NEST gives int primary: one symbol
  NEST gives bool primary: true symbol
  NEST gives ref MODE primary: TAG symbol, where TAG is MODE in NEST
  NEST gives MODE primary: >
    NEST gives proc from MODE1 to MODE value, open symbol, NEST gives MODE1 value, close symbol;
    NEST gives struct FIELDS end value, dot symbol, TAG symbol, where FIELDS has MODE field TAG
  where TAG is MODE in NEST1 var TAG is MODE NEST2: EMPTY
  where FIELDSETY1 MODE field TAG FIELDSETY2 has MODE field TAG: EMPTY
symbols:
  TAG symbol: {pattern: '[a-z]+', spell: letter $}
  int symbol: "int"
  bool symbol: "bool"
  ref symbol: "ref"
  proc symbol: "proc"
  struct symbol: "struct"
  open symbol: "("
  close symbol: ")"
  comma symbol: ","
  semicolon symbol: ";"
  becomes symbol: ":="
  one symbol: "1"
  true symbol: "true"
  dot symbol: "."
examples:
  good-1: "int x; x := 1"
  good-2: "ref ref int p; int x; x := p; p := x"
  good-3: "proc (int) proc (bool) ref int f; f(1)(true) := f(1)(true)"
  good-4: "struct (int a, struct (bool a, int b) b) s; bool t; t := s.b.a"
  good-5: "proc (proc (int) int) bool g; proc (int) int f; bool b; b := g(f)"
  bad-1: {input: "int x; x := true", expect: reject}
  bad-2: {input: "ref ref int p; bool x; x := p", expect: reject}
  bad-3: {input: "int x; y := 1", expect: reject}
  bad-4: {input: "struct (int a, struct (bool c, int b) b) s; bool t; t := s.c", expect: reject}
  bad-5: {input: "proc (proc (int) int) bool g; proc (int) bool f; bool b; b := g(f)", expect: reject}
