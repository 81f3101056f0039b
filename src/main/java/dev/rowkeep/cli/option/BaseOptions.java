package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.write.model.ThreeWayRule;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a three-way merge. */
public final class BaseOptions {
    @Option(
            names = "--base",
            order = 140,
            paramLabel = "FILE",
            description = "The earlier version that both sides began with. Only what has changed since is written,"
                    + " and what was changed here stays.")
    private @Nullable String base;

    @Option(
            names = "--prefer",
            order = 141,
            paramLabel = "SIDE",
            description = "With --base, who wins where both sides changed something: stored or source. Default: it is"
                    + " a conflict.")
    private ThreeWayRule.@Nullable Prefer prefer;

    /** The file of {@code --base}. */
    public Optional<String> findFile() {
        if (base == null && prefer != null) {
            throw Failure.usage("--prefer needs --base", "Name the version that both sides began with: --base FILE.");
        }
        return Optional.ofNullable(base);
    }

    public ThreeWayRule rule() {
        return new ThreeWayRule(prefer);
    }

    /** Fails if {@code --base} is given along with an option that contradicts it. */
    public void refuse(boolean isGiven, String option, String advice) {
        if (base != null && isGiven) {
            throw Failure.usage("--base cannot go with " + option, advice);
        }
    }
}
