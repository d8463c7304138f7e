package complete

import (
	"fmt"
	"strings"
)

// script returns the script for a shell. The program's name is the only text
// of the user's in it: quoted as a word, and encoded in the function's name.
func script(shell, program string) string {
	var id strings.Builder
	for _, c := range []byte(program) {
		if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' {
			id.WriteByte(c)
		} else {
			fmt.Fprintf(&id, "_%02x", c)
		}
	}
	text, quoted := bashScript, strings.ReplaceAll(program, "'", `'\''`)
	switch shell {
	case "zsh":
		text = zshScript
		if !strings.ContainsAny(program, " \t\r\n") {
			text = "#compdef " + program + "\n" + text // for a file in $fpath
		}
	case "fish":
		text, quoted = fishScript, strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(program)
	}
	return strings.NewReplacer("@FUNCTION@", "_flagbind_"+id.String(), "@PROGRAM@", "'"+quoted+"'").Replace(text)
}

const bashScript = `@FUNCTION@() {
	local mode reply program=$1
	[[ $program == "~/"* ]] && program=$HOME/${program:2}
	COMPREPLY=()
	{
		IFS= read -r mode
		while IFS= read -r reply; do COMPREPLY+=("$reply"); done
	} < <("$program" --completion=bash -- "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
	case $mode in
	partial) compopt -o nospace ;;
	files) compopt -o default ;;
	dirs) compopt -o dirnames ;;
	esac
}
complete -F @FUNCTION@ -- @PROGRAM@
`

const zshScript = `@FUNCTION@() {
	local program=${(Q)words[1]} line ret=1
	local -a answer matches shown suffix
	[[ $program == "~/"* ]] && program=$HOME/${program:2}
	answer=("${(@f)$("$program" --completion=zsh -- "${(j: :)words[1,CURRENT]}" 2>/dev/null)}")
	for line in "${(@)answer[2,-1]}"; do
		matches+=("${line%%$'\t'*}")
		shown+=("${line#*$'\t'}")
	done
	[[ $answer[1] == partial ]] && suffix=(-S '')
	(( $#matches )) && _describe candidate shown matches "${suffix[@]}" && ret=0
	[[ $answer[1] == (files|dirs) && $PREFIX == -*=* ]] && compset -P 1 '*='
	case $answer[1] in
	files) _files && ret=0 ;;
	dirs) _files -/ && ret=0 ;;
	esac
	return ret
}
if (( $+compstate )); then # loaded from $fpath, by a Tab
	@FUNCTION@ "$@"
else
	(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
	compdef @FUNCTION@ @PROGRAM@
fi
`

// Completing a command that does not exist is how a script gets fish's own list of paths.
const fishScript = `function @FUNCTION@
	set -l program (commandline -opc | string match -v -- '*=*')[1]
	set program (string replace -r -- '^~/' "$HOME/" $program)
	set -l answer ($program --completion=fish -- (commandline -cp | string collect) 2>/dev/null)
	string join -- \n $answer[2..]
	set -l token (commandline -ct)
	switch "$answer[1]"
	case files
		complete -C "@FUNCTION@_paths $token"
	case dirs
		complete -C "@FUNCTION@_paths $token" | string match -r -- '.*/$'
	end
end
complete -c @PROGRAM@ -e
complete -c @PROGRAM@ -f -a '(@FUNCTION@)'
`
