langspec: w-grammar
description: >
  Modes and coercion, in the manner of ALGOL 68. MODE embeds itself, and a value of a mode may be
  had from one of a longer mode, so that notion grows on the way down until the program ends it.
  General rules say once what a pack and a list are, for any notion.
start: program
metarules: |
  ALPHA :: a ; b ; c ; d ; e ; f ; g ; h ; i ; j ; k ; l ; m ; n ; o ; p ; q ; r ; s ; t ; u ; v ; w ; x ; y ; z .
  NOTION :: ALPHA ; NOTION ALPHA .
  MODE :: int ; bool ; ref MODE ; proc from MODE to MODE .
hyperrules: |
  NOTION pack : open symbol, NOTION, close symbol .
  NOTION list : NOTION ; NOTION list, comma symbol, NOTION .

  program : assignment list .
  assignment : ref MODE value, becomes symbol, MODE value .

  MODE value : MODE primary ; ref MODE value {dereferenced} .
  int primary : one symbol .
  bool primary : true symbol .
  ref MODE primary : loc symbol, MODE declarer .
  MODE1 primary : proc from MODE2 to MODE1 value, MODE2 value pack .

  int declarer : int symbol .
  bool declarer : bool symbol .
  ref MODE declarer : ref symbol, MODE declarer .
  proc from MODE1 to MODE2 declarer : proc symbol, MODE1 declarer pack, MODE2 declarer .
symbols:
  open symbol: (
  close symbol: )
  comma symbol: ","
  becomes symbol: ":="
  one symbol: "1"
  true symbol: true
  loc symbol: loc
  int symbol: int
  bool symbol: bool
  ref symbol: ref
  proc symbol: proc
examples:
  plain: "loc int := 1, loc bool := true"
  dereferenced-twice: "loc int := loc ref int"
  call: "loc bool := loc proc (int) bool (1)"
  wrong-mode: {input: "loc int := loc ref ref bool", expect: reject, because: int declarer}
  wrong-argument: {input: "loc bool := loc proc (int) bool (true)", expect: reject, because: ref int value}
  no-place: {input: "1 := 1", expect: reject, because: ref MODE value}
