package main

import (
	"errors"
	"os"
	"regexp"
	"slices"
	"strconv"
)

// A version is a Go release without its "go", such as 1.22.3 or 1.23rc1.
type version string

var versionPattern = regexp.MustCompile(`^(?:go)?((\d+)\.(\d+)(?:(\.|beta|rc)(\d+))?)$`)

func (v *version) UnmarshalText(text []byte) error {
	m := versionPattern.FindSubmatch(text)
	if m == nil {
		return errors.New("want a Go version such as 1.22.3")
	}
	*v = version(m[1])
	return nil
}

// Complete offers the shell the versions that are at hand.
func (version) Complete(string) (names []string) {
	dir := store(os.Getenv("GVG_DIR"))
	for _, origin := range []string{"installed", "local"} {
		versions, _ := dir.versions(origin) // completion has nowhere to report an error
		for _, v := range versions {
			names = append(names, string(v))
		}
	}
	return names
}

// compareVersions orders betas before release candidates, and those before releases.
func compareVersions(a, b version) int { return slices.Compare(a.key(), b.key()) }

// key returns the numbers that a version is sorted by.
func (v version) key() []int {
	m := versionPattern.FindStringSubmatch(string(v))
	major, _ := strconv.Atoi(m[2])
	minor, _ := strconv.Atoi(m[3])
	stage := slices.Index([]string{"beta", "rc", "", "."}, m[4])
	patch, _ := strconv.Atoi(m[5]) // It is 0 if there is none.
	return []int{major, minor, stage, patch}
}
