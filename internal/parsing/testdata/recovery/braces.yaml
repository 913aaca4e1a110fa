langspec: grammar
tokens: {id: '[a-z]+', num: '[0-9]+'}
precedence: [precedence: [')'], precedence: [else], nonassoc: ['<', '=='], left: ['+', '-'], left: ['*']]
productions: |
  Unit   -> Unit Fun | Fun
  Fun    -> Type id '(' Params ')' Block
  Type   -> 'int' | 'void'
  Params -> Type id | Params ',' Type id | ε
  Block  -> '{' Stmts '}'
  Stmts  -> Stmts Stmt | ε
  Stmt   -> Type id '=' E ';' | Place '=' E ';' | Call ';' | 'return' E ';' | Block
          | 'if' '(' E ')' Stmt | 'if' '(' E ')' Stmt 'else' Stmt | 'while' '(' E ')' Stmt
  Place  -> id | id '[' E ']'
  Call   -> id '(' ')' | id '(' Args ')'
  Args   -> E | Args ',' E
  E      -> E '<' E | E '==' E | E '+' E | E '-' E | E '*' E | '(' E ')' | Place | Call | num
examples:
  sort: |
    int gcd ( int a , int b ) {
      while ( 0 < b ) {
        int t = b ;
        b = mod ( a , b ) ;
        a = t ;
      }
      return a ;
    }
    void sort ( int n ) {
      int i = 1 ;
      while ( i < n ) {
        int j = i ;
        if ( v [ j ] < v [ j - 1 ] ) {
          swap ( j , j - 1 ) ;
          j = j - 1 ;
        } else {
          i = ( i + 1 ) * 1 ;
        }
      }
    }
    int fib ( int n ) {
      if ( n < 2 ) return n ;
      int x = fib ( n - 1 ) ;
      int y = fib ( n - 2 ) ;
      return x + y ;
    }
    int main ( ) {
      print ( gcd ( 12 , 18 ) ) ;
      return 0 ;
    }
