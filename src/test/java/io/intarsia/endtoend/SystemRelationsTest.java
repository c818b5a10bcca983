package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SystemRelationsTest {
    /** Tools select columns that few people have heard of, and one that is missing fails their whole query. */
    @Test
    void eachRelationThatIsOfferedHasAllOfPostgresColumns() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, "")) {
            List<String> offered = new ArrayList<>();
            for (String relation : Answer.of(bed.reference(), """
                    select relnamespace::regnamespace || '.' || relname from pg_class
                    where relkind in ('r', 'v') and relnamespace <> 'public'::regnamespace""").lines()) {
                String query = "select * from " + relation + " where false";
                Answer answer = bed.answer(query);
                if (answer.succeeded()) {
                    offered.add(relation);
                    assertThat(names(answer))
                            .as(relation)
                            .containsExactlyInAnyOrderElementsOf(names(Answer.of(bed.reference(), query)));
                } else {
                    assertThat(answer.state()).as(relation).isIn("42P01", "0A000");
                }
            }
            assertThat(offered).contains("pg_catalog.pg_class", "pg_catalog.pg_proc", "information_schema.parameters");
        }
    }

    private static List<String> names(Answer answer) {
        return answer.columns().stream().map(column -> column.split(" ", 2)[0]).toList();
    }
}
