langspec: grammar
tokens: {string: '"[^"\n ]*"', num: '[0-9]+'}
productions: |
  Value   -> string | num | 'true' | 'null' | '{' '}' | '{' Members '}' | '[' ']' | '[' Values ']'
  Members -> string ':' Value | Members ',' string ':' Value
  Values  -> Value | Values ',' Value
examples:
  package: |
    { "name" : "demo" ,
      "version" : [ 1 , 4 , 0 ] ,
      "private" : true ,
      "authors" : [
        { "name" : "a" , "mail" : null } ,
        { "name" : "b" , "mail" : "b" }
      ] ,
      "main" : "index" ,
      "scripts" : {
        "build" : "make" ,
        "test" : [ "go" , "test" ] ,
        "lint" : "vet"
      } ,
      "matrix" : [
        [ 1 , 0 , 0 ] ,
        [ 0 , 1 , 0 ] ,
        [ 0 , 0 , 1 ]
      ] ,
      "limits" : { "time" : 10 , "size" : 2 } ,
      "tags" : [ ] ,
      "licence" : "none" }
