package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One run of the pragma command: all assignments first, then each result in the order asked. */
public final class PragmaRun {
    /** Whether VACUUM may rewrite the file, as a new page size needs. */
    public enum VacuumMode {
        NEVER,
        KEEPING_ROWIDS,
        RENUMBERING
    }

    private static final List<String> OVERVIEW = List.of("""
            user_version application_id journal_mode page_size auto_vacuum encoding schema_version page_count
            freelist_count foreign_keys synchronous cache_size temp_store mmap_size locking_mode recursive_triggers
            secure_delete""".split("\\s+"));
    private static final Set<String> SINGLE_REPORTS = Set.of("page_count", "freelist_count", "data_version");

    private final List<PragmaRequest> requests;
    private final VacuumMode vacuum;
    private final boolean dryRun;

    /** With no arguments it reads the settings that matter most. */
    public PragmaRun(List<String> arguments, VacuumMode vacuum, boolean dryRun) {
        this.requests = (arguments.isEmpty() ? OVERVIEW : arguments)
                .stream().map(PragmaRequest::parse).toList();
        this.vacuum = vacuum;
        this.dryRun = dryRun;
    }

    public boolean writes() {
        return vacuum != VacuumMode.NEVER || requests.stream().anyMatch(PragmaRequest::writes);
    }

    /** Listings are read from the database later, so keep it open while using the results. */
    public List<PragmaResult> run(Database database, Notices notices) {
        requests.forEach(request -> request.checkArgument(database));
        if (writes()) {
            assign(database, notices);
        }
        Map<String, PragmaResult> results = new LinkedHashMap<>();
        for (PragmaRequest request : requests) {
            results.put(label(request), result(database, request, notices));
        }
        return List.copyOf(results.values());
    }

    private void assign(Database database, Notices notices) {
        StoredSettings settings = new StoredSettings(database, vacuum, notices);
        requests.stream()
                .filter(PragmaRequest::isAssignment)
                .forEach(request ->
                        settings.plan(request.pragma(), request.value().orElseThrow()));
        settings.validate();
        if (!dryRun) {
            settings.apply();
        }
    }

    private PragmaResult result(Database database, PragmaRequest request, Notices notices) {
        Pragma pragma = request.pragma();
        String label = label(request);
        if (pragma.scope() == Pragma.Scope.ACTION) {
            return new PragmaResult.Single(label, pragma, Value.of(dryRun ? "not run" : act(database, request)));
        }
        if (request.isCheck()) {
            return new PragmaResult.Check(label, FileChecks.integrity(database, request, notices));
        }
        if (pragma.is("foreign_key_check") && request.value().isEmpty()) {
            return new PragmaResult.Listing(label, sink -> FileChecks.foreignKeys(database, sink, notices));
        }
        if (pragma.scope() == Pragma.Scope.REPORT && !SINGLE_REPORTS.contains(pragma.name())) {
            return new PragmaResult.Listing(label, sink -> list(database, request, sink));
        }
        Optional<Value> planned = request.value().filter(value -> dryRun);
        return new PragmaResult.Single(label, pragma, planned.orElseGet(() -> pragma.read(database)));
    }

    private static String act(Database database, PragmaRequest request) {
        List<Long> results = database.list(request.sql(), row -> row.integer(0));
        if (request.pragma().is("wal_checkpoint") && !results.equals(List.of(0L))) {
            throw new Failure(
                    Failure.Kind.LOCKED,
                    database.name() + ": another program kept the checkpoint from finishing",
                    "Try again, or wait longer with --timeout.");
        }
        return "done";
    }

    private static void list(Database database, PragmaRequest request, RowSink sink) {
        try (Cursor rows = database.query(request.sql())) {
            sink.takeAll(rows);
        }
        sink.end();
    }

    private String label(PragmaRequest request) {
        String name = request.pragma().name();
        boolean repeated = request.pragma().scope() == Pragma.Scope.REPORT
                && requests.stream().anyMatch(other -> other.pragma().is(name) && !other.equals(request));
        return request.findArgument()
                .filter(argument -> repeated)
                .map(argument -> name + "(" + argument + ")")
                .orElse(name);
    }
}
