package syntax

import (
	"strconv"
	"strings"
)

// Dialect is a Prolog system whose syntax the reader knows.
type Dialect uint8

// The dialects.
const (
	SWI Dialect = iota
	ISO
	GNU
	SICStus
	Scryer
	Ciao
)

// feature is a way in which a dialect departs from the standard.
type feature uint32

const (
	// extendedTerms covers dicts, foo(), quasi-quotations, block operators, and '[|]' and [] as SWI-Prolog 7 has them.
	extendedTerms feature = 1 << iota
	// extendedNumbers covers 1 000, 1r3, 1e10, 1.0Inf and 1.5NaN.
	extendedNumbers
	underscoreGroups
	nestedComments
	multilineQuotes
	// looseQuotes allows tabs in quotes, 0'' for a quote, and numeric escapes with no closing backslash.
	looseQuotes
	// looseArguments allows arguments of any priority.
	looseArguments
	// looseOperands allows an operator as an operand without parentheses.
	looseOperands
	quotesHideOperators
	// tightMinus makes `- 1` a compound.
	tightMinus
	// leftFirst reads `a xfy b yfx c`, with equal priorities, as `(a xfy b) yfx c`.
	leftFirst
	scriptLine
	// variableCalls reads P(a) as call(P, a).
	variableCalls
	// partialText reads "ab"||Tail as a list that ends in Tail.
	partialText
	// looseEscapes lets a backslash before any other character stand for that character.
	looseEscapes
	// namedFloats reads 0.Inf and 0.Nan.
	namedFloats
	// bareBar reads (|) and '|' as plain atoms.
	bareBar
)

type dialect struct {
	name     string
	features feature
	// escapes lists the letters that may follow a backslash, beyond the standard's.
	escapes                  string
	doubleQuotes, backQuotes Flags
	operators                *Operators
}

const isoOperators = `
1200 xfx :- -->
1200 fx :- ?-
1100 xfy ;
1050 xfy ->
1000 xfy ,
900 fy \+
700 xfx = \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >=
500 yfx + - /\ \/
400 yfx * / // rem mod div << >>
200 xfx **
200 xfy ^
200 fy - + \`

const swiOperators = `
1200 xfx => ==>
1150 fx dynamic discontiguous initialization meta_predicate module_transparent multifile public volatile
1150 fx thread_local thread_initialization table
1105 xfy |
1050 xfy *->
800 xfx :=
700 xfx =@= \=@= as >:< :<
600 xfy :
400 yfx xor rdiv
100 yfx .
1 fx $`

const gnuOperators = `
1105 xfy |
1050 xfy *->
750 xfy #<=> #\<=>
740 xfy #==> #\==>
730 xfy ##
730 yfx #\/ #\\/
720 yfx #/\ #\/\
710 fy #\
700 xfx #= #\= #< #=< #> #>= #=# #\=# #<# #=<# #># #>=#
600 xfy :
200 fy ?`

const sicstusOperators = `
1150 fx mode public dynamic volatile discontiguous multifile block meta_predicate initialization
1105 xfy |
1100 xfy do
900 fy spy nospy
550 xfy :
500 yfx \ #`

const scryerOperators = `
1200 xfx ?-
1150 fx meta_predicate
1105 xfy |
700 fx non_counted_backtracking
600 xfy :
400 yfx rdiv
200 xfy ||`

// Ciao's table includes the operators of its assertion language.
const ciaoOperators = `
1150 fx dynamic data concurrent discontiguous multifile meta_predicate initialization public impl_defined mode block
1150 fx decl pred prop modedef calls success comp entry exit test texec regtype
1150 xfx decl pred prop calls success comp exit test texec regtype
1105 xfy |
978 xfx ::
975 xfx =>
550 xfx :
500 yfx ++ -- #
500 fx ?
200 fy @ ++ --
200 xfy ||`

var dialects = [...]dialect{
	SWI: {"swi", extendedTerms | extendedNumbers | underscoreGroups | nestedComments | multilineQuotes | looseQuotes |
		looseArguments | looseOperands | quotesHideOperators | tightMinus | leftFirst | scriptLine,
		"cesuU", AsString, AsCodes, standardTable(swiOperators, false)},
	ISO: {"iso", 0, "", AsCodes, 0, standardTable("", true)},
	GNU: {"gnu", looseOperands | scriptLine, "es", AsCodes, AsAtom, standardTable(gnuOperators, true)},
	SICStus: {"sicstus", looseOperands | looseQuotes | scriptLine,
		"de", AsCodes, AsAtom, standardTable(sicstusOperators, false)},
	Scryer: {"scryer", underscoreGroups | scriptLine | partialText | bareBar, "", AsChars, 0, standardTable(scryerOperators, true)},
	Ciao: {"ciao", looseOperands | looseQuotes | multilineQuotes | tightMinus | scriptLine | variableCalls |
		partialText | looseEscapes | namedFloats,
		"cdes^", AsCodes, 0, standardTable(ciaoOperators, false)},
}

// standardTable adds lines of "priority type names..." to the standard's operators.
func standardTable(extra string, strict bool) *Operators {
	table := &Operators{strict: strict}
	for line := range strings.Lines(isoOperators + extra) {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		priority, _ := strconv.Atoi(fields[0])
		for _, name := range fields[2:] {
			if err := table.Add(priority, fields[1], name); err != nil {
				panic(err)
			}
		}
	}
	table.standard = map[string]definitions{}
	table.declared.copyTo(table.standard)
	table.declared = nil
	return table
}

// DialectNamed returns the dialect that the settings call name.
func DialectNamed(name string) (Dialect, bool) {
	for d := range dialects {
		if dialects[d].name == name {
			return Dialect(d), true
		}
	}
	return SWI, false
}

func (d Dialect) String() string { return dialects[d].name }

// Options is everything besides the text that decides what is read. The zero value is SWI-Prolog as it starts.
type Options struct {
	Dialect Dialect
	// Operators is the dialect's own table if nil. The reader never changes it.
	Operators *Operators
	// DoubleQuotes and BackQuotes are AsCodes, AsChars, AsAtom or AsString, or 0 for the dialect's choice.
	DoubleQuotes, BackQuotes Flags
	// BackQuoteIsSymbol makes ` a character like + and *.
	BackQuoteIsSymbol bool
	// VarPrefix makes variables only of names that start with an underscore.
	VarPrefix bool
	// NoEscapes makes a backslash in quotes stand for itself.
	NoEscapes bool
	// NaturalRationals reads 1/3 as a number.
	NaturalRationals bool
	// VariableFunctors reads Name(a) as 'Name'(a).
	VariableFunctors bool
	// DotsInAtoms reads a.b as one atom.
	DotsInAtoms bool
}

// NewOptions returns the options that a dialect starts with, and a table that the caller may change.
func NewOptions(d Dialect) Options {
	return Options{Dialect: d, Operators: dialects[d].operators.Clone()}
}

// Clone returns options with a table of their own.
func (o Options) Clone() Options {
	o.Operators = o.table().Clone()
	return o
}

func (o *Options) table() *Operators {
	if o.Operators == nil {
		return dialects[o.Dialect].operators
	}
	return o.Operators
}

// Fingerprint differs between options that may read a text differently.
func (o Options) Fingerprint() uint64 {
	bits := uint64(o.Dialect)<<32 | uint64(o.DoubleQuotes)<<16 | uint64(o.BackQuotes)
	for _, set := range [...]bool{o.BackQuoteIsSymbol, o.VarPrefix, o.NoEscapes, o.NaturalRationals, o.VariableFunctors, o.DotsInAtoms} {
		bits <<= 1
		if set {
			bits |= 1
		}
	}
	return o.table().fingerprint ^ bits*0x9E3779B97F4A7C15
}

var textMeanings = map[string]Flags{"codes": AsCodes, "chars": AsChars, "atom": AsAtom, "string": AsString}

// SetFlag does what set_prolog_flag/2 does. It reports whether the flag bears on reading and has such a value.
func (o *Options) SetFlag(name, value string) bool {
	meaning, isMeaning := textMeanings[value]
	on := value == "true" || value == "on"
	isSwitch := on || value == "false" || value == "off"
	switch {
	case name == "double_quotes" && isMeaning:
		o.DoubleQuotes = meaning
	case name == "back_quotes" && (isMeaning || value == "symbol_char"):
		o.BackQuotes, o.BackQuoteIsSymbol = meaning, !isMeaning
	case name == "rational_syntax" && (value == "natural" || value == "compatibility"):
		o.NaturalRationals = value == "natural"
	case name == "var_prefix" && isSwitch:
		o.VarPrefix = on
	case name == "character_escapes" && isSwitch:
		o.NoEscapes = !on
	case name == "allow_variable_name_as_functor" && isSwitch:
		o.VariableFunctors = on
	case name == "allow_dot_in_atom" && isSwitch:
		o.DotsInAtoms = on
	default:
		return false
	}
	return true
}
