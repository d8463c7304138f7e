// Package acceptance holds tests that use the module from outside: as a
// dependency, through the code in its docs, and for a real program's flags.
package acceptance
