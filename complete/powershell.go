package complete

import (
	"encoding/base64"
	"errors"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind"
)

// The script takes the words from PowerShell's own syntax tree, and evaluates none
// of them. The question and the answer are in base64, since Windows PowerShell
// drops quotes from arguments, and reads output in the console's code page.
//
// With no result PowerShell would offer files, so the script then offers the word as it is. Where it is not sure
// what PowerShell would replace, it returns an empty text. PowerShell refuses that, and leaves the line alone.
const powerShellScript = `Register-ArgumentCompleter -Native -CommandName @(
	@NAMES@
	Get-Alias -Definition @NAMES@ -ErrorAction Ignore | ForEach-Object Name
) -ScriptBlock {
	param($word, $command, $cursor)
	$ErrorActionPreference = 'SilentlyContinue'
	$utf8 = [Text.Encoding]::UTF8

	$finished = @()
	$kept = $typed = $replaced = ''
	$end = -1
	foreach ($element in $command.CommandElements | Select-Object -Skip 1) {
		$at = $element.Extent
		if ($at.EndOffset -lt $cursor -and $element -is [Management.Automation.Language.StringConstantExpressionAst]) {
			$finished += $element.Value
		} elseif ($at.EndOffset -lt $cursor) {
			$finished += $at.Text
		} elseif ($at.StartOffset -eq $end -and $at.Text -match '^[/\\]') {
			return # The rest of a path follows its closing quote, which PowerShell itself completes.
		} elseif ($at.StartOffset -eq $end -or $at.StartOffset -eq $cursor) {
			return ''
		} elseif ($at.StartOffset -lt $cursor) {
			# PowerShell replaces only the part of a word that follows a comma.
			$part = $element.Find({
				$args[0] -is [Management.Automation.Language.ConstantExpressionAst] -and
				$args[0].Extent.StartOffset -le $cursor -and $cursor -le $args[0].Extent.EndOffset
			}, $false)
			$typed = $at.Text.Substring(0, $cursor - $at.StartOffset)
			if ($part) {
				$kept = $at.Text.Substring(0, $part.Extent.StartOffset - $at.StartOffset)
				$replaced = $part.Extent.Text
			} elseif ($typed.EndsWith(',')) {
				$kept = $typed
			} elseif (-not $typed.Contains(',')) {
				$replaced = $at.Text
			} else {
				return ''
			}
			# PowerShell 7 passes a list with a bare comma on as it was typed, with any quotes.
			if ($kept -match '[''"$]' -or ($part -and $kept -eq $typed)) { return '' }
			break
		}
		$end = $at.EndOffset
	}

	$question = [Convert]::ToBase64String($utf8.GetBytes(($finished + $typed + $kept) -join [char]0))
	$status = $global:LASTEXITCODE
	$answer = & $command.GetCommandName() '--completion=powershell' '--' $question 2>$null | Select-Object -Last 1
	$global:LASTEXITCODE = $status
	$mode, $lines = $utf8.GetString([Convert]::FromBase64String("$answer")).Split([char]10)

	$results = @(foreach ($line in $lines) {
		$text, $shown, $about = $line.Split([char]9)
		[Management.Automation.CompletionResult]::new($text, $shown, 'ParameterValue', $about)
	})
	if ($mode -eq 'files' -or $mode -eq 'dirs') {
		foreach ($path in [Management.Automation.CompletionCompleters]::CompleteFilename($word)) {
			if ($mode -eq 'dirs' -and $path.ResultType -ne 'ProviderContainer') { continue }
			$text = $path.CompletionText -replace '\x60+(?=[][])' # Only a cmdlet needs its brackets escaped.
			$results += [Management.Automation.CompletionResult]::new($text, $path.ListItemText, $path.ResultType, $path.ToolTip)
		}
	}
	if ($results) { $results } elseif ($typed) { $replaced } else { ' ' }
}
`

func scriptForPowerShell(program string) string {
	var names []string
	// Only on Windows does PowerShell take a backslash for the end of a directory.
	for _, name := range []string{program, program + ".exe", `.\` + program, `.\` + program + ".exe"} {
		names = append(names, inSingleQuotes(name))
	}
	return strings.ReplaceAll(powerShellScript, "@NAMES@", strings.Join(names, ", "))
}

// answerPowerShell answers the script. The question has the finished words, the word at the cursor as it
// was typed, and the start of that which PowerShell is going to keep, with zero bytes between them.
func answerPowerShell(root *flagbind.CommandInfo, question string) (string, error) {
	data, err := base64.StdEncoding.DecodeString(question)
	fields := strings.Split(string(data), "\x00")
	count := len(fields) - 2
	if err != nil || count < 0 {
		return "", errors.New("want nothing after the name of the shell")
	}
	last := withoutQuoting(fields[count])
	kept := withoutQuoting(fields[count+1])

	o := offerFor(root, fields[:count], last)
	if o.Prefix != "" || kept != "" { // PowerShell finds only paths that start a word.
		o.ListPaths(strings.TrimPrefix(last, o.Prefix))
	}

	lines := []string{string(o.Mode)}
	for _, c := range o.Candidates {
		if c.About == "" { // A tooltip cannot be empty.
			c.About = c.Text
		}
		inserted := strings.TrimPrefix(o.Prefix+c.Text, kept)
		switch name, value, hasValue := strings.Cut(inserted, "="); {
		case isPlain(inserted):
		case kept == "" && hasValue && strings.HasPrefix(name, "--") && isPlain(name):
			inserted = name + "=" + inSingleQuotes(value) // What is typed after this quote stays in the word.
		case kept == "":
			inserted = inSingleQuotes(inserted)
		default:
			// After a bare comma, PowerShell 7 passes quotes on, and parts the word at each space.
			continue
		}
		lines = append(lines, inserted+"\t"+c.Text+"\t"+c.About)
	}
	return base64.StdEncoding.EncodeToString([]byte(strings.Join(lines, "\n"))) + "\n", nil
}

// PowerShell takes typographic quotes for plain ones.
const singleQuotes, doubleQuotes = "'‘’‚‛", `"“”„`

// withoutQuoting returns what a word stands for, which may end in an open quote. It expands nothing.
func withoutQuoting(word string) string {
	var out strings.Builder
	open := "" // the quotes that would close the one that is open
	runes := []rune(word)
	for i := 0; i < len(runes); i++ {
		r := runes[i]
		hasNext := i+1 < len(runes)
		isClosing := strings.ContainsRune(open, r)
		isDoubled := isClosing && hasNext && strings.ContainsRune(open, runes[i+1])
		switch {
		case isDoubled, r == '`' && open != singleQuotes && hasNext:
			i++
			out.WriteRune(runes[i])
		case isClosing:
			open = ""
		case open == "" && strings.ContainsRune(singleQuotes, r):
			open = singleQuotes
		case open == "" && strings.ContainsRune(doubleQuotes, r):
			open = doubleQuotes
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// isPlain reports whether PowerShell is sure to pass a word on as it is.
func isPlain(word string) bool {
	marks := "-_=+/"
	// A word with one dash is one of PowerShell's own parameters, which a dot or a colon ends.
	if !strings.HasPrefix(word, "-") || strings.HasPrefix(word, "--") {
		marks += `.:\`
	}
	isOdd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(marks, r)
	}
	return word != "" && !strings.ContainsFunc(word, isOdd)
}

func inSingleQuotes(text string) string {
	for _, quote := range singleQuotes {
		text = strings.ReplaceAll(text, string(quote), string(quote)+string(quote))
	}
	return "'" + text + "'"
}
