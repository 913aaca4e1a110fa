MODULE Operators;
  CONST seven = 7; two = 2; yes = TRUE; no = FALSE;
  VAR digits: INTEGER;

  PROCEDURE Digit(b: BOOLEAN);
  BEGIN digits := 10 * digits; IF b THEN digits := digits + 1 END
  END Digit;

  (* The parameters hide the constants, and the machine computes what the translator does below. *)
  PROCEDURE Compute(seven, two: INTEGER; yes, no: BOOLEAN);
  BEGIN
    Write(seven DIV two + seven MOD two); (* writes 4 *)
    digits := 9;
    Digit(seven = two); Digit(seven # two); Digit(seven < two); Digit(seven > two);
    Digit(two <= two); Digit(two >= seven); Digit(yes & no); Digit(no OR yes);
    Write(digits)                         (* writes 901011001 *)
  END Compute;

BEGIN
  Compute(seven, two, yes, no);
  Write(seven DIV two + seven MOD two);   (* writes 4 *)
  digits := 9;
  Digit(seven = two); Digit(seven # two); Digit(seven < two); Digit(seven > two);
  Digit(two <= two); Digit(two >= seven); Digit(yes & no); Digit(no OR yes);
  Write(digits)                           (* writes 901011001 *)
END Operators.
