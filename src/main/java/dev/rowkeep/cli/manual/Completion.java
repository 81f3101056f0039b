package dev.rowkeep.cli.manual;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.output.EnumWords;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The completion script for bash and zsh. picocli's own cannot complete {@code --option=value}. */
final class Completion {
    private static final String TEMPLATE = """
            # Completion for rowkeep, in bash and zsh. It is generated from the commands' own options.

            # Sets $words to what may follow a command ("rowkeep adb"), its dash ("rowkeep query -") or an option that takes a
            # value ("rowkeep query --format"). Fails for anything else.
            _rowkeep_words() {
              case $1 in
                # CASES
                *) return 1 ;;
              esac
            }

            _complete_rowkeep() {
              local command=rowkeep words='' prefix='' i
              local current=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
              for ((i = 1; i < COMP_CWORD; i++)); do
                if [[ ${COMP_WORDS[i]} == -* ]] || ! _rowkeep_words "$command ${COMP_WORDS[i]}"; then break; fi
                command="$command ${COMP_WORDS[i]}"
              done

              # bash splits --option=value into three words. zsh does not, nor does a bash whose COMP_WORDBREAKS lacks "=".
              if [[ $current == = ]]; then
                current=''
              elif [[ $option == = ]]; then
                option=${COMP_WORDS[COMP_CWORD - 2]}
              elif [[ $current == --*=* ]]; then
                option=${current%%=*} prefix=${current%%=*}= current=${current#*=}
              fi

              if [[ $option != --* ]] || ! _rowkeep_words "$command $option"; then
                if [[ $current == -* ]]; then _rowkeep_words "$command -"; else _rowkeep_words "$command"; fi
              fi
              # With no match, the shell offers file names.
              COMPREPLY=($(compgen -W "$words" -P "$prefix" -- "$current"))
              if [[ -n $prefix && -z $words ]]; then COMPREPLY=($(compgen -f -P "$prefix" -- "$current")); fi
            }

            if [[ -n ${ZSH_VERSION:-} ]]; then
              autoload -U +X compinit bashcompinit
              (($+functions[compdef])) || compinit
              bashcompinit
            fi
            complete -F _complete_rowkeep -o default rowkeep
            """;

    private Completion() {}

    static String script() {
        StringBuilder cases = new StringBuilder();
        addCases(cases, "rowkeep", Commands.parser().getCommandSpec());
        return TEMPLATE.replace("    # CASES\n", cases);
    }

    private static void addCases(StringBuilder cases, String path, CommandSpec command) {
        addCase(cases, path, command.subcommands().keySet());
        addCase(
                cases,
                path + " -",
                command.options().stream().map(OptionSpec::longestName).toList());
        for (OptionSpec option : command.options()) {
            if (option.arity().max() > 0) {
                addCase(cases, path + " " + option.longestName(), choices(option));
            }
        }
        command.subcommands()
                .forEach((name, subcommand) -> addCases(cases, path + " " + name, subcommand.getCommandSpec()));
    }

    /** An enum's words, or else those that the label lists, as in {@code auto|off|LOCALE}. */
    private static List<String> choices(OptionSpec option) {
        return option.type().isEnum()
                ? EnumWords.all(option.type())
                : Stream.of(option.paramLabel().split("\\|"))
                        .filter(word -> word.matches("[a-z][a-z-]*"))
                        .toList();
    }

    private static void addCase(StringBuilder cases, String key, Collection<String> words) {
        cases.append("    '" + key + "') words='" + String.join(" ", words) + "' ;;\n");
    }
}
