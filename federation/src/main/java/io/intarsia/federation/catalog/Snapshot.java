package io.intarsia.federation.catalog;

import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.schema.Statistics;
import io.intarsia.rewriter.type.SqlType;
import java.util.List;

/** The virtual schema at one moment. */
public abstract class Snapshot implements Schema {
    public abstract Statistics statistics();

    /** All tables and views that can be described, by name. */
    public abstract List<Description> describe();

    /** All sequences, by name. */
    public abstract List<Sequence> sequences();

    /** All enums, by name. */
    public abstract List<SqlType> types();
}
