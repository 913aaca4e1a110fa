MODULE Records;
  TYPE Point = RECORD x, y: INTEGER END;
  VAR path: ARRAY 2 OF RECORD at: Point; seen: BOOLEAN END;

  (* A value parameter is a copy. *)
  PROCEDURE Move(from: Point; VAR to: Point);
  BEGIN from.x := from.x + 10; to := from
  END Move;

BEGIN
  path[0].at.x := 1;
  Move(path[0].at, path[1].at);
  Write(path[0].at.x); (* writes 1 *)
  Write(path[1].at.x); (* writes 11 *)
  IF path[1].seen THEN Write(1) ELSIF ~path[0].seen THEN Write(2) ELSE Write(3) END; (* writes 2 *)
  Write(path[path[1].at.x].at.y) (* fails: index 11 is out of range *)
END Records.
