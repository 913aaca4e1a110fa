package specs

import "embed"

//go:embed starters/*.yaml
var starters embed.FS

// Starter returns the text of a small working spec of a kind: "w-grammar",
// "attribute-grammar", "vdl" or "grammar". For any other, ok is false.
func Starter(kind string) (text string, ok bool) {
	data, err := starters.ReadFile("starters/" + kind + ".yaml")
	return string(data), err == nil
}
