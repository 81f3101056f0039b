package dev.rowkeep.sqlite;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;

/** What SQLite has compiled a statement to, its triggers included. See https://sqlite.org/opcode.html. */
public final class Program {
    /** These can fail although SQLite keeps no statement journal for them, or they work on a virtual table. */
    private static final Set<String> UNPROTECTED = Set.of("VOpen", "VUpdate", "TypeCheck", "MustBeInt", "AggStep");

    private static final int NO_ACTION = 0;
    private static final int ABORT = 2;

    private final Set<String> opcodes = new HashSet<>();
    private final boolean allOrNothing;

    /** Reads the result of EXPLAIN. */
    Program(Cursor instruction) {
        boolean onlyAborts = true;
        while (instruction.next()) {
            String opcode = instruction.text(1);
            long action = instruction.integer(3);
            opcodes.add(opcode);
            onlyAborts &= !opcode.startsWith("Halt") || action == NO_ACTION || action == ABORT;
        }
        allOrNothing = onlyAborts && Collections.disjoint(opcodes, UNPROTECTED);
    }

    public boolean firesTriggers() {
        return opcodes.contains("Program");
    }

    /** Whether it has a step that aborts even under OR FAIL. For several rows, SQLite then keeps a statement journal. */
    public boolean abortsDespiteOrFail() {
        return opcodes.contains("Function") || opcodes.contains("PureFunc") || opcodes.contains("MustBeInt");
    }

    /**
     * Whether it should either run to its end or be undone whole. It has no FAIL, ROLLBACK or RAISE(IGNORE), and no step
     * that can fail without a statement journal.
     */
    public boolean isAllOrNothing() {
        return allOrNothing;
    }
}
