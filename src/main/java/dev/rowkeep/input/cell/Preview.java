package dev.rowkeep.input.cell;

/** A second pass over an input, which runs ahead of the first to find out how a column writes its values. */
public interface Preview {
    /** For an input that has no further rows. */
    Preview NONE = () -> false;

    /** Hands the next row's cells to {@link CellReader#preview}. False at the end. */
    boolean showNextRow();

    /** False if a pipe has paused here. */
    default boolean arrivesSoon() {
        return true;
    }
}
