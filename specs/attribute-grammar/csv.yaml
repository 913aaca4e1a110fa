langspec: attribute-grammar
description: |
  Comma-separated values. The header's fields are inherited by every row, which
  becomes an object keyed by them. Conditions refuse a repeated column and a row
  of the wrong width. Line ends are tokens, so only blanks are skipped.
require: [l-attributed, lalr1]
tokens:
  field: '[^,\n \t]([^,\n]*[^,\n \t])?'
  newline: '\n'
skip: '[ \t]+'
productions:
  File -> Row Record*: |
    Record.columns = Row.fields
    File.records = Record.values
    condition length(set(Row.fields)) = length(Row.fields) at Row else "two columns share a name"
  Record -> Row: |
    let width = length(Record.columns)
    Record.values = {[Record.columns[i]]: Row.fields[i] | i in 1..width}
    condition length(Row.fields) = width else "this row needs " ++ text(width) ++ " fields"
  Row -> {field ','}+ newline: Row.fields = field.text
examples:
  two-rows:
    input: |
      language, year, designer
      ALGOL 68, 1968, van Wijngaarden
      LISP, 1960, McCarthy
    result:
      - {language: ALGOL 68, year: "1968", designer: van Wijngaarden}
      - {language: LISP, year: "1960", designer: McCarthy}
  header-only: {input: "a, b\n", result: []}
  short-row: {input: "a, b\n1\n", expect: reject, because: this row needs 2 fields}
  long-row: {input: "a, b\n1, 2, 3\n", expect: reject, because: this row needs 2 fields}
  repeated-column: {input: "a, a\n1, 2\n", expect: reject, because: two columns share a name}
  short-name: {input: "id \n7\n", result: [{id: "7"}]}
  blanks-after: {input: "a \t, b\t\n1 , 2\n", result: [{a: "1", b: "2"}]}
  no-fields: {input: "\n", expect: reject, because: {code: syntax-error}}
