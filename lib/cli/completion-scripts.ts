// Each script hands the words up to the cursor to `tome __complete`, which answers with one candidate a line.

const bash = `_tome() {
  local words line
  # Unlike COMP_WORDS, this keeps "a=b" and "a\\ b" whole.
  read -a words <<< "\${COMP_LINE:0:COMP_POINT}."
  local last=$((\${#words[@]} - 1))
  words[last]=\${words[last]%.}
  # Bash replaces only what follows the last ":" or "=".
  local kept=\${words[last]%"\${words[last]##*[:=]}"}
  COMPREPLY=()
  while IFS= read -r line; do
    if [[ $line == :files ]]; then
      compopt -o default 2>/dev/null
    else
      [[ $line == */ ]] && compopt -o nospace 2>/dev/null
      printf -v line %q "\${line#"$kept"}"
      COMPREPLY+=("$line")
    fi
  done < <(tome __complete -- "\${words[@]:1}" 2>/dev/null)
}
complete -F _tome tome`;

const zsh = `#compdef tome
_tome() {
  local -a lines
  lines=(\${(f)"$(tome __complete -- "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  if [[ $lines[1] == :files ]]; then
    _files
  else
    compadd -S '' -- \${(M)lines:#*/}
    compadd -- \${lines:#*/}
  fi
}
if [[ $funcstack[1] == _tome ]]; then _tome; else compdef _tome tome; fi`;

const fish = `function __tome_complete
  set -l word (commandline -ct | string unescape)
  set -l lines (tome __complete -- (commandline -opc)[2..] "$word" 2>/dev/null)
  if test "$lines[1]" = :files
    __fish_complete_path "$word"
  else
    string join -- \\n $lines
  end
end
complete -c tome -f -a '(__tome_complete)'`;

export const COMPLETION_SCRIPTS: Record<string, string> = { bash, zsh, fish };
