import type { Interpreter, Invocation, Outcome, StepContext } from "../table/command.ts";
import { candidates } from "./candidates.ts";
import { print } from "./output.ts";

/** The line by which the command tells a script to complete a file name itself. */
const FILES = ":files";

/** A word that can follow `gtkwin`, and its description. */
interface FirstWord {
  word: string;
  about: string;
}

// Each script holds the first words, so that they complete at once. For later words, a script passes on the line as
// typed, and gets one candidate a line, with a tab before its description.
const scriptsFor = (firstWords: FirstWord[]): Record<string, string> => ({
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
});

/** Prints a shell's completion script, or with `--line` answers that script. */
export async function completions({ params }: Invocation, context: StepContext): Promise<Outcome> {
  if (typeof params.line === "string") {
    const found = await candidates(context, params.line);
    const lines = found === "files" ? [FILES] : found.map(([word, about]) => `${word}\t${about}`);
    for (const line of lines) print(line);
  } else {
    const scripts = scriptsFor(firstWordsOf(context.interpreter));
    print(scripts[params.shell as string]);
  }
  return { result: null, printed: true };
}

// A family of commands, such as `plugin`, is described by its second words.
function firstWordsOf({ commands }: Interpreter): FirstWord[] {
  const families = Map.groupBy(commands, ([name]) => name.split(" ")[0]);
  return [...families].map(([word, family]) => {
    const [[, first]] = family;
    const about = family.length > 1 ? family.map(([name]) => name.split(" ")[1]).join(", ") : first.summary;
    return { word, about: about.replace(/["$`\\]/g, "") };
  });
}
