MODULE Mistakes;
  CONST one = 1;
  VAR i, i: INTEGER;         (* rejected: i is declared twice *)
      a: ARRAY 2 OF INTEGER;
      b: ARRAY 2 OF INTEGER;
      c: ARRAY i OF INTEGER; (* rejected: the length must be a positive constant *)
      d: one;                (* rejected: one is not a type *)
      r: RECORD x, x: INTEGER END; (* rejected: two fields have the same name *)
  PROCEDURE P(VAR x: INTEGER);
    CONST k = i;             (* rejected: the value is not constant *)
  END Q;                     (* rejected: the procedure is called P *)
BEGIN
  x := 1;                    (* rejected: x is not declared *)
  one := 2;                  (* rejected: one is a constant *)
  a := b;                    (* rejected: the two sides have different types *)
  i := P;                    (* rejected: P is a procedure *)
  i := 1 + TRUE;             (* rejected: + needs operands of type INTEGER *)
  IF 1 & 2 THEN END;         (* rejected: & needs operands of type BOOLEAN *)
  i := -TRUE;                (* rejected: a sign needs an INTEGER *)
  i := 2147483648;           (* rejected: the number is too large *)
  i := a.x;                  (* rejected: a has no field x *)
  i := i[0];                 (* rejected: i is not an array *)
  i := a[TRUE];              (* rejected: an index must be an INTEGER *)
  i(1);                      (* rejected: i is not a procedure *)
  P;                         (* rejected: the number of arguments must be 1 *)
  P(1);                      (* rejected: a VAR parameter needs a variable *)
  Write(FALSE);              (* rejected: the argument has the wrong type *)
  IF ~i THEN END;            (* rejected: ~ needs a BOOLEAN *)
  IF a = a THEN END;         (* rejected: these operands cannot be compared *)
  WHILE i DO END             (* rejected: the test must be a BOOLEAN *)
END Other.                   (* rejected: the module is called Mistakes *)
