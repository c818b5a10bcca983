package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Says that some rows all belong to one part of a division in which the values of certain columns decide the part. Rows
 * of two parts of the same division therefore differ in those columns: they neither join on them nor share a group.
 */
public record PartitionMembership(int division, int index, List<Column> columns) {
    Optional<PartitionMembership> renamed(Map<Column, Column> names) {
        return names.keySet().containsAll(columns)
                ? Optional.of(new PartitionMembership(
                        division, index, columns.stream().map(names::get).toList()))
                : Optional.empty();
    }
}
