MODULE Sort; (* Sorts by selection. (* Comments nest. *) *)
  CONST n = 2 * 2;
  TYPE Row = ARRAY n OF INTEGER;
  VAR row: Row;

  PROCEDURE Order(VAR a: Row);
    VAR i, j: INTEGER;
    PROCEDURE Swap(VAR x, y: INTEGER);
      VAR t: INTEGER;
    BEGIN t := x; x := y; y := t
    END Swap;
    PROCEDURE Settle;
    BEGIN
      j := i + 1;
      WHILE j < n DO
        IF a[j] < a[i] THEN Swap(a[i], a[j]) END;
        j := j + 1
      END
    END Settle;
  BEGIN
    WHILE i < n DO Settle; i := i + 1 END
  END Order;

BEGIN
  row[0] := 7; row[1] := -2; row[2] := 9; row[3] := 4;
  Order(row);
  Write(row[0]); (* writes -2 *)
  Write(row[1]); (* writes 4 *)
  Write(row[2]); (* writes 7 *)
  Write(row[3])  (* writes 9 *)
END Sort.
