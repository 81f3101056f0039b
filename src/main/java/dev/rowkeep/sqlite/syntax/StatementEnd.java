package dev.rowkeep.sqlite.syntax;

/** Finds the semicolon that ends one statement, by the rule of https://sqlite.org/c3ref/complete.html. */
public final class StatementEnd {
    private Token beforeLast;
    private Token last;
    private boolean mayBeTrigger;
    private boolean isTrigger;

    public StatementEnd(Token first) {
        beforeLast = first;
        last = first;
        mayBeTrigger = first.is("CREATE");
    }

    /** Takes each token after the first in turn. */
    public boolean isAt(Token token) {
        // Only "; END ;" closes a trigger, since a CASE in its body has an END too.
        if (token.is(";") && (!isTrigger || (beforeLast.is(";") && last.is("END")))) {
            return true;
        }
        isTrigger |= mayBeTrigger && token.is("TRIGGER");
        mayBeTrigger &= token.is("TEMP") || token.is("TEMPORARY");
        beforeLast = last;
        last = token;
        return false;
    }
}
