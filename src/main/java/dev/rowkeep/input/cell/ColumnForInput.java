package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A column that cells are read for, with what is remembered about it across all files of an input. */
final class ColumnForInput {
    private final String name;
    private final Column column;
    private final DeclaredType type;
    private final StrictType strictType;
    private final boolean key;
    private final boolean notNull;
    private final @Nullable StorageForm form;
    private final StoredValues stored;
    private final Set<String> remarks = new HashSet<>();
    private String currency = "";

    /** @param readAs the column itself, or the parent's column by which it is looked up */
    ColumnForInput(
            Column own,
            TableForInput.TableColumn readAs,
            boolean key,
            boolean lookedUp,
            @Nullable StorageForm form,
            StoredValues stored) {
        name = own.name();
        notNull = own.notNull() && !lookedUp;
        this.key = key || lookedUp;
        this.form = form;
        this.stored = stored;
        column = readAs.column();
        type = DeclaredType.of(column);
        strictType = StrictType.of(readAs.table(), column);
    }

    String name() {
        return name;
    }

    Affinity affinity() {
        return column.affinity();
    }

    /** Whether an empty cell should be empty text or an empty blob. For a parent's name it always means no parent. */
    boolean notNull() {
        return notNull;
    }

    DeclaredType type() {
        return type;
    }

    StrictType strictType() {
        return strictType;
    }

    /** Whether its cells are used to find a stored row. */
    boolean isKey() {
        return key;
    }

    @Nullable
    StorageForm form() {
        return form;
    }

    StoredValues stored() {
        return stored;
    }

    /** The option that stores the column in a form, quoted for a shell if it must be. */
    String asOption(String formName) {
        return "--as " + Suggestions.shellWord(name + "=" + formName);
    }

    /** True only the first time that it is asked about a remark. */
    boolean isNewRemark(String remark) {
        return remarks.add(remark);
    }

    /** The column's one currency, which is the first that it is asked about. */
    String currency(String seen) {
        currency = currency.isEmpty() ? seen : currency;
        return currency;
    }
}
