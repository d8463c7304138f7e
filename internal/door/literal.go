package door

// LiteralTrue is how a parser that knows the difference says --flag=true to a flag
// whose value is optional. A flag.Value has only Set to go by, and the flag package
// passes it "true" both for that and for the flag alone. No word of a command line
// can hold this text.
const LiteralTrue = "\x00true"

// Reset is what the Set method of a field's flag.Value is given to return that field to its default.
const Reset = "\x00reset"
