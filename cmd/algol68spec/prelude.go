package main

import (
	"slices"
	"strings"
)

// The modes that have no size, as the Report spells them.
const (
	boolean   = "boolean"
	character = "character"
	integer   = "integral"
	void      = "void"
	chars     = "row of character" // a string as a value
	flexChars = "flexible " + chars

	// The Report gives these a field whose name starts with the letter aleph, so that no program can select it.
	// The field is a name here: the Report's modes hold names or routines, so none of them can be read or printed (10.3.2.2).
	sema    = "structured with reference to integral field letter aleph mode"
	file    = "structured with reference to integral field letter aleph letter f mode"
	channel = "structured with reference to integral field letter aleph letter c mode"
	format  = "structured with reference to integral field letter aleph letter t mode"

	// Each of these stands for a set of modes. See addedRules.
	anyRows   = "structured with reference to boolean field letter aleph letter r mode"
	anyOutput = "structured with reference to boolean field letter aleph letter o mode"
	anyInput  = "structured with reference to boolean field letter aleph letter i mode"
)

// sizes are the lengths of numbers that the prelude has, from the shortest up.
var sizes = []size{"short", "", "long", "long long"}

// A size is the words that stand before "integral" or "real".
type size string

func (s size) of(name string) string { return strings.TrimSpace(string(s) + " " + name) }

func (s size) integer() string { return s.of("integral") }

func (s size) real() string { return s.of("real") }

func (s size) complex() string {
	return "structured with " + s.real() + " field " + spellTag("re") + " " + s.real() + " field " + spellTag("im") + " mode"
}

// packed returns the mode of bits or bytes, whose one field is named after the size.
func (s size) packed(element string) string {
	return "structured with row of " + element + " field " + strings.TrimSpace(spellTag(string(s))+" letter aleph") + " mode"
}

func ref(mode string) string { return "reference to " + mode }

func union(moods ...string) string { return "union of " + strings.Join(moods, " ") + " mode" }

// proc returns the mode of a procedure. The last mode is what it yields.
func proc(modes ...string) string {
	parameters, result := modes[:len(modes)-1], modes[len(modes)-1]
	if len(parameters) == 0 {
		return "procedure yielding " + result
	}
	return "procedure with " + strings.Join(parameters, " parameter ") + " parameter yielding " + result
}

// The operators that the prelude gives several names, each list as it is written in a program.
const (
	opAnd, opNot        = "& AND", "~ ¬ NOT"
	opEqual             = "= EQ ≠ /= NE"
	opAtMost            = "≤ <= LE ≥ >= GE"
	opLess              = "< LT > GT"
	opCompare           = opEqual + " " + opAtMost + " " + opLess
	opTimes, opOver     = "× *", "÷ % OVER"
	opModulo            = "÷× ÷* %× %* MOD"
	opPower             = "↑ ** UP"
	opMakeComplex       = "+× +* I"
	opArithmetic        = "+ - " + opTimes
	opAdd, opAddTo      = "+:= PLUSAB", "+=: PLUSTO"
	opMultiply          = "×:= *:= TIMESAB"
	opUpdate            = opAdd + " -:= MINUSAB " + opMultiply
	opDivide            = "/:= DIVAB"
	opUpdateIntegerOnly = "÷:= %:= OVERAB ÷×:= ÷*:= %×:= %*:= MODAB"
)

// priorities lists the dyadic operators, from priority 1 up.
var priorities = []string{
	opUpdate + " " + opDivide + " " + opUpdateIntegerOnly + " " + opAddTo,
	"OR",
	opAnd,
	opEqual,
	opAtMost + " " + opLess,
	"+ -",
	opTimes + " / " + opOver + " " + opModulo + " ELEM",
	opPower + " ↓ DOWN SHL SHR LWB UPB",
	opMakeComplex,
}

// declarations are the entries of a layer of a nest.
type declarations []string

func (d *declarations) mode(standard, mode string) { *d = append(*d, mode+" i "+standard) }

// identifiers declares some names, which have spaces between them and none inside.
func (d *declarations) identifiers(names string, mode string) {
	for name := range strings.FieldsSeq(names) {
		*d = append(*d, mode+" "+spellTag(name))
	}
}

// operators declares some operators. The last mode is what they yield.
func (d *declarations) operators(names string, modes ...string) {
	for name := range strings.FieldsSeq(names) {
		*d = append(*d, proc(modes...)+" "+spellOperator(name))
	}
}

// prelude returns what section 10.2 of the Report declares, and the simplest of the transput of 10.3 and 10.5.
func prelude() []string {
	var d declarations
	for i, names := range priorities {
		for name := range strings.FieldsSeq(names) {
			d = append(d, "priority "+strings.Repeat("i", i+1)+" "+spellOperator(name))
		}
	}
	d.unsized()
	for i, s := range sizes {
		d.numbers(s)
		d.bitsAndBytes(s)
		if i > 0 {
			d.conversions(sizes[i-1], s)
		}
	}
	d.transput()
	return d
}

// unsized declares what has to do with truth values, characters, rows and semaphores.
func (d *declarations) unsized() {
	for _, name := range []string{void, boolean, character} {
		d.mode(name, name)
	}
	d.mode("string", flexChars)
	d.mode("sema", sema)
	d.identifiers("intlengths intshorths reallengths realshorths bitslengths bitsshorths byteslengths bytesshorths maxabschar", integer)
	d.identifiers("nullcharacter flip flop errorchar blank", character)

	d.operators("LWB UPB", union(anyRows), integer)
	d.operators("LWB UPB", integer, union(anyRows), integer)
	d.operators("OR "+opAnd+" "+opEqual, boolean, boolean, boolean)
	d.operators(opNot, boolean, boolean)
	d.operators("ABS", boolean, integer)
	d.operators("ABS", character, integer)
	d.operators("REPR", integer, character)
	for _, a := range []string{character, chars} {
		for _, b := range []string{character, chars} {
			d.operators(opCompare, a, b, boolean)
			d.operators("+", a, b, chars)
		}
		d.operators(opTimes, a, integer, chars)
		d.operators(opTimes, integer, a, chars)
		d.operators(opAdd, ref(flexChars), a, ref(flexChars))
		d.operators(opAddTo, a, ref(flexChars), ref(flexChars))
	}
	d.operators(opMultiply, ref(flexChars), integer, ref(flexChars))
	d.operators("LEVEL", integer, sema)
	d.operators("LEVEL", sema, integer)
	d.operators("DOWN UP", sema, void)
}

// sized returns some names, each with the words of a size before it.
func sized(s size, names string) string {
	prefix := strings.ReplaceAll(string(s), " ", "")
	return prefix + strings.Join(strings.Fields(names), " "+prefix)
}

// numbers declares the integers, reals and complex numbers of one size.
func (d *declarations) numbers(s size) {
	whole, real, complex := s.integer(), s.real(), s.complex()
	d.mode(s.of("integral"), whole)
	d.mode(s.of("real"), real)
	d.mode(s.of("complex"), complex)
	d.identifiers(sized(s, "maxint"), whole)
	d.identifiers(sized(s, "intwidth realwidth expwidth"), integer)
	d.identifiers(sized(s, "maxreal smallreal pi"), real)
	d.identifiers(sized(s, "sqrt exp ln cos arccos sin arcsin tan arctan"), proc(real, real))
	d.identifiers(sized(s, "nextrandom"), proc(ref(whole), real))
	d.identifiers(sized(s, "lastrandom"), ref(whole))
	d.identifiers(sized(s, "random"), proc(real))

	// An operation on two kinds of number is done in the wider.
	kinds := []string{whole, real, complex}
	for i, a := range kinds {
		for j, b := range kinds {
			wider := kinds[max(i, j)]
			d.operators(opArithmetic, a, b, wider)
			d.operators("/", a, b, kinds[max(i, j, 1)])
			d.operators(opEqual, a, b, boolean)
			if wider != complex {
				d.operators(opAtMost+" "+opLess, a, b, boolean)
				d.operators(opMakeComplex, a, b, complex)
			}
			if wider == a {
				d.operators(opUpdate, ref(a), b, ref(a))
			}
			if wider == a && a != whole {
				d.operators(opDivide, ref(a), b, ref(a))
			}
		}
		d.operators("+ -", a, a)
		d.operators(opPower, a, integer, a)
		d.operators("ABS", a, kinds[min(i, 1)])
	}
	d.operators(opOver+" "+opModulo, whole, whole, whole)
	d.operators(opUpdateIntegerOnly, ref(whole), whole, ref(whole))
	d.operators("ODD", whole, boolean)
	d.operators("SIGN", whole, integer)
	d.operators("SIGN", real, integer)
	d.operators("ROUND ENTIER", real, whole)
	d.operators("RE IM ARG", complex, real)
	d.operators("CONJ", complex, complex)
}

func (d *declarations) bitsAndBytes(s size) {
	bits, bytes := s.packed(boolean), s.packed(character)
	d.mode(s.of("bits"), bits)
	d.mode(s.of("bytes"), bytes)
	d.identifiers(sized(s, "bitswidth byteswidth"), integer)
	d.identifiers(sized(s, "bitspack"), proc("row of "+boolean, bits))
	d.identifiers(sized(s, "bytespack"), proc(chars, bytes))
	d.operators(opEqual+" "+opAtMost, bits, bits, boolean)
	d.operators("OR "+opAnd, bits, bits, bits)
	d.operators("↑ UP SHL ↓ DOWN SHR", bits, integer, bits)
	d.operators(opNot, bits, bits)
	d.operators("ABS", bits, s.integer())
	d.operators("BIN", s.integer(), bits)
	d.operators("ELEM", integer, bits, boolean)
	d.operators(opCompare, bytes, bytes, boolean)
	d.operators("ELEM", integer, bytes, character)
}

// conversions declares LENG and SHORTEN between two sizes.
func (d *declarations) conversions(shorter, longer size) {
	modes := func(s size) []string {
		return []string{s.integer(), s.real(), s.complex(), s.packed(boolean), s.packed(character)}
	}
	for i, long := range modes(longer) {
		d.operators("LENG", modes(shorter)[i], long)
		d.operators("SHORTEN", long, modes(shorter)[i])
	}
}

// transput declares formatless reading and printing, and the conversion of numbers to strings.
func (d *declarations) transput() {
	layout := proc(ref(file), void)
	output, input := "row of "+union(anyOutput, layout), "row of "+union(anyInput, layout)
	d.mode("file", file)
	d.mode("channel", channel)
	d.mode("format", format)
	d.identifiers("standin standout standback", ref(file))
	d.identifiers("newline newpage space backspace", layout)
	d.identifiers("print write", proc(output, void))
	d.identifiers("read", proc(input, void))
	d.identifiers("put", proc(ref(file), output, void))
	d.identifiers("get", proc(ref(file), input, void))
	var numbers []string
	for _, s := range sizes {
		numbers = append(numbers, s.integer(), s.real())
	}
	for i, name := range []string{"whole", "fixed", "float"} {
		widths := slices.Repeat([]string{integer}, i+1)
		d.identifiers(name, proc(slices.Concat([]string{union(numbers...)}, widths, []string{chars})...))
	}
}
