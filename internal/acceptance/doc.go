// Package acceptance holds tests that use flagbind from outside: as a dependency,
// through the code in its docs, in real shells, and for a real program's flags.
//
// It is a module of its own, so that what only tests need stays out of users'
// builds. It requires the newest version of each dependency, where flagbind
// requires the oldest, and test.sh runs flagbind's own tests with both.
package acceptance
