package roadcast.cli.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The script that completes commands, flags and settings in bash and zsh. */
public final class Completion {
  private Completion() {}

  /**
   * Writes the script. Anything else is left to the shell, which completes files.
   *
   * @param words for each command, what may follow it
   * @param choices for a flag, or a key and its {@code =}, the values that it takes
   */
  public static String script(Map<String, List<String>> words, Map<String, List<String>> choices) {
    return """
        _roadcast_offers() {
          local line=$1 before
          word=${line##* }
          before=${line%% *}
          before=${before##* }
          if [[ $word == *=* ]]; then
            before=${word%%%%=*}=
            word=${word#*=}
          fi
          case $before in
        %s
            *=) ;;
            *)
              if [[ $line != *' '*' '* ]]; then
                offers='%s'
              elif [[ -n $word ]]; then
                line=${line#* }
                case ${line%%%% *} in
        %s
                esac
              fi
              ;;
          esac
        }
        if [[ -n ${ZSH_VERSION:-} ]]; then
          _roadcast() {
            local word offers='' offered=''
            _roadcast_offers "${words[1,CURRENT-1]} $PREFIX"
            compset -P 1 '*='
            compadd -S '' -- ${(M)${=offers}:#*=} && offered=yes
            compadd -- ${${=offers}:#*=} && offered=yes
            [[ -n $offered ]] || _files
          }
          typeset -f compdef >/dev/null || { autoload -U compinit && compinit -i; }
          compdef _roadcast roadcast ./roadcast
        else
          _roadcast() {
            local word offers=''
            _roadcast_offers "${COMP_LINE:0:COMP_POINT}"
            COMPREPLY=($(compgen -W "$offers" -- "$word"))
            [[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null || true
          }
          complete -o default -F _roadcast roadcast ./roadcast
        fi
        """
        .formatted(cases(choices, 4), String.join(" ", words.keySet()), cases(words, 10));
  }

  private static String cases(Map<String, List<String>> words, int indent) {
    return words.entrySet().stream()
        .map(
            entry ->
                " ".repeat(indent)
                    + entry.getKey()
                    + ") offers='"
                    + String.join(" ", entry.getValue())
                    + "' ;;")
        .collect(Collectors.joining("\n"));
  }
}
