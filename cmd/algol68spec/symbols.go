package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A symbol is a name from section 9.4.1 of the Report, with its representations, which have spaces between them.
type symbol struct{ name, texts string }

// keywords are the symbols that are no operators, letters or digits.
var keywords = []symbol{
	{"point", "."}, {"times ten to the power", `\ ⏨`}, {"true", "TRUE"}, {"false", "FALSE"}, {"empty", "EMPTY"},

	{"is defined as", "="}, {"long", "LONG"}, {"short", "SHORT"}, {"reference to", "REF"}, {"local", "LOC"}, {"heap", "HEAP"},
	{"structure", "STRUCT"}, {"flexible", "FLEX"}, {"procedure", "PROC"}, {"union of", "UNION"}, {"operator", "OP"},
	{"priority", "PRIO"}, {"mode", "MODE"},

	{"bold begin", "BEGIN"}, {"bold end", "END"}, {"brief begin", "("}, {"brief end", ")"}, {"and also", ","}, {"go on", ";"},
	{"completion", "EXIT"}, {"label", ":"}, {"parallel", "PAR"}, {"becomes", ":="},
	{"bold if", "IF"}, {"bold then", "THEN"}, {"bold else if", "ELIF"}, {"bold else", "ELSE"}, {"bold fi", "FI"},
	{"bold case", "CASE"}, {"bold in", "IN"}, {"bold ouse", "OUSE"}, {"bold out", "OUT"}, {"bold esac", "ESAC"},
	{"brief if", "("}, {"brief then", "|"}, {"brief else if", "|:"}, {"brief else", "|"}, {"brief fi", ")"},
	{"brief case", "("}, {"brief in", "|"}, {"brief ouse", "|:"}, {"brief out", "|"}, {"brief esac", ")"},
	{"colon", ":"}, {"brief sub", "["}, {"brief bus", "]"}, {"style i sub", "("}, {"style i bus", ")"}, {"up to", ":"},
	{"at", "@ AT"}, {"is", ":=: IS"}, {"is not", ":/=: :≠: ISNT"}, {"nil", "NIL °"}, {"of", "OF"}, {"routine", ":"},
	{"bold go to", "GOTO"}, {"bold go", "GO"}, {"skip", "SKIP ~"},

	{"bold for", "FOR"}, {"bold from", "FROM"}, {"bold by", "BY"}, {"bold to", "TO"}, {"bold while", "WHILE"},
	{"bold do", "DO"}, {"bold od", "OD"},
}

// standards are the names of the prelude's modes.
var standards = []symbol{
	{"integral", "INT"}, {"real", "REAL"}, {"complex", "COMPL"}, {"bits", "BITS"}, {"bytes", "BYTES"},
	{"boolean", "BOOL"}, {"character", "CHAR"}, {"format", "FORMAT"}, {"void", "VOID"}, {"string", "STRING"},
	{"sema", "SEMA"}, {"file", "FILE"}, {"channel", "CHANNEL"},
}

// The marks that operators are made of. A monad may be a monadic operator, and a nomad may stand second.
var (
	monads = []symbol{
		{"ampersand", "&"}, {"differs from", "≠"}, {"is at most", "≤"}, {"is at least", "≥"}, {"over", "÷"}, {"percent", "%"},
		{"not", "¬"}, {"tilde", "~"}, {"down", "↓"}, {"up", "↑ ^"}, {"plus", "+"}, {"minus", "-"},
	}
	nomads  = []symbol{{"is less than", "<"}, {"is greater than", ">"}, {"divided by", "/"}, {"equals", "="}, {"times", "×"}, {"asterisk", "*"}}
	endings = []symbol{{"becomes", ":="}, {"assigns to", "=:"}}
)

var digits = strings.Fields("zero one two three four five six seven eight nine")

// withCum returns some symbols, each alone and then followed by each of some others.
func withCum(firsts, seconds []symbol) (all []symbol) {
	for _, first := range firsts {
		all = append(all, first)
		for _, second := range seconds {
			var texts []string
			for text := range strings.FieldsSeq(first.texts) {
				texts = append(texts, text+second.texts)
			}
			all = append(all, symbol{first.name + " cum " + second.name, strings.Join(texts, " ")})
		}
	}
	return all
}

// operatorSymbols are all that metarule 9.4.2.1.F makes of those marks.
var operatorSymbols = withCum(withCum(append(monads, nomads...), nomads), endings)

// spellTag returns the protonotion of a name. Spaces in it mean nothing.
func spellTag(name string) string {
	var words []string
	for _, c := range strings.ToLower(name) {
		if unicode.IsDigit(c) {
			words = append(words, "digit "+digits[c-'0'])
		} else if c != ' ' {
			words = append(words, "letter "+string(c))
		}
	}
	return strings.Join(words, " ")
}

// spellOperator returns the protonotion of an operator as a program writes it.
func spellOperator(text string) string {
	for _, s := range operatorSymbols {
		if strings.Fields(s.texts)[0] == text {
			return s.name
		}
	}
	return "bold " + spellTag(text)
}

// writeSymbols writes the keys symbols and skip.
func writeSymbols(b *strings.Builder) {
	// fixed writes an entry for each of some symbols with fixed representations.
	fixed := func(symbols ...symbol) {
		for _, s := range symbols {
			var quoted []string
			for text := range strings.FieldsSeq(s.texts) {
				quoted = append(quoted, strconv.Quote(text))
			}
			fmt.Fprintf(b, "  %s symbol: [%s]\n", s.name, strings.Join(quoted, ", "))
		}
	}
	b.WriteString("symbols:\n")
	fixed(keywords...)
	fixed(standards...)
	// The entries of "spell" that give each digit and each capital its words.
	var digitSpellings, capitalSpellings string
	for i, name := range digits {
		fixed(symbol{"digit " + name, strconv.Itoa(i)})
		digitSpellings += fmt.Sprintf(`"%d": digit %s, `, i, name)
	}
	for c := 'A'; c <= 'Z'; c++ {
		capitalSpellings += fmt.Sprintf(`"%c": %s, `, c, spellTag(string(c)))
	}
	b.WriteString("  # These letters also stand in numerals, so a tag must not hide them.\n")
	for _, letter := range "abcdefr" {
		fixed(symbol{spellTag(string(letter)), string(letter)})
	}
	fmt.Fprintf(b, `  TAG symbol:
    pattern: '[a-z][a-z0-9]*(\s+[a-z0-9]+)*'
    spell: {%s" ": "", "\t": "", "\n": "", "\r": "", "\f": "", $: letter $}
    hides: false
  bold TAG symbol:
    pattern: '[A-Z][A-Z0-9]*'
    spell: {%s}
  quoted character symbol: {pattern: '"([^"]|"")"'}
  quoted string symbol: {pattern: '"(([^"]|""){2,})?"'}
`, digitSpellings, strings.TrimSuffix(digitSpellings+capitalSpellings, ", "))
	fixed(operatorSymbols...)

	b.WriteString("skip:\n  - '\\s+'\n  - '#[^#]*#'\n  - '¢[^¢]*¢'\n")
	for _, word := range []string{"CO", "COMMENT", "PR", "PRAGMAT"} {
		fmt.Fprintf(b, "  - '%s'\n", pragment(word))
	}
}

// pragment returns a pattern for the text from a bold word to the next place where that stands as a whole word.
func pragment(word string) string {
	// Another bold word is longer, ends sooner, or leaves this one at some letter.
	others := []string{word + "[A-Z0-9]+"}
	for i, c := range word {
		rest := `\x00-/:-@\[-\x{10FFFF}` // all but capitals and digits
		if i == 0 {
			rest += "0-9"
		} else {
			others = append(others, word[:i])
		}
		others = append(others, fmt.Sprintf("%s[^%c%s][A-Z0-9]*", word[:i], c, rest))
	}
	return fmt.Sprintf("%s[^A-Z0-9]([^A-Z]|(%s)[^A-Z0-9])*%[1]s", word, strings.Join(others, "|"))
}
