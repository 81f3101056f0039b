package dev.rowkeep.input.csv;

import dev.rowkeep.schema.Column;

/** The column into which the cell at an index of each row goes. */
record Placement(int index, Column column) {}
