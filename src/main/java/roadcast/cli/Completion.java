package roadcast.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The script that completes commands, flags and settings in bash and zsh. */
final class Completion {
  private Completion() {}

  /**
   * Writes the script. Anything else is left to the shell, which completes files.
   *
   * @param words for each command, what may follow it
   * @param choices for a flag, or a key and its {@code =}, the values that it takes
   */
  static String script(Map<String, List<String>> words, Map<String, List<String>> choices) {
    return """
        if [ -n "${ZSH_VERSION:-}" ]; then autoload -U +X bashcompinit && bashcompinit; fi
        _roadcast() {
          local line=${COMP_LINE:0:COMP_POINT} word before words='' lead=''
          word=${line##* }
          before=${line%% *}
          before=${before##* }
          if [[ $word == *=* ]]; then
            before=${word%%%%=*}=
            word=${word#*=}
            # Bash starts a new word after an equals sign, and zsh does not.
            [[ -z ${ZSH_VERSION:-} ]] || lead=$before
          fi
          case $before in
        %s
            *=) ;;
            *)
              if [[ $line != *' '*' '* ]]; then
                words='%s'
              elif [[ -n $word ]]; then
                line=${line#* }
                case ${line%%%% *} in
        %s
                esac
              fi
              ;;
          esac
          COMPREPLY=($(compgen -P "$lead" -W "$words" -- "$word"))
          if [[ ${COMPREPLY[*]} == *= && -z ${ZSH_VERSION:-} ]]; then
            compopt -o nospace 2>/dev/null || true
          fi
        }
        complete -o default -F _roadcast roadcast ./roadcast
        """
        .formatted(cases(choices, 4), String.join(" ", words.keySet()), cases(words, 10));
  }

  private static String cases(Map<String, List<String>> words, int indent) {
    return words.entrySet().stream()
        .map(
            entry ->
                " ".repeat(indent)
                    + entry.getKey()
                    + ") words='"
                    + String.join(" ", entry.getValue())
                    + "' ;;")
        .collect(Collectors.joining("\n"));
  }
}
