package dev.rowkeep.upsert;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.upsert.fast.CachedUpsert;
import dev.rowkeep.upsert.fast.FastRowPipeline;
import dev.rowkeep.upsert.missing.MissingRowDeleter;
import dev.rowkeep.upsert.parents.CellResolver;
import dev.rowkeep.upsert.parents.Cycles;
import dev.rowkeep.upsert.parents.ParentOrder;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.PlainRowPipeline;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowPipeline;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.row.RowUpserter;
import dev.rowkeep.upsert.row.SeenRows;
import dev.rowkeep.upsert.run.Committer;
import dev.rowkeep.upsert.run.ConflictHandler;
import dev.rowkeep.upsert.run.InputKeyCheck;
import dev.rowkeep.upsert.run.LookAlikeWarning;
import dev.rowkeep.upsert.run.PreparedTable;
import dev.rowkeep.upsert.run.RunCounts;
import dev.rowkeep.upsert.run.UpsertRun;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.LookupPolicy;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.TransactionEnded;
import dev.rowkeep.write.table.FullTextCheck;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Optional;

/** The one way into the engine. It wires the parts together; {@link RowUpsert} holds the algorithm. */
public final class Upsert {
    /**
     * What the user asked for.
     *
     * @param table the name as it was typed
     * @param create whether a missing table is created
     * @param fastPaths false to do every row by the plain algorithm, on one thread
     */
    public record Options(
            String table, boolean create, RowPolicy rows, LookupPolicy lookups, RunPolicy run, boolean fastPaths) {}

    private final WrittenTable target;
    private final RowWriter writer;
    private final RowPolicy policy;
    private final Notices notices;
    private final RowMatcher matcher;
    private final SeenRows seen;
    private final RowUpsert upsert;

    private Upsert(RowWriter writer, RowPolicy policy, Notices notices) {
        this.target = writer.target();
        this.writer = writer;
        this.policy = policy;
        this.notices = notices;
        FullTextCheck.requireText(target.table(), policy);
        matcher = new RowMatcher(target, policy);
        seen = new SeenRows(target, policy);
        upsert = new RowUpsert(policy, matcher, writer, seen, notices);
    }

    /** Upserts a whole input and commits. The caller rolls back what is left, by closing the transaction. */
    public static Summary run(
            Database database,
            Transaction transaction,
            Input input,
            Options options,
            Listener listener,
            Notices notices) {
        PreparedTable table = PreparedTable.of(
                database, options.table(), options.create(), input, options.rows(), options.lookups(), notices);
        WrittenTable target = new WrittenTable(
                database, table.schema(), table.table(), table.policy().keyColumns(table.table()));
        Upsert engine = new Upsert(RowWriter.of(target, RowWriter.ForeignKeys.CHECK_EACH_ROW), table.policy(), notices);
        return engine.run(table, transaction, input, options, listener);
    }

    /**
     * Prepares to upsert single rows through a writer, for commands that write several tables in one transaction.
     * Nothing here commits. Each method returns a conflict as an outcome, and may throw {@link TransactionEnded}.
     */
    public static Upsert rowsInto(RowWriter writer, RowPolicy policy, Notices notices) {
        return new Upsert(writer, policy, notices);
    }

    public boolean hasKey() {
        return !matcher.matchKeys().isEmpty();
    }

    /** Finds the row by its key, then updates or inserts it. */
    public Outcome upsert(Row row) {
        return upsert.upsert(row);
    }

    /** Inserts the row without looking for it. It needs no key. */
    public Outcome insert(Row row) {
        return upsert.upsert(row, same -> KeyMatch.NONE);
    }

    /** Upserts the row as if its key had found the stored row at this address. */
    public Outcome update(Row row, RowAddress address) {
        return upsert.upsert(row, same -> matcher.matchAt(row, address));
    }

    /** The stored row that the row's key finds. Nothing is written or remembered. */
    public Optional<RowAddress> find(Row row) throws RowConflict {
        return Optional.ofNullable(matcher.find(row).stored()).map(StoredRow::address);
    }

    private Summary run(PreparedTable table, Transaction transaction, Input input, Options options, Listener listener) {
        RunPolicy run = options.run();
        RowSource source = input.rows(table.forInput(target.database()), listener.wantsOriginals());
        listener.start(source);
        table.writtenTables(options.lookups()).forEach(written -> listener.beforeWriting(table.schema(), written));

        RunCounts counts = new RunCounts(table, run.dryRun(), listener);
        CellResolver resolver = new CellResolver(
                target,
                matcher,
                seen,
                policy,
                table.lookups(),
                options.lookups().createParents());
        try (RowPipeline rows =
                processor(source, resolver.around(upsert, counts::addCreatedParents), input.isStream(), options)) {
            Committer committer = new Committer(target.database(), transaction, run.dryRun(), listener);
            committer.onExternalWrite(rows::stopWorkingAhead);
            committer.onExternalWrite(matcher::afterExternalWrite);
            committer.onExternalWrite(resolver::afterExternalWrite);
            ConflictHandler conflicts = new ConflictHandler(
                    target,
                    rows,
                    run.onConflict(),
                    counts,
                    new LookAlikeWarning(target, matcher, rows, policy, notices),
                    listener);
            ParentOrder order = new ParentOrder(
                    target,
                    resolver.parentKeys(),
                    rows,
                    cycles(resolver, counts),
                    conflicts::accept,
                    conflicts::beforeWaiting);
            resolver.waitForParents(order::mayStillCome);
            return new UpsertRun(
                            run,
                            new InputKeyCheck(target.table(), policy, matcher, source.findHeader()),
                            order,
                            conflicts,
                            counts,
                            committer,
                            new RowCountCheck(target, options.lookups().createParents(), notices),
                            run.missingRows() == null
                                    ? null
                                    : new MissingRowDeleter(
                                            target, matcher, seen, run.missingRows(), input, source, notices))
                    .run(rows, seen, notices);
        }
    }

    private RowPipeline processor(RowSource source, RowUpserter handler, boolean isStream, Options options) {
        PageCache pageCache = PageCache.enlarge(target.database());
        // A row from a pipe must not wait in a half-filled batch when it is due to be committed.
        if (!options.fastPaths() || (isStream && options.run().commitEvery() > 0)) {
            return new PlainRowPipeline(source, handler);
        }
        // The cache knows a row by its cells, so it is of no use where those are replaced first.
        CachedUpsert cached = handler.equals(upsert)
                ? new CachedUpsert(upsert, matcher, writer, seen, policy, options.run(), pageCache)
                : null;
        boolean commitsOnce = options.run().commitEvery() == 0 && !options.run().dryRun();
        return new FastRowPipeline(source, handler, cached, commitsOnce ? target.database() : null, notices);
    }

    /** The trial gets parts of its own, since its rollback also removes the temporary tables that they create. */
    private Cycles cycles(CellResolver resolver, RunCounts counts) {
        RowWriter.ForeignKeys deferred = RowWriter.ForeignKeys.LEFT_TO_CALLER;
        return new Cycles(
                target,
                () -> resolver.around(
                        new Upsert(RowWriter.of(target.copy(), deferred), policy, notices).upsert, created -> {}),
                () -> resolver.around(
                        new RowUpsert(policy, matcher, RowWriter.of(target, deferred), seen, notices),
                        counts::addCreatedParents));
    }
}
