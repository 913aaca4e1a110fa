langspec: w-grammar
description: A language in the style of the ALGOL 68 Report, with modes, coercions, operators and use before declaration.
start: program
metarules: |
  MODE :: int; real; bool; ref MODE; pair MODE MODE.
  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  TAG :: letter ALPHA; TAG letter ALPHA.
  SIGN :: plus; less.
  NAME :: TAG; SIGN.
  KIND :: value MODE; type MODE; prefix MODE giving MODE; infix MODE MODE giving MODE.
  DEC :: KIND NAME.
  DECSETY :: DECSETY DEC; EMPTY.
  {A nest has one layer for each block around a place.}
  NEST :: layer DECSETY; NEST layer DECSETY.
  PRELUDE :: type int letter i letter n letter t
    type real letter r letter e letter a letter l
    type bool letter b letter o letter o letter l
    infix int int giving int plus
    infix real real giving real plus
    infix int int giving bool less.
  FORM :: assignment; formula; operand; primary.
hyperrules: |
  program : MODE layer PRELUDE block.

  {What a block declares is known everywhere in it, also before the declaration.}
  MODE NEST block : begin symbol, MODE NEST layer DECSETY series declaring DECSETY, end symbol.
  MODE NEST series declaring DECSETY : MODE1 NEST plain unit, go on symbol, MODE NEST series declaring DECSETY.
  MODE NEST series declaring DEC DECSETY : NEST declaration of DEC, go on symbol, MODE NEST series declaring DECSETY.
  MODE NEST series declaring : MODE NEST plain unit.

  NEST declaration of value ref MODE TAG :
    MODE NEST declarer, value ref MODE NEST defining TAG;
    MODE NEST declarer, value ref MODE NEST defining TAG, becomes symbol, MODE NEST strong unit.
  NEST declaration of type MODE TAG : type symbol, type MODE NEST defining TAG, equals symbol, MODE NEST declarer.
  NEST declaration of prefix MODE1 giving MODE TAG :
    op symbol, prefix MODE1 giving MODE NEST defining TAG, open symbol, MODE1 NEST parameter TAG1, close symbol,
    MODE NEST declarer, colon symbol, MODE NEST layer value MODE1 TAG1 strong unit.
  NEST declaration of infix MODE1 MODE2 giving MODE SIGN :
    op symbol, infix MODE1 MODE2 giving MODE NEST defining SIGN,
    open symbol, MODE1 NEST parameter TAG1, comma symbol, MODE2 NEST parameter TAG2, close symbol, where TAG1 differs from TAG2,
    MODE NEST declarer, colon symbol, MODE NEST layer value MODE1 TAG1 value MODE2 TAG2 strong unit.
  MODE NEST parameter TAG : MODE NEST declarer, TAG symbol.

  MODE NEST declarer : type MODE NEST applied TAG.
  ref MODE NEST declarer : ref symbol, MODE NEST declarer.
  pair MODE1 MODE2 NEST declarer : sub symbol, MODE1 NEST declarer, comma symbol, MODE2 NEST declarer, bus symbol.

  {Coercions. A meek position follows references, and a strong one also widens.}
  MODE NEST plain unit : MODE NEST assignment; MODE NEST formula.
  MODE NEST strong unit : MODE NEST meek assignment; MODE NEST meek formula.
  real NEST strong unit : int NEST strong unit.
  MODE NEST meek FORM : MODE NEST FORM; ref MODE NEST meek FORM.

  {"a x" is a declaration if a is a type, and a formula if it is an operator.}
  ref MODE NEST assignment : ref MODE NEST operand, becomes symbol, MODE NEST strong unit.
  MODE NEST formula : MODE NEST operand; MODE1 NEST meek formula, infix MODE1 MODE2 giving MODE NEST applied SIGN, MODE2 NEST meek operand.
  MODE NEST operand : MODE NEST primary; prefix MODE1 giving MODE NEST applied TAG, MODE1 NEST meek operand.
  MODE NEST primary : value MODE NEST applied TAG; MODE NEST block.
  MODE NEST primary : pair MODE MODE1 NEST meek primary, first symbol; pair MODE1 MODE NEST meek primary, second symbol.
  pair MODE1 MODE2 NEST primary : open symbol, MODE1 NEST plain unit, comma symbol, MODE2 NEST plain unit, close symbol.
  int NEST primary : whole number symbol.
  real NEST primary : fraction symbol.

  {A name is declared once in a block, and hides those of outer blocks. A sign may be declared for any number of modes.}
  KIND NEST layer DECSETY1 KIND NAME DECSETY2 defining NAME : NAME symbol, where NAME is free in DECSETY1 DECSETY2.
  KIND NEST applied NAME : NAME symbol, where KIND NAME is visible in NEST.
  where DEC is visible in layer DECSETY1 DEC DECSETY2 : EMPTY.
  where DEC is visible in NEST layer DECSETY1 DEC DECSETY2 : EMPTY.
  where KIND NAME is visible in NEST layer DECSETY : where NAME is free in DECSETY, where KIND NAME is visible in NEST.
  where SIGN is free in DECSETY : EMPTY.
  where TAG is free in : EMPTY.
  where TAG is free in DECSETY KIND SIGN : where TAG is free in DECSETY.
  where TAG1 is free in DECSETY KIND TAG2 : where TAG1 differs from TAG2, where TAG1 is free in DECSETY.

  where TAG letter ALPHA differs from letter ALPHA1 : EMPTY.
  where letter ALPHA1 differs from TAG letter ALPHA : EMPTY.
  where TAG1 letter ALPHA1 differs from TAG2 letter ALPHA2 : where TAG1 differs from TAG2; where letter ALPHA1 differs from letter ALPHA2.
  where letter ALPHA1 differs from letter ALPHA2 : where ALPHA1 precedes ALPHA2; where ALPHA2 precedes ALPHA1.
  where ALPHA1 precedes ALPHA2 : where ALPHA1 is next to ALPHA2; where ALPHA1 is next to ALPHA3, where ALPHA3 precedes ALPHA2.
  where a is next to b : . where b is next to c : . where c is next to d : . where d is next to e : . where e is next to f : .
  where f is next to g : . where g is next to h : . where h is next to i : . where i is next to j : . where j is next to k : .
  where k is next to l : . where l is next to m : . where m is next to n : . where n is next to o : . where o is next to p : .
  where p is next to q : . where q is next to r : . where r is next to s : . where s is next to t : . where t is next to u : .
  where u is next to v : . where v is next to w : . where w is next to x : . where x is next to y : . where y is next to z : .
symbols:
  TAG symbol: {pattern: '[a-z]+', spell: letter $}
  whole number symbol: {pattern: '[0-9]+'}
  fraction symbol: {pattern: '[0-9]+\.[0-9]+'}
  begin symbol: begin
  end symbol: end
  type symbol: type
  op symbol: op
  ref symbol: ref
  first symbol: .first
  second symbol: .second
  plus symbol: +
  less symbol: <
  becomes symbol: ":="
  equals symbol: "="
  go on symbol: ;
  colon symbol: ":"
  comma symbol: ","
  open symbol: (
  close symbol: )
  sub symbol: "["
  bus symbol: "]"
hints:
  wait:
    MODE NEST plain unit: NEST
    MODE NEST strong unit: MODE NEST
  forget:
    MODE NEST meek FORM: MODE
    MODE NEST series declaring DECSETY: DECSETY
  context:
    NEST: NEST
assume:
  words: true
  predicates:
    where TAG1 differs from TAG2: different
  tables:
    where KIND NAME is visible in NEST: {list: NEST, entry: DEC, key: NAME}
    KIND NEST defining NAME: {list: NEST, entry: DEC, key: NAME}
record: [reason]
examples:
  coercions: begin int i := 1; ref int p := i; real x := p + 2; x := p end
  use-before-declaration: begin point p := (1, 2.5); type point = [number, real]; type number = int; p.first + 1 end
  operators: |
    begin
      op + (bool a, bool b) bool: a;
      op twice (int n) int: n + n;
      bool b := 1 < twice 2;
      b + b
    end
  operator-hides-type: "begin type a = int; begin op a (ref int r) ref int: r; int x; a x := 1 end end"
  type-hides-operator: "begin op a (int n) int: n; begin type a = real; a x := 1.5; x end end"
  undeclared: {input: "begin int i; i := j end", expect: reject, because: letter j is visible in}
  declared-twice: {input: "begin int i; real i; 1 end", expect: reject, because: letter i is free in}
  no-narrowing: {input: "begin real x; int i := x; i end", expect: reject, because: '"x" cannot be derived'}
  no-such-operator: {input: "begin real x; x < 1.5 end", expect: reject, because: {code: failed-condition}}
  endless-type: {input: "begin type t = ref t; 1 end", expect: reject, because: {code: failed-condition}}
  chained-assignment: "begin int i; int j; i := j := 1 end"
  second-of-a-pair: "begin int i := (1.5, 2).second; i end"
  same-declaration-twice: {input: "begin int i; int i; 1 end", expect: reject, because: letter i is free in}
  variable-hides-its-type: {input: "begin int int; 1 end", expect: reject, because: {code: failed-condition}}
  assignment-as-an-operand: {input: "begin op f (int n) int: n; int i; f i := 1 end", expect: reject, because: {code: failed-condition}}
  prefix-body-of-another-mode: {input: "begin op f (int n) int: 1.5; 1 end", expect: reject, because: {code: failed-condition}}
  infix-body-of-another-mode: {input: "begin op + (bool a, int b) int: a; 1 end", expect: reject, because: {code: failed-condition}}
  parameter-twice: {input: "begin op + (bool a, bool a) int: 1; 1 end", expect: reject, because: letter a differs from letter a}
  two-digits: "begin 10 end"
  first-of-a-number: {input: "begin begin 1 end.first end", expect: reject, because: {code: failed-condition}}
