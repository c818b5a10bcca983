package io.intarsia.federation.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Notes in users' databases look like this for good, so these texts must never be changed to suit the code. */
class CatalogEntryFormatTest {
    private static final String TABLE = """
            column ('id', 'bigint', 'false', 'IDENTITY_ALWAYS', 'nextval(''t_id_seq''::regclass)', NULL)
            column ('Price', 'numeric(8,2)[]', 'true', 'NONE', NULL, 'two
            lines')
            index ('t_pkey', 'PRIMARY_KEY', 'btree', NULL, 'id', 'true', 'false')
            index ('odd', 'PLAIN', 'btree', 'id > 0', '(id % 2)', 'false', 'true')
            check ('positive', 'id > 0')
            reference ('t_id_fkey', 'p', 'NO_ACTION', 'SET_NULL', 'id', 'k')
            comment ('it''s \\ a table')
            """;

    @Test
    void readsAndWritesATableInFormatOne() {
        TableDefinition table = CatalogEntryFormat.table(SchemaTableName.inPublic("t"), TABLE);
        assertThat(table.existingColumn("id").sequence()).contains(SchemaTableName.inPublic("t_id_seq"));
        assertThat(table.existingColumn("Price").type())
                .isEqualTo(SqlType.NUMERIC.withModifiers(8, 2).array());
        assertThat(table.keyColumns()).containsExactly("id");
        assertThat(table.foreignKeys())
                .containsExactly(new ForeignKey(
                        "t_id_fkey",
                        SchemaTableName.inPublic("t"),
                        List.of("id"),
                        SchemaTableName.inPublic("p"),
                        List.of("k"),
                        ForeignKey.Reaction.NO_ACTION,
                        ForeignKey.Reaction.SET_NULL,
                        false));
        assertThat(table.comment()).contains("it's \\ a table");
        assertThat(CatalogEntryFormat.of(table)).isEqualTo(TABLE);
    }

    @Test
    void skipsLinesOfLaterReleases() {
        assertThat(CatalogEntryFormat.table(SchemaTableName.inPublic("t"), "novelty ('x', NULL)\n" + TABLE))
                .isEqualTo(CatalogEntryFormat.table(SchemaTableName.inPublic("t"), TABLE));
    }

    @Test
    void readsAndWritesASequenceInFormatOne() {
        String text = "sequence ('f00', 'integer', '5', '-1', '1', '9', '1', 'true', 't', 'id', '7')\n";
        Sequence sequence = CatalogEntryFormat.sequence(SchemaTableName.inPublic("s"), text);
        assertThat(sequence.options()).isEqualTo(new Sequence.Options(SqlType.INTEGER, 5, -1, 1, 9, 1, true));
        assertThat(sequence.first()).hasValue(7);
        assertThat(CatalogEntryFormat.of(sequence)).isEqualTo(text);
    }
}
