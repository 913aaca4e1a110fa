# A table is searched by a one-line rule, while part of the entry is not yet known.
langspec: w-grammar
metarules: |
  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  NOTION :: ALPHA; NOTION ALPHA.
  NOTETY :: NOTION; EMPTY.
  NAME :: letter ALPHA; NAME letter ALPHA.
  TYPE :: int; ptr TYPE.
  ENTRY :: name NAME holds TYPE stop.
  TABLE :: ENTRY; TABLE ENTRY.
hyperrules: |
  text: let symbol, entries TABLE, in symbol, uses TABLE.
  entries name NAME holds TYPE stop: NAME symbol, colon symbol, written TYPE.
  entries TABLE ENTRY: entries TABLE, entries ENTRY.
  written int: int symbol.
  written ptr TYPE: star symbol, written TYPE.
  uses TABLE: use TABLE; uses TABLE, use TABLE.
  use TABLE: NAME symbol, where TABLE contains name NAME holds TYPE stop.
  where NOTETY1 NOTION NOTETY2 contains NOTION: EMPTY.
symbols:
  NAME symbol: {pattern: '[a-z]+', spell: letter $}
  let symbol: let
  in symbol: in
  int symbol: int
  star symbol: "*"
  colon symbol: ":"
examples:
  small: "let aaa:int aab:int in aaa"
  declared: "let aaa:int aab:int aac:int aad:int aae:int aba:int abb:int abc:int abd:int abe:int aca:int acb:int acc:int acd:int ace:int ada:int adb:int adc:int add:int ade:int aea:int aeb:int aec:int aed:int aee:int baa:int bab:int bac:int bad:int bae:int bba:int bbb:int bbc:int bbd:int bbe:int bca:int bcb:int bcc:int bcd:int bce:int bda:int bdb:int bdc:int bdd:int bde:int bea:int beb:int bec:int bed:int bee:int caa:int cab:int cac:int cad:int cae:int cba:int cbb:int cbc:int cbd:int cbe:int cca:int ccb:int ccc:int ccd:int cce:int cda:int cdb:int cdc:int cdd:int cde:int cea:int ceb:int cec:int ced:int cee:int daa:int dab:int dac:int dad:int dae:int dba:int dbb:int dbc:int dbd:int dbe:int dca:int dcb:int dcc:int dcd:int dce:int dda:int ddb:int ddc:int ddd:int dde:int dea:int deb:int dec:int ded:int dee:int in dee"
  undeclared: {input: "let aaa:int aab:int aac:int aad:int aae:int aba:int abb:int abc:int abd:int abe:int aca:int acb:int acc:int acd:int ace:int ada:int adb:int adc:int add:int ade:int aea:int aeb:int aec:int aed:int aee:int baa:int bab:int bac:int bad:int bae:int bba:int bbb:int bbc:int bbd:int bbe:int bca:int bcb:int bcc:int bcd:int bce:int bda:int bdb:int bdc:int bdd:int bde:int bea:int beb:int bec:int bed:int bee:int caa:int cab:int cac:int cad:int cae:int cba:int cbb:int cbc:int cbd:int cbe:int cca:int ccb:int ccc:int ccd:int cce:int cda:int cdb:int cdc:int cdd:int cde:int cea:int ceb:int cec:int ced:int cee:int daa:int dab:int dac:int dad:int dae:int dba:int dbb:int dbc:int dbd:int dbe:int dca:int dcb:int dcc:int dcd:int dce:int dda:int ddb:int ddc:int ddd:int dde:int dea:int deb:int dec:int ded:int dee:int in zz", expect: reject}
