package dev.rowkeep.input;

/**
 * A column that the input has and the table lacks, with a type that loses none of its values.
 *
 * @param keyType one that also keeps different spellings apart
 */
public record NewColumn(String name, String type, String keyType) {
    public NewColumn asKey() {
        return new NewColumn(name, keyType, keyType);
    }
}
