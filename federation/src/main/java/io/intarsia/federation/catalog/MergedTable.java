package io.intarsia.federation.catalog;

import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import java.util.List;

/**
 * A table's definition and its copies.
 *
 * @param view whether it is a view that the default site already had
 * @param noted whether the driver has a note on it
 * @param sequences those that stand for the sites' own identities and serials
 */
public record MergedTable(
        TableDefinition definition,
        List<PhysicalTable> places,
        boolean view,
        boolean noted,
        List<Sequence> sequences) {}
