langspec: grammar
source: version.abnf
examples:
  plain: "1.0"
