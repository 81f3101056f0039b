package dev.rowkeep.inspect.audit;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.inspect.audit.Finding.Severity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.TextFunctions;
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
 * @param tables the tables to check; empty for all user tables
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
     * @param findings the most severe first
     */
    public record Report(
            List<TableKeys> tables,
            List<Finding> findings,
            List<Unchecked> unchecked,
            boolean proposedKeyHolds,

            FixCommands commands) {
        public long count(Severity severity) {
            return findings.stream()
                    .filter(finding -> finding.severity() == severity)
                    .count();
        }

        public boolean hasAtLeast(Severity severity) {
            return findings.stream().anyMatch(finding -> finding.severity().compareTo(severity) <= 0);
        }
    }

    private static final List<Function<AuditedTable, List<Finding>>> CHECKS = List.of(
            IndexCheck::check,
            KeyValueCheck::checkPrimaryKey,
            ForeignKeyCheck::check,
            ChildIndexCheck::check,
            OrphanRowCheck::check,
            MissingKeyCheck::check,
            NearDuplicateCheck::check,
            DeclarationCheck::check,
            RedundantIndexCheck::check);

    public Report run(Database database, FixCommands commands) {
        TextFunctions.register(database);
        PageCache.enlargeModestly(database);
        return Transaction.snapshot(database, () -> gather(database, commands));
    }

    private Report gather(Database database, FixCommands commands) {
        Schema schema = Schema.read(database);
        List<TableKeys> keys = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        Set<Unchecked> unchecked = new LinkedHashSet<>();
        for (String name : chosen(schema)) {
            Runnable audit = () -> keys.add(
                    audit(new AuditedTable(database, schema, schema.table(name), commands, unchecked), findings));
            if (proposedKey.isEmpty()) {
                attempt(name, unchecked, audit);
            } else {
                audit.run(); // An error must end the run, or the proposed key would seem to have passed.
            }
        }
        findings.removeIf(
                finding -> finding.severity() != Severity.ERROR && belongsToExtension(schema, finding.table()));
        findings.sort(Comparator.comparing(Finding::code));

        boolean holds =
                !proposedKey.isEmpty() && findings.stream().noneMatch(finding -> refutesProposedKey(finding, schema));
        if (AndroidMetadata.findRoomHash(database).isPresent()) {
            findings.replaceAll(KeyAudit::withRoomAdvice);
        }
        return new Report(keys, findings, List.copyOf(unchecked), holds, commands);
    }

    private static Finding withRoomAdvice(Finding finding) {
        Fix fix = finding.fix();
        if (fix.commands().stream().noneMatch(FixCommands::changesSchema)) {
            return finding;
        }
        String advice = fix.advice() + " Room expects the present schema, so make this change in the app.";
        return finding.withFix(new Fix(advice, fix.commands()));
    }

    private boolean refutesProposedKey(Finding finding, Schema schema) {
        return finding.code() == Finding.Code.DUPLICATE_KEY
                || (finding.code() == Finding.Code.NULL_KEY
                        && Column.names(schema.table(finding.table()).columns(proposedKey))
                                .containsAll(finding.columns()));
    }

    private List<String> chosen(Schema schema) {
        if (tables.isEmpty()) {
            List<String> all = schema.entries(Schema.Role.USER, Schema.Role.EXTENSION).stream()
                    .map(Schema.Entry::name)
                    .toList();
            if (!proposedKey.isEmpty() && all.size() != 1) {
                throw Failure.usage(
                        "--key needs a table",
                        "Name it after the database: rowkeep keys-check DB TABLE --key COLUMNS.");
            }
            return all;
        }
        return tables.stream().map(name -> schema.entry(name).name()).distinct().toList();
    }

    private TableKeys audit(AuditedTable audited, List<Finding> findings) {
        Table table = audited.table();
        List<Column> proposed = table.columns(proposedKey).stream().distinct().toList();
        if (table.type() == Table.Type.TABLE) {
            CHECKS.forEach(
                    check -> attempt(table.name(), audited.unchecked(), () -> findings.addAll(check.apply(audited))));
        }
        if (!proposed.isEmpty()) {
            KeyValueCheck.checkProposedKey(audited, proposed).stream()
                    .filter(finding -> findings.stream().noneMatch(finding::equals))
                    .forEach(findings::add);
        }
        return new TableKeys(table, suggest ? Optional.of(suggestions(audited)) : Optional.empty());
    }

    private static List<List<String>> suggestions(AuditedTable audited) {
        if (belongsToExtension(audited.schema(), audited.table().name())) {
            return List.of();
        }
        return new KeySuggester(audited.database(), audited.table())
                .suggest().stream().map(Column::names).toList();
    }

    /** Runs a check. If it needs something that SQLite lacks here, the table is added to the unchecked ones. */
    static void attempt(String table, Set<Unchecked> unchecked, Runnable check) {
        try {
            check.run();
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            unchecked.add(new Unchecked(table, failure.detail()));
        }
    }

    private static boolean belongsToExtension(Schema schema, String table) {
        return schema.findEntry(table)
                .filter(entry -> schema.roleOf(entry) == Schema.Role.EXTENSION)
                .isPresent();
    }
}
