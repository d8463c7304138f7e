// Package secret decides which text of the input a message may repeat.
package secret
