package dev.rowkeep.inspect.audit;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.inspect.UserTables;
import dev.rowkeep.inspect.finding.CommandLines;
import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.finding.Severity;
import dev.rowkeep.inspect.keys.KeySuggester;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.CaseFold;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Runs every check on the chosen tables.
 *
 * @param tables none for all of the user's
 * @param proposedKey columns to test as a key, if any
 */
public record KeyAudit(List<String> tables, List<String> proposedKey, boolean suggest) {
    /**
     * One table's keys.
     *
     * @param suggestions present if they were asked for
     */
    public record TableKeys(Table table, Optional<List<List<String>>> suggestions) {}

    /** A table of which some or all checks need something that SQLite lacks here. */
    public record Unchecked(String table, String reason) {}

    /**
     * What the audit found.
     *
     * @param findings the gravest first
     * @param ownedByApp whether Room expects exactly this schema
     */
    public record Report(
            List<TableKeys> tables,
            List<Finding> findings,
            List<Unchecked> unchecked,
            boolean proposedKeyHolds,
            boolean ownedByApp,
            CommandLines commands) {
        public long count(Severity severity) {
            return findings.stream()
                    .filter(finding -> finding.severity() == severity)
                    .count();
        }

        public boolean reaches(Severity bar) {
            return findings.stream().anyMatch(finding -> finding.severity().compareTo(bar) <= 0);
        }
    }

    private static final List<Function<Subject, List<Finding>>> CHECKS = List.of(
            IndexIntegrity::check,
            KeyValues::checkPrimaryKey,
            ForeignKeys::check,
            MissingKey::check,
            NearDuplicates::check,
            Declarations::check,
            RedundantIndexes::check);

    /** The fixes are spelled with the given commands. */
    public Report run(Database database, CommandLines commands) {
        CaseFold.register(database);
        PageCache.enlargeModestly(database);
        return Transaction.snapshot(database, () -> gather(database, commands));
    }

    private Report gather(Database database, CommandLines commands) {
        Schema schema = Schema.read(database);
        List<TableKeys> audited = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        Set<Unchecked> unchecked = new LinkedHashSet<>();
        for (String name : chosen(schema)) {
            Runnable audit = () -> audited.add(
                    audit(new Subject(database, schema, schema.table(name), commands), findings, unchecked));
            if (proposedKey.isEmpty()) {
                attempt(name, unchecked, audit);
            } else {
                audit.run(); // Passing over a proposed key would read as a yes.
            }
        }
        findings.sort(Comparator.comparing(Finding::code));
        boolean room = AndroidMetadata.findRoomHash(database).isPresent();
        boolean holds = !proposedKey.isEmpty() && findings.stream().noneMatch(this::refutesProposedKey);
        return new Report(audited, findings, List.copyOf(unchecked), holds, room, commands);
    }

    private boolean refutesProposedKey(Finding finding) {
        return finding.code() == Finding.Code.DUPLICATE_KEY
                || (finding.code() == Finding.Code.NULL_KEY
                        && finding.columns().stream()
                                .allMatch(column -> proposedKey.stream().anyMatch(column::equalsIgnoreCase)));
    }

    private List<String> chosen(Schema schema) {
        if (tables.isEmpty()) {
            List<String> all =
                    UserTables.of(schema).stream().map(Schema.Entry::name).toList();
            if (!proposedKey.isEmpty() && all.size() != 1) {
                throw Failure.usage(
                        "--key needs a table",
                        "Name it after the database: rowkeep keys-check DB TABLE --key COLUMNS.");
            }
            return all;
        }
        return tables.stream().map(name -> schema.entry(name).name()).distinct().toList();
    }

    private TableKeys audit(Subject subject, List<Finding> findings, Set<Unchecked> unchecked) {
        Table table = subject.table();
        List<Column> proposed =
                proposedKey.stream().map(table::column).distinct().toList();
        if (table.type() == Table.Type.TABLE) {
            CHECKS.forEach(check -> attempt(table.name(), unchecked, () -> findings.addAll(check.apply(subject))));
        }
        if (!proposed.isEmpty()) {
            KeyValues.checkProposedKey(subject, proposed).stream()
                    .filter(finding -> findings.stream().noneMatch(finding::equals))
                    .forEach(findings::add);
        }
        Optional<List<List<String>>> suggestions = suggest
                ? Optional.of(new KeySuggester(subject.database(), table)
                        .suggest().stream().map(Subject::names).toList())
                : Optional.empty();
        return new TableKeys(table, suggestions);
    }

    private static void attempt(String table, Set<Unchecked> unchecked, Runnable check) {
        try {
            check.run();
        } catch (SqliteFailure failure) {
            if (!failure.isLimitedToStatement()) {
                throw failure;
            }
            unchecked.add(new Unchecked(table, failure.detail()));
        }
    }
}
