package dev.rowkeep.merge;

import dev.rowkeep.write.model.Summary;
import java.util.List;

/**
 * How a merge ended.
 *
 * @param tables parents first
 */
public record MergeSummary(Summary total, List<TableSummary> tables) {}
