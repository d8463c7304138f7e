// Fetch prints a file, and waits for it if it is not there yet.
//
//	fetch -v -retry-times 5 -retry-wait 2s notes.txt
//
// Its own flags and its Usage are written by hand. Package retry adds more with flagbind.Define.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/flagbind/flagbind/examples/fetch/retry"
)

var verbose = flag.Bool("v", false, "tell of each try")

func usage() {
	fmt.Fprintln(os.Stderr, "usage: fetch [flags] file")
	flag.PrintDefaults()
}

func main() {
	log.SetFlags(0)
	var policy retry.Policy
	policy.AddFlags(flag.CommandLine, "retry")
	flag.Usage = usage
	flag.Parse()
	if flag.NArg() != 1 {
		usage()
		os.Exit(2)
	}

	if err := policy.Do(func() error { return show(flag.Arg(0)) }); err != nil {
		log.Fatal("fetch: ", err)
	}
}

func show(path string) error {
	if *verbose {
		log.Println("trying", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	_, err = os.Stdout.Write(data)
	return err
}
