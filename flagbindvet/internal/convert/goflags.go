package convert

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

const goFlagsPath = "github.com/jessevdk/go-flags"

func goFlags() library {
	return library{
		name: "go-flags",
		path: goFlagsPath,
		calls: map[string]int{
			goFlagsPath + ".Parse":                      0,
			goFlagsPath + ".ParseArgs":                  0,
			goFlagsPath + ".IniParse":                   1,
			goFlagsPath + ".NewParser":                  0,
			"(*" + goFlagsPath + ".Command).AddCommand": 3,
			"(*" + goFlagsPath + ".Command).AddGroup":   2,
			"(*" + goFlagsPath + ".Group).AddGroup":     2,
		},
		parses: map[string]int{
			goFlagsPath + ".Parse":                    fromOS,
			goFlagsPath + ".ParseArgs":                1,
			"(*" + goFlagsPath + ".Parser).Parse":     fromOS,
			"(*" + goFlagsPath + ".Parser).ParseArgs": 0,
		},
		isGNU: true,

		parserMethods: []string{"UnmarshalFlag"},
		structMethods: []change{
			validateStarts,
			helpStarts,
			{method: "Usage", effect: harmless, text: helpStops},
		},
		valueMethods: []change{
			{method: "IsValidValue", effect: needsWork,
				text: "this check is no longer called: make it in UnmarshalText"},
			{method: "MarshalFlag", effect: harmless,
				text: "this method no longer shows a default: String does"},
		},

		claims:  claimedByGoFlags,
		convert: fromGoFlags,
		carriedOver: strings.Fields(`Parse ParseArgs NewParser NewNamedParser Parser.Parse Parser.ParseArgs
			None Default HelpFlag PrintErrors PassDoubleDash Command.AddCommand Command.AddGroup Group.AddGroup
			IniParse NewIniParser IniParser.ParseFile .NamespaceDelimiter .EnvNamespaceDelimiter`),
		advice: map[string]string{
			"IgnoreUnknown":    "IgnoreUnknown has no equivalent: an unknown flag is refused",
			"Completion":       "a method Complete(prefix string) []string now gives the candidates",
			".Active":          chosenCommand,
			".LongDescription": helpStops,
		},
	}
}

func claimedByGoFlags(f *field) bool {
	return f.positional || f.has("long", "description", "command", "ini-name", "no-flag", "choice",
		"positional-args", "positional-arg-name", "namespace", "value-name")
}

func fromGoFlags(f *field) {
	switch {
	case f.has("arg", "cmd"): // It has been converted.
		f.keep()
	case f.take("no-flag") != "":
		f.skip()
	case f.positional:
		goFlagsArgument(f)
	case f.take("positional-args") != "":
		f.positional = true
		f.argsRequired = f.take("required") != ""
		f.drop("description")
		f.nest("", "")
	case f.peek("command") != "":
		goFlagsCommand(f)
	case f.peek("long")+f.peek("short")+f.peek("ini-name") != "":
		goFlagsOption(f)
	case f.isStruct() && hasOptions(f.Type()):
		goFlagsGroup(f)
	case f.onlyStrays:
		f.move("description", "usage")
		f.move("value-name", "placeholder")
		f.set("enum", strings.Join(f.takeAll("choice"), ","))
	default:
		f.skip()
	}
}

// takeSwitch removes a key, and reports whether go-flags takes its value for true.
func takeSwitch(f *field, key string) bool {
	return !slices.Contains([]string{"", "false", "no", "0"}, f.take(key))
}

func goFlagsCommand(f *field) {
	f.kind = "cmd"
	f.name = f.take("command")
	f.optionIf(f.take("hidden") != "", "hidden")
	f.set("aliases", strings.Join(f.takeAll("alias"), ","))
	f.move("description", "usage")
	if text := f.take("long-description"); text != "" {
		f.c.descriptions = append(f.c.descriptions, description{f.Type(), f.Name(), strconv.Quote(text)})
	}
	f.leave("an argument with the option passthrough ends the flags", "pass-after-non-option")
	f.enterCommand(f.name, "")
}

func goFlagsOption(f *field) {
	name := f.take("long")
	shorthand := f.take("short")
	f.kind = "flag"
	f.isFlag = true
	switch {
	case name != "":
		f.name = f.prefix + name
	case shorthand != "":
		f.name = shorthand
		if f.namedPrefix == "" { // Otherwise the name gets a prefix, and only a shorthand stays as it is.
			shorthand = ""
		}
	default:
		f.name = f.prefix + f.peek("ini-name")
		f.note(harmless, "only a file could set it, and now a flag can too", "")
	}

	f.requireIf(takeSwitch(f, "required"))
	f.optionIf(takeSwitch(f, "hidden"), "hidden")
	f.set("short", shorthand)
	if f.has("optional-value") && takeSwitch(f, "optional") {
		f.set("bare", f.takeFirst("optional-value"))
	}
	goFlagsValue(f)
}

func goFlagsGroup(f *field) {
	var prefix, envPrefix string
	if f.has("group") {
		prefix = withEnd(f.take("namespace"), f.c.delimiters["NamespaceDelimiter"])
		envPrefix = withEnd(f.take("env-namespace"), f.c.delimiters["EnvNamespaceDelimiter"])
		f.optionIf(f.take("hidden") != "", "hidden")
		if text := f.take("description"); text != "" {
			f.note(harmless, "a group has only its title, so its description is dropped", strconv.Quote(text))
		}
	}
	f.nest(prefix, envPrefix)

	// With some option on it, a second conversion knows that it is done.
	f.optionIf(f.name == "" && f.options == nil, "inline")
}

func withEnd(name, end string) string {
	if name == "" {
		return ""
	}
	return name + end
}

// hasOptions reports whether go-flags finds anything in a struct.
func hasOptions(t types.Type) (found bool) {
	eachField(t, nil, func(_ *types.Var, rawTag string) {
		old := parseOldTag(rawTag)
		found = found || old.has("long", "short", "ini-name", "command", "positional-args")
	})
	return found
}

func goFlagsArgument(f *field) {
	f.kind = "arg"
	f.name = strings.ReplaceAll(f.take("positional-arg-name"), " ", "-")

	f.adoptUnmarshalFlag()
	count := f.peek("required")
	if f.isCollection() && !slices.Contains([]string{"", "0", "1", "yes", "true"}, count) {
		f.leave("count the words in Validate", "required")
	} else {
		f.take("required")
	}
	needsNone := count == "" || strings.HasPrefix(count, "0")
	f.optionIf(needsNone && (!f.argsRequired || f.isCollection()), "optional")

	f.checkType()
	f.move("description", "usage")
}

func goFlagsValue(f *field) {
	f.adoptUnmarshalFlag()
	f.checkType()
	defaults := f.takeAll("default")
	delimiter := f.take("env-delim")
	if f.isCollection() && !f.onlyStrays {
		defaults = goFlagsCollection(f, defaults, delimiter)
	}
	if defaults != nil {
		f.set("default", defaults[len(defaults)-1])
	}

	choices := f.takeAll("choice")
	if strings.Contains(strings.Join(choices, ""), ",") || slices.Contains(choices, "") {
		f.needs("an enum cannot have a choice that is empty or holds a comma: give the type a method Choices")
		for _, choice := range choices {
			f.pairs = append(f.pairs, pair{"choice", choice})
		}
	} else {
		f.set("enum", strings.Join(choices, ","))
	}

	if name := f.take("env"); name != "" {
		f.setEnv(name)
	}
	f.move("value-name", "placeholder")
	f.move("description", "usage")
	f.optionIf(f.peek("default-mask") == "-" && f.drop("default-mask"), "secret")
	f.leave("help now shows the default in its place, unless you add the option secret",
		"default-mask")
	f.move("ini-name", "ini")
	f.optionIf(f.take("no-ini") != "", "nofile")
	f.leave("a flagbind.Parser reads other spellings", "base", "key-value-delimiter")
	f.drop("unquote")
	f.leave(`bare:"text" gives the value of the flag alone`, "optional", "optional-value")
	f.checkLeftovers()
}

// goFlagsCollection returns the one default that stands for several.
func goFlagsCollection(f *field, defaults []string, delimiter string) []string {
	f.takeUsesWhole()
	if f.isSlice() && bound.IsBasic(f.itemType(), types.IsBoolean) { // It counts its uses, as in -vvv.
		f.set("bare", "true")
	}
	if f.isMap() {
		f.changes("the entries of a map are now key=value: key:value is refused, " +
			"or misread if it has an equals sign")
		for i := range defaults {
			defaults[i] = strings.Replace(defaults[i], ":", "=", 1)
		}
	}
	if delimiter == "" && len(defaults) < 2 {
		f.set("sep", "none")
		return defaults
	}

	if f.has("env") && delimiter == "" {
		f.changes("its variable is now split at commas, since its defaults need a separator")
	}
	delimiter = cmp.Or(delimiter, ",")
	if delimiter != "," {
		f.set("sep", delimiter)
	}
	for i, text := range defaults {
		isPadded := strings.TrimSpace(text) != text
		if text == "" || isPadded || strings.Contains(text, delimiter) || strings.HasPrefix(text, `"`) {
			defaults[i] = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
	}
	return []string{strings.Join(defaults, delimiter)}
}

// An iniFile is one that the program has go-flags read.
type iniFile struct {
	source string   // of its name
	field  position // that holds its name, if any does
}

// readINICall notes the file of a call, if that reads one.
func (c *converter) readINICall(p bound.Package, call *ast.CallExpr) {
	if name := p.Callee(call); name != "(*"+goFlagsPath+".IniParser).ParseFile" && name != goFlagsPath+".IniParse" {
		return
	}
	path := p.Origin(call.Args[0])
	file := iniFile{source: c.source(path)}
	if v := fieldIn(p, path); v != nil {
		file.field = c.positionOf(v)
	}
	c.iniFiles = append(c.iniFiles, file)
}

// fieldIn returns the field that an expression selects, perhaps through a function such as filepath.Clean.
func fieldIn(p bound.Package, e ast.Expr) *types.Var {
	if call, ok := e.(*ast.CallExpr); ok && len(call.Args) == 1 {
		return fieldIn(p, p.Origin(call.Args[0]))
	}
	if selector, ok := e.(*ast.SelectorExpr); ok {
		if v, ok := p.Info.Uses[selector.Sel].(*types.Var); ok && v.IsField() {
			return v
		}
	}
	return nil
}

// iniOptions returns the option that reads the program's INI files, if it has any.
func (c *converter) iniOptions() []option {
	var layers []string
	flag := ""
	for _, file := range c.iniFiles {
		if name := c.flagNames[file.field]; name != "" {
			flag = fmt.Sprintf("Flag: %q, ", name)
		} else {
			layers = append(layers, file.source)
		}
	}
	if layers != nil {
		flag = "Layers: []string{" + strings.Join(slices.Compact(layers), ", ") + "}, " + flag
	}
	if flag == "" {
		return nil
	}
	return []option{{source: "configfile.Read(configfile.Files{" + flag + `Format: "ini"})`}}
}

// readParserFields notes what a statement assigns to the fields of go-flags' Parser.
func (c *converter) readParserFields(p bound.Package, statement *ast.AssignStmt) {
	for i, left := range statement.Lhs {
		v := fieldIn(p, left)
		if v == nil || v.Pkg().Path() != goFlagsPath {
			continue
		}
		right := statement.Rhs[min(i, len(statement.Rhs)-1)]
		text, isConstant := p.Constant(p.Origin(right))
		owner := bound.Deref(p.Info.TypeOf(ast.Unparen(left).(*ast.SelectorExpr).X))

		switch name := v.Name(); {
		case name == "LongDescription" && bound.Name(owner) == goFlagsPath+".Parser":
			c.describe(p, nil, right)
		case strings.HasSuffix(name, "NamespaceDelimiter") && isConstant:
			c.delimiters[name] = text
		case strings.HasSuffix(name, "NamespaceDelimiter"):
			c.noteCode(left, "this is no constant, so the names in namespaces have go-flags' usual one")
		}
	}
}
