package io.intarsia.sql.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SchemaTableNameTest {
    /** Processes of earlier releases lock by the bare name. */
    @Test
    void printsTheSchemaOnlyOutsidePublic() {
        assertThat(SchemaTableName.inPublic("Odd \"name\"")).hasToString("Odd \"name\"");
        assertThat(new SchemaTableName("pg_catalog", "pg_class")).hasToString("pg_catalog.pg_class");
    }

    @Test
    void aDotInANameIsNoSchema() {
        assertThat(QualifiedName.of("pg_catalog.pg_class").resolve())
                .isEqualTo(QualifiedName.of("bank", "public", "pg_catalog.pg_class")
                        .resolve())
                .isNotEqualTo(QualifiedName.of("pg_catalog", "pg_class").resolve());
    }

    @Test
    void theSchemaCountsFirst() {
        assertThat(new SchemaTableName("a", "z"))
                .isLessThan(new SchemaTableName("b", "a"))
                .isNotEqualTo(new SchemaTableName("b", "z"));
        assertThat(SchemaTableName.inPublic("a")).isLessThan(SchemaTableName.inPublic("b"));
    }
}
