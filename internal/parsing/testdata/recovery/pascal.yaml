langspec: grammar
tokens: {id: '[a-z]+', num: '[0-9]+'}
productions: |
  Program -> 'program' id ';' Block '.'
  Block   -> Vars Procs 'begin' Stmts 'end'
  Vars    -> 'var' Decls | ε
  Decls   -> Decl ';' | Decls Decl ';'
  Decl    -> Ids ':' id
  Ids     -> id | Ids ',' id
  Procs   -> Procs 'procedure' id '(' Decl ')' ';' Block ';' | ε
  Stmts   -> Stmt | Stmts ';' Stmt
  Stmt    -> id ':=' E | id '(' Args ')' | 'begin' Stmts 'end' | 'while' E 'do' Stmt
           | 'if' E 'then' Stmt | 'if' E 'then' Stmt 'else' Stmt | 'repeat' Stmts 'until' E | ε
  Args    -> E | Args ',' E
  E       -> Sum | Sum '<' Sum | Sum '=' Sum
  Sum     -> Term | Sum '+' Term | Sum '-' Term
  Term    -> Atom | Term '*' Atom
  Atom    -> id | num | '(' E ')'
examples:
  squares: |
    program squares ;
    var i , n : integer ;
        done : boolean ;
    procedure show ( k : integer ) ;
    var j : integer ;
    begin
      j := k * ( k + 1 ) ;
      if j < 100 then
        write ( j , k )
      else write ( 0 ) ;
      count := count + 1
    end ;
    begin
      read ( n ) ;
      i := 0 ;
      while i < n do
      begin
        show ( i ) ;
        i := i + 1
      end ;
      write ( i ) ;
      repeat
        n := n - 1 ;
        show ( n * n )
      until n = 0 ;
      write ( count )
    end .
