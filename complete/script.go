package complete

import (
	"fmt"
	"strings"
)

// script returns the script for a shell. The program's name is the only text
// of the user's in it: quoted as a word, and encoded in the function's name.
func script(shell, program string) string {
	text := bashScript
	escaped := strings.ReplaceAll(program, "'", `'\''`)
	switch shell {
	case "powershell":
		return scriptForPowerShell(program)
	case "zsh":
		text = zshScript
		if !strings.ContainsAny(program, " \t\r\n") {
			text = "#compdef " + program + "\n" + text // for a file in $fpath
		}
	case "fish":
		text = fishScript
		escaped = strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(program)
	}
	blanks := strings.NewReplacer("@FUNCTION@", functionName(program), "@PROGRAM@", "'"+escaped+"'")
	return blanks.Replace(text)
}

func functionName(program string) string {
	name := "_flagbind_"
	for _, c := range []byte(program) {
		if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' {
			name += string(c)
		} else {
			name += fmt.Sprintf("_%02x", c)
		}
	}
	return name
}

// Each script expands ~ and $NAME in the program's path, but nothing that could run a command.
const bashScript = `@FUNCTION@() {
	local mode reply program=$1 line=${COMP_LINE:0:COMP_POINT} tail=$2
	local plain='^([^]$();&|<>['$'\x60\n'']|\$[[:alpha:]_]|\$\{[[:alnum:]_]+\})+$'
	if [[ ${BASH_ALIASES[$1]-} ]]; then
		program=${BASH_ALIASES[$1]} line=${BASH_ALIASES[$1]}${line#*"$1"}
	fi
	if [[ $program =~ $plain ]] && eval "set -- $program" 2>/dev/null; then
		while [[ $# -gt 1 && $1 == *=* ]]; do shift; done
		program=${1-}
	fi
	COMPREPLY=()
	{
		IFS= read -r mode
		while IFS= read -r reply; do COMPREPLY+=("$reply"); done
	} < <("$program" --completion=bash -- "$line" "$tail" 2>/dev/null)
	case $mode in
	partial) compopt -o nospace ;;
	files) compopt -o default ;;
	dirs) compopt -o dirnames ;;
	esac
}
complete -F @FUNCTION@ -- @PROGRAM@
@FUNCTION@_aliases() {
	local name first
	for name in "${!BASH_ALIASES[@]}"; do
		first=${BASH_ALIASES[$name]%% *}
		if [[ ${first##*/} == @PROGRAM@ ]]; then complete -F @FUNCTION@ -- "$name"; fi
	done
	shopt -s progcomp_alias 2>/dev/null || true # for those defined later
}
@FUNCTION@_aliases
`

const zshScript = `@FUNCTION@() {
	local program=${(Q)words[1]} line ret=1
	local -a answer matches shown suffix
	[[ $program == "~/"* ]] && program=$HOME/${program:2}
	[[ $program == *[\(\[$'\x60']* ]] || program=${(e)program}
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
	for name in (string match -arg -- '\$(\w+)' $program)
		set program (string replace -- "{\$$name}" \$$name $program)
		set program (string split -m1 -- \$$name $program | string join -- "$$name")
	end
	type -q -- "$program"; or return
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
