langspec: w-grammar
description: Predicates joined by general rules, beside rules over any notion, in the style of ALGOL 68.
start: program
metarules: |
  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  NOTION :: ALPHA; NOTION ALPHA.
  NOTETY :: NOTION; EMPTY.
  THING :: NOTION; (NOTETY1) NOTETY2; THING (NOTETY1) NOTETY2.
  WHETHER :: where; unless.
  TAG :: letter ALPHA; TAG letter ALPHA.
  MODE :: integral; boolean; short MODE; record of MODE.
  DEC :: MODE named TAG.
  DECS :: DEC; DECS DEC.
  DECSETY :: DECS; EMPTY.
hyperrules: |
  where true : EMPTY.
  unless false : EMPTY.
  where THING1 and THING2 : where THING1, where THING2.
  where THING1 or THING2 : where THING1; where THING2.
  unless THING1 and THING2 : unless THING1; unless THING2.
  unless THING1 or THING2 : unless THING1, unless THING2.
  WHETHER (NOTETY1) is (NOTETY2) : WHETHER (NOTETY1) begins with (NOTETY2) and (NOTETY2) begins with (NOTETY1).
  WHETHER (EMPTY) begins with (NOTION) : WHETHER false.
  WHETHER (NOTETY) begins with (EMPTY) : WHETHER true.
  WHETHER (ALPHA1 NOTETY1) begins with (ALPHA2 NOTETY2) :
    WHETHER (ALPHA1) coincides with (ALPHA2) in (abcdefghijklmnopqrstuvwxyz) and (NOTETY1) begins with (NOTETY2).
  where (ALPHA) coincides with (ALPHA) in (NOTION) : where true.
  unless (ALPHA1) coincides with (ALPHA2) in (NOTETY1 ALPHA1 NOTETY2 ALPHA2 NOTETY3) : EMPTY.
  unless (ALPHA1) coincides with (ALPHA2) in (NOTETY1 ALPHA2 NOTETY2 ALPHA1 NOTETY3) : EMPTY.
  NOTION option : NOTION; EMPTY.
  NOTION list : NOTION; NOTION, comma symbol, NOTION list.
  NOTION pack : open symbol, NOTION, close symbol.

  program : DECS declarations, DECS statement list pack option.
  MODE named TAG declarations : MODE declarer, TAG symbol, semicolon symbol.
  DECS MODE named TAG declarations : DECS declarations, MODE named TAG declarations, unless TAG occurs in DECS.
  integral declarer : int symbol.
  boolean declarer : bool symbol.
  short MODE declarer : short symbol, MODE declarer.
  record of MODE declarer : record symbol, MODE declarer.
  WHETHER TAG1 occurs in MODE named TAG2 : WHETHER (TAG1) is (TAG2).
  WHETHER TAG occurs in DECS DEC : WHETHER TAG occurs in DECS or TAG occurs in DEC.
  DECS statement : TAG1 symbol, becomes symbol, TAG2 symbol,
    where TAG1 has MODE1 in DECS and TAG2 has MODE2 in DECS and MODE2 widens to MODE1.
  where TAG has MODE in DECSETY1 MODE named TAG DECSETY2 : where true.
  where MODE1 widens to MODE2 : where (MODE1) is (MODE2) or (MODE1) is (short MODE2).
symbols:
  TAG symbol: {pattern: '[a-z]+', spell: letter $}
  int symbol: "int"
  bool symbol: "bool"
  short symbol: "short"
  record symbol: "record"
  open symbol: "("
  close symbol: ")"
  comma symbol: ","
  semicolon symbol: ";"
  becomes symbol: ":="
examples:
  good-1: "int a;"
  good-2: "int a; int b; (a := b)"
  good-3: "int a; short int b; record short bool c; (a := b, c := c, b := b)"
  bad-1: {input: "int a; bool a;", expect: reject}
  bad-2: {input: "int a; bool b; (a := b)", expect: reject}
  bad-3: {input: "int a; short int b; (b := a)", expect: reject}
  bad-4: {input: "int a; (a := c)", expect: reject}
  bad-5: {input: "int a; (a := a,)", expect: reject}
