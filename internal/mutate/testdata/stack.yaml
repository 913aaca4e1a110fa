langspec: vdl
translator: stack-syntax.yaml
record: nothing
initial:
  s-c: run(program)
  s-stack: <>
result: s-stack(xi)
instructions:
  run(ops): |
    ops = <>  -> null
    otherwise -> run(tail(ops)); step(head(ops))
  step(op): |
    op != "drop"      -> s-stack: <op> ++ s-stack(xi)
    s-stack(xi) = <>  -> error("nothing to drop")
    otherwise         -> s-stack: tail(s-stack(xi))
examples:
  marked:
    input: "1 # expect: 1"
    marks: {output: '# expect: (.*)'}
