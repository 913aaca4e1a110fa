package view

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/attrgram/model"
)

// plainName removes what a production may have in a name, but a rule may not. Of a
// helper's name it keeps the first words, so that {Arg ','}* becomes Arg_list.
func plainName(name string) string {
	last, _ := utf8.DecodeLastRuneInString(name)
	kind, isHelper := helperKinds[last]
	if !isHelper {
		return withoutSigns(name)
	}
	const mostWords = 3
	words := slices.DeleteFunc(strings.FieldsFunc(name, isSign), func(word string) bool {
		first, _ := utf8.DecodeRuneInString(word)
		return word == "ε" || !unicode.IsLetter(first)
	})
	return strings.Join(append(words[:min(len(words), mostWords)], kind), "_")
}

// helperKinds says what a helper is, by the last sign of its name.
var helperKinds = map[rune]string{'*': "list", '+': "items", '?': "option", ')': "group", '…': "part"}

func isSign(c rune) bool {
	return c != '_' && !unicode.IsLetter(c) && !unicode.IsNumber(c) && !unicode.IsMark(c)
}

func withoutSigns(name string) string {
	return strings.Map(func(c rune) rune {
		if isSign(c) {
			return '_'
		}
		return c
	}, name)
}

// attributeName returns the name that an attribute has in a new spec. One that
// is named after an occurrence gets its number too, which keeps it apart from all others.
func attributeName(a *model.Attribute) string {
	if a.Kind == model.Carrier || a.Kind == model.Local && strings.ContainsFunc(a.Name, isSign) {
		return fmt.Sprint(withoutSigns(a.Name), "_", a.Index+1)
	}
	return a.Name
}
