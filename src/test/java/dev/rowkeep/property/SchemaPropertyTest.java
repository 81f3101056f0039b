package dev.rowkeep.property;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Upserts into generated schemas, against one oracle: the file before, plus the report, gives the file after.
 *
 * <p>For a long search: {@code mvn test -Dtest=SchemaPropertyTest -Dseeds=20000 -DfirstSeed=1}.
 */
class SchemaPropertyTest extends CommandLineTest {
    private static final int SEEDS = Integer.getInteger("seeds", 200);
    private static final int FIRST_SEED = Integer.getInteger("firstSeed", 1);
    private static final int MOST_FINDINGS = 5;
    private static final int MOST_SHRINKING_RUNS = 400;

    /** The refusals that generated options can deserve. */
    private static final Pattern FAIR_REFUSAL =
            Pattern.compile("--cascade|no key|--undo cannot go with --commit-every");

    /** A counter of the fast paths, as --debug prints it, if it is not zero. */
    private static final Pattern COUNTER = Pattern.compile("([a-z-]+)=[1-9]");

    private final Set<String> seen = new TreeSet<>();
    private final Set<String> fastPaths = new TreeSet<>();

    @Test
    void theFileBeforePlusTheReportGivesTheFileAfter() {
        List<Integer> failed = new ArrayList<>();
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS && failed.size() < MOST_FINDINGS; seed++) {
            Case run = CaseGenerator.generate(seed);
            if (findFault(run).isPresent()) {
                Case small = shrink(run);
                System.out.printf(
                        "seed %d: %s%n%s%n", seed, findFault(small).orElse("it passed when run again"), small);
                failed.add(seed);
            }
        }
        assertThat(failed)
                .as("the seeds that failed, whose shrunk cases are on stdout")
                .isEmpty();
        assertThat(seen).contains("inserted", "updated", "unchanged", "skipped", "deleted", "conflict");
        assertThat(fastPaths).contains("hits", "misses", "bulk-inserts", "sorted-updates");
    }

    private Case shrink(Case failing) {
        Case smallest = failing;
        Iterator<Case> candidates = smallest.smaller().iterator();
        for (int runs = 0; runs < MOST_SHRINKING_RUNS && candidates.hasNext(); runs++) {
            Case candidate = candidates.next();
            if (findFault(candidate).isPresent()) {
                smallest = candidate;
                candidates = smallest.smaller().iterator();
            }
        }
        return smallest;
    }

    private Optional<String> findFault(Case run) {
        try (PlainDatabase expected = new PlainDatabase(":memory:")) {
            Files.deleteIfExists(workspace.path("t.db"));
            Files.deleteIfExists(workspace.path("undo"));
            expected.execute(run.scriptWithoutConflictClauses());
            try (PlainDatabase file = openFile()) {
                file.execute(run.script());
            }
            Result result = workspace
                    .file("input", run.inputText())
                    .run(run.commandLine() + " --debug --pragma synchronous=off");
            COUNTER.matcher(result.err()).results().forEach(counter -> fastPaths.add(counter.group(1)));
            try (PlainDatabase actual = openFile()) {
                List<String> before = expected.dump();
                check(run, result, expected, actual);
                checkUndo(run, before, actual);
                return Optional.empty();
            } catch (AssertionError fault) {
                return Optional.of(fault.getMessage() + "\nexit " + result.status() + " " + result.err());
            }
        } catch (IOException | SQLException error) {
            throw new IllegalStateException(run.toString(), error);
        }
    }

    private PlainDatabase openFile() throws SQLException {
        return new PlainDatabase(workspace.path("t.db").toUri().toString());
    }

    private void check(Case run, Result result, PlainDatabase expected, PlainDatabase actual) throws SQLException {
        if (result.out().isEmpty()) {
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).containsPattern(FAIR_REFUSAL);
        } else {
            JsonNode report = result.json();
            List<JsonNode> entries = report.get("rows").valueStream().toList();
            entries.forEach(entry -> seen.add(entry.get("outcome").asText()));
            checkCounts(run, result.status(), report, entries);
            if (report.get("committed").asBoolean()) {
                List<String> before = identities(expected, "1");
                List<String> deleted = identities(expected, entries, Set.of("deleted"));
                new ReportReplay(run, expected).replay(entries, run.script().contains("parent INTEGER REFERENCES"));
                checkSurvivors(run, result, entries, actual, before, deleted);
            }
        }
        List<String> wanted = expected.dump();
        List<String> found = actual.dump();
        if (!found.equals(wanted)) {
            throw new AssertionError("the file lacks " + without(wanted, found) + " and has " + without(found, wanted)
                    + "\n" + result.out());
        }
        assertThat(actual.list("PRAGMA integrity_check")).containsExactly("ok");
        assertThat(actual.list("PRAGMA foreign_key_check")).hasSameSizeAs(expected.list("PRAGMA foreign_key_check"));
    }

    /** An undo file does not cover the effects of triggers, nor the AUTOINCREMENT counter. */
    private void checkUndo(Case run, List<String> before, PlainDatabase actual) throws SQLException {
        if (!run.has("--undo undo") || run.script().contains("CREATE TRIGGER")) {
            return;
        }
        if (Files.exists(workspace.path("undo"))) {
            workspace.run("apply t.db undo --pragma synchronous=off").exits(0);
        }
        List<String> after = actual.dump();
        assertThat(Stream.concat(without(before, after).stream(), without(after, before).stream()))
                .as("what the undo left different")
                .allMatch(row -> row.startsWith("sqlite_sequence:"));
    }

    private static void checkCounts(Case run, int status, JsonNode report, List<JsonNode> entries) {
        int conflicts = report.get("conflicts").asInt();
        boolean committed = report.get("committed").asBoolean();
        if (run.has("--dry-run")) {
            assertThat(committed).isFalse();
        } else {
            assertThat(status).as("the exit status").isEqualTo(conflicts == 0 ? 0 : committed ? 3 : 1);
        }
        List<Integer> lines = entries.stream()
                .filter(entry -> !entry.get("line").isNull())
                .map(entry -> entry.get("line").asInt())
                .toList();
        assertThat(lines).as("the lines").isSorted().doesNotHaveDuplicates();
        if (conflicts == 0) {
            assertThat(lines).as("the lines").hasSameSizeAs(run.input());
        }
        if (committed) {
            for (String outcome : List.of("inserted", "updated", "unchanged", "deleted")) {
                assertThat(entries)
                        .as(outcome)
                        .filteredOn(entry -> entry.get("outcome").asText().equals(outcome))
                        .hasSize(report.get(outcome).asInt());
            }
        }
    }

    /** Replaying repeats a cascade that took too much, so the rows that went and stayed are checked on their own. */
    private static void checkSurvivors(
            Case run,
            Result result,
            List<JsonNode> entries,
            PlainDatabase actual,
            List<String> before,
            List<String> deleted)
            throws SQLException {
        boolean writesDelete = run.triggers().stream().anyMatch(sql -> sql.contains("= 3 BEGIN DELETE"));
        List<String> after = identities(actual, "1");
        List<String> lost = without(without(before, after), deleted);
        if (!lost.isEmpty()) {
            assertThat(run.triggers())
                    .as("triggers, since %s went unreported", lost)
                    .anyMatch(sql -> sql.contains("DELETE FROM t"));
            assertThat(result.err())
                    .as("stderr, since %s went unreported", lost)
                    .contains("trigger");
        }
        if (writesDelete) {
            return; // A rowid may have been used twice.
        }
        assertThat(after).as("the rows left").noneMatch(deleted::contains);
        for (JsonNode entry : entries) {
            if (Set.of("inserted", "updated", "unchanged")
                            .contains(entry.get("outcome").asText())
                    && !entry.get("rowid").isNull()) {
                assertThat(actual.count(ReportReplay.where(entry)))
                        .as("rows left of %s", entry)
                        .isOne();
            }
        }
        if (run.has("--delete-missing") && result.status() == 0) {
            List<String> named = identities(actual, entries, Set.of("inserted", "updated", "unchanged", "skipped"));
            String scope = run.options().stream()
                    .filter(option -> option.startsWith("--delete-where"))
                    .map(option -> option.split("'")[1])
                    .findFirst()
                    .orElse("1");
            assertThat(without(identities(actual, scope), named))
                    .as("rows that the input did not name")
                    .isEmpty();
        }
    }

    private static List<String> identities(PlainDatabase database, List<JsonNode> entries, Set<String> outcomes)
            throws SQLException {
        List<String> identities = new ArrayList<>();
        for (JsonNode entry : entries) {
            if (outcomes.contains(entry.get("outcome").asText())
                    && !ReportReplay.where(entry).isEmpty()) {
                identities.addAll(identities(database, ReportReplay.where(entry)));
            }
        }
        return identities;
    }

    private static List<String> identities(PlainDatabase database, String condition) throws SQLException {
        return database.list("SELECT " + (database.hasRowid() ? "rowid" : "typeof(code) || hex(code)")
                + " FROM t WHERE " + condition);
    }

    private static List<String> without(List<String> all, List<String> some) {
        List<String> rest = new ArrayList<>(all);
        some.forEach(rest::remove);
        return rest;
    }
}
