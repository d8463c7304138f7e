package prose_test

import (
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/prose"
)

// fillCases are each a name, a text and, unless it stays as it is, how it looks in 40 columns.
const fillCases = `
== a paragraph that fits
Two short lines that
stay as they are.
== a paragraph that was wrapped at 80
Record the changes that have been staged, with a message that says why they were
made. The new commit becomes the tip of the current branch.
--
Record the changes that have been
staged, with a message that says why
they were made. The new commit becomes
the tip of the current branch.
== a line that ends early
Record the changes that have been staged so far.
Nothing is sent to a remote until you ask for that with another command of
the tool.
--
Record the changes that have been staged
so far.
Nothing is sent to a remote until you
ask for that with another command of the
tool.
== a line that an edit has left short
The new commit becomes the tip of the current branch,
unless there is none.
--
The new commit becomes the tip of the
current branch, unless there is none.
== a list with no bullets
Status is 3 if some of the files could not be read, though the others are stored.
Status is 10 if there is no repository.
--
Status is 3 if some of the files could
not be read, though the others are
stored.
Status is 10 if there is no repository.
== a sentence that names the program
  The directory where vc keeps all that it has fetched.
--
  The directory where vc keeps all that
  it has fetched.
== a label
The new commit becomes the tip of the current branch, unless there is none yet.
Note: it is not pushed.
--
The new commit becomes the tip of the
current branch, unless there is none
yet.
Note: it is not pushed.
== bullets that go on with no indent
- Each path is taken from the top of the tree, and not from the directory that
you are in.
- Short.
10. Each path is taken from the top of the tree, and not from the directory
    that you are in.
--
- Each path is taken from the top of the
  tree, and not from the directory that
  you are in.
- Short.
10. Each path is taken from the top of
    the tree, and not from the directory
    that you are in.
== an indented item that names the program
  * Each path is taken from the top of the tree, and not from the directory that
    vc runs in.
--
  * Each path is taken from the top of
    the tree, and not from the directory
    that vc runs in.
== a table
  soft   keep the index and the files, and move only the tip of the branch to
         the commit
  hard   let vc discard all changes to the files
  merge  let vc keep what differs from the index
  mixed: keep the files, but empty the index of all changes
--
  soft   keep the index and the files,
         and move only the tip of the
         branch to the commit
  hard   let vc discard all changes to
         the files
  merge  let vc keep what differs from
         the index
  mixed: keep the files, but empty the
         index of all changes
== a table with a wide column
  archives/1.22.3.zip   a tree that is ready to install
  archives/1.22.3.tar.gz.sig   the signature of that tree
--
  archives/1.22.3.zip   a tree that is
                        ready to install
  archives/1.22.3.tar.gz.sig   the
  signature of that tree
== an indented list
  a branch that has not been pushed to any of the remotes that are known here
  a tag
--
  a branch that has not been pushed to
  any of the remotes that are known here
  a tag
== an indented paragraph
  A branch that has not been pushed to any of the remotes that are known here
  is kept.
--
  A branch that has not been pushed to
  any of the remotes that are known here
  is kept.
== commands
Like this:
  $ git log --oneline --since yesterday | head -n 20 | sort
  EDITOR=nano ./vc commit --all --amend --reset-author --no-verify --quiet -m Done.
  vc add --all --verbose --ignore-errors --intent-to-add --renormalize --sparse .
  vc push --remote origin --branch main --force \
      --option merge_request.create --option merge_request.target=main
  echo $(vc log --oneline --since yesterday) | head -n 20
$ git log --oneline --since yesterday | head -n 20 | sort
== commands with no indent
# Send all of it
vc push --remote origin --branch main --force --option merge_request.create
vc log

vc push --remote origin --branch main --force --option merge_request.create
== no command
  vcs and other words only start with the name of the program
--
  vcs and other words only start with
  the name of the program
== Chinese
服务器监听的端口号，如果端口已经被其他程序占用，那么启动将会失败并且给出
提示。
--
服务器监听的端口号，如果端口已经被其他程
序占用，那么启动将会失败并且给出提示。`

func TestFill(t *testing.T) {
	for _, test := range strings.Split(fillCases, "\n== ")[1:] {
		name, test, _ := strings.Cut(test, "\n")
		text, want, changes := strings.Cut(test, "\n--\n")
		if !changes {
			want = text
		}
		if got := strings.Join(prose.Fill(text, 40, "vc"), "\n"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestFillKeepsEveryWordInItsOrder(t *testing.T) {
	pieces := []string{
		"\n", "\n\n", "\n  ", "\n\t", "\n- ", "\n  1. ", " ", " ", " ", "  ", "   ", "\x1b[1m",
		" word", " Word", " end.", " so:", " $", " vc", " \\", " (a)", " rather long words follow here",
	}
	random := rand.New(rand.NewSource(1))
	for round := 0; round < 3000; round++ {
		var text string
		for n := random.Intn(60); n > 0; n-- {
			text += pieces[random.Intn(len(pieces))]
		}
		width := 10 + random.Intn(80)
		got := strings.Join(prose.Fill(text, width, "vc"), "\n")
		if !slices.Equal(strings.Fields(prose.WithoutEscapes(got)), strings.Fields(prose.WithoutEscapes(text))) {
			t.Fatalf("in %d columns, %q has become %q", width, text, got)
		}
	}
}
