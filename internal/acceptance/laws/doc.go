// Package laws holds flagbind to nine laws, on generated programs and input.
//
//	One value, any way        A value gives the same struct by flag, variable, file or any other way.
//	Order                     A flag beats a variable, and a later file an earlier one. A file counts once.
//	Nothing in silence        Each input takes effect, is outranked, or gets a message. Correct input gets none.
//	What we write loads back  So it is for a dump and a sample, and the schema accepts both.
//	A secret stays in         No output holds a secret's value.
//	Advice works              Doing what a message says gives what the user meant.
//	Only ours changes         A field that is not bound is never written. A reload that fails changes nothing.
//	Code runs as if alone     A load calls each decoding method as often as the program's decoder alone would.
//	One cause, one message    One slip gets one message, which masks only what may be a secret.
//
// The last has two exceptions. A misspelt variable gets only a warning, since it may be another program's, so a
// setting that is then missing gets its error too, and a variable for a part of it a warning. And in INI, a list
// has its key on a line for each item, so a typo in that is told of each line.
//
// What we write may load back with one warning: a text that starts as a Windows path and has a line break
// looks like a path in the wrong quotes.
//
// A scenario is a struct, and the values that a user intends by each way. The right result
// comes from intent_test.go, which calls no code of flagbind's. For a program with a decoder
// of its own, decoders_test.go generates the struct, and that library judges. To run them for longer:
//
//	go test ./laws -rounds 100000 -seed 7 -timeout 0
//
// That takes most of an hour, and over 5 GB, since reflection never frees a struct type. To repeat one round:
//
//	go test ./laws -run 'TestLaws$' -seed 7 -first 500 -rounds 501
package laws
