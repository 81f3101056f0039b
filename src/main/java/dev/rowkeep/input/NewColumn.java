package dev.rowkeep.input;

/** A column that the input has and the table lacks, with a type that loses none of its values. */
public record NewColumn(String name, String type) {}
