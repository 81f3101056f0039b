package dev.rowkeep.cli.option;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The options that {@code -h} shows for a command, or the subcommands for a group. A command that has few needs no such
 * list: {@code -h} then shows its first options, each with its first sentence.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface MainOptions {
    /** Each is a name, and may go on with a meaning that fits one line: "--key The columns that identify a row." */
    String[] value();
}
