MODULE Factorial;
  VAR f: INTEGER;

  (* Each call of Multiply sees the n of the call of Compute that it belongs to. *)
  PROCEDURE Compute(n: INTEGER);
    PROCEDURE Multiply;
    BEGIN Compute(n - 1); f := f * n
    END Multiply;
  BEGIN
    IF n = 0 THEN f := 1 ELSE Multiply END
  END Compute;

BEGIN
  Compute(5); Write(f);  (* writes 120 *)
  Compute(13); Write(f); (* writes 1932053504 *)
  Write((-7) DIV 2);     (* writes -4 *)
  Write((-7) MOD 2);     (* writes 1 *)
  IF (f = 0) & (1 DIV 0 = 0) THEN Write(0) END
END Factorial.
