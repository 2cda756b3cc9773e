import { commands, typedCommands } from "../table/commands.ts";
import { candidates } from "./candidates.ts";
import { print } from "./output.ts";
import type { Invocation } from "./parse.ts";
import type { Session } from "./session.ts";

/** The line by which the command tells a script to complete a file name itself. */
const FILES = ":files";

// The first word is in the script, so that it completes at once. For the rest, a script passes on the line as typed,
// and gets one candidate a line, with a tab before its description.
const firstWords = [...new Set(typedCommands.map((name) => name.split(" ")[0]))].map((word) => {
  const family = typedCommands.filter((name) => name.split(" ")[0] === word);
  const about = family.length > 1 ? family.map((name) => name.split(" ")[1]).join(", ") : commands[family[0]].summary;
  return { word, about: about.replace(/["$`\\]/g, "") };
});

const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `_gtkwin() {
  local line=\${COMP_LINE:0:COMP_POINT} candidate typed
  COMPREPLY=()
  if ((COMP_CWORD == 1)) && [[ $2 != -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "${firstWords.map(({ word }) => word).join(" ")}" -- "$2")
    return
  fi
  # Bash replaces only what follows the last colon or equals sign.
  typed=\${line%"$2"}
  typed=\${typed##*[[:space:]]}
  while IFS=$'\\t' read -r candidate _; do
    if [[ $candidate == ${FILES} ]]; then
      compopt -o default
    elif [[ $typed == *[\\"\\'] ]]; then
      COMPREPLY+=("\${candidate#"\${typed%?}"}")
    else
      printf -v candidate %q "\${candidate#"$typed"}"
      [[ $candidate == "''" ]] && candidate=
      COMPREPLY+=("$candidate")
    fi
  done < <("$1" completions bash --line="$line" 2>/dev/null)
}
complete -F _gtkwin gtkwin`,

  zsh: `#compdef gtkwin
_gtkwin() {
  local -a found
  local line
  if ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then
    found=(
${firstWords.map(({ word, about }) => `      "${word}:${about}"`).join("\n")}
    )
  else
    for line in \${(f)"$(\${(Q)words[1]} completions zsh --line="\${words[1,CURRENT]}" 2>/dev/null)"}; do
      if [[ $line == ${FILES} ]]; then
        compset -P '--*='
        _files
        return
      fi
      found+=("\${\${\${line%%$'\\t'*}//\\\\/\\\\\\\\}//:/\\\\:}:\${line#*$'\\t'}")
    done
  fi
  _describe gtkwin found
}
if [[ $funcstack[1] == _gtkwin ]]; then _gtkwin "$@"; else compdef _gtkwin gtkwin; fi`,

  fish: `function __gtkwin_complete
    set -l found (gtkwin completions fish --line=(commandline -cp | string collect) 2>/dev/null)
    if test "$found" = ${FILES}
        __fish_complete_path (commandline -ct)
    else
        string join \\n -- $found
    end
end
function __gtkwin_first
    test (count (commandline -opc)) -eq 1; and not string match -q -- '-*' (commandline -ct)
end
complete -c gtkwin -e
complete -c gtkwin -f -n 'not __gtkwin_first' -a '(__gtkwin_complete)'
${firstWords.map(({ word, about }) => `complete -c gtkwin -f -n __gtkwin_first -a ${word} -d "${about}"`).join("\n")}`,
};

/** Prints a shell's completion script, or with `--line` answers that script. */
export async function completions(session: Session, { params }: Invocation): Promise<number> {
  if (typeof params.line !== "string") print(SCRIPTS[params.shell as string]);
  else {
    const found = await candidates(session, params.line);
    if (found === "files") print(FILES);
    else for (const [word, about] of found) print(`${word}\t${about}`);
  }
  return 0;
}
