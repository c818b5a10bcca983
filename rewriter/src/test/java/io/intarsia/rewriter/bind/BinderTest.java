package io.intarsia.rewriter.bind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.SqlType;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What PostgreSQL cannot be asked about: the shapes that the planner relies on, fragments, and the other entry points. */
class BinderTest {
    private static MirroredSchema schema;

    @BeforeAll
    static void readSchema() throws SQLException, IOException {
        try (Connection postgres = DescriptionTest.database()) {
            schema = new MirroredSchema(postgres);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            select title from book order by id + 1 limit 1 for update | Project(Limit(Lock(Sort(Project(Scan)))))
            select id from wide where id > 1 order by 1 for update    | Project(Lock(Sort(Filter(Scan))))
            select id from book union select 1                        | Aggregate(Union(Project(Scan) Project(Values)))
            select distinct on (shelf) id from book                   | Project(Filter(Window(Scan)))
            select 1 from book group by rollup (id)                   | Project(Union(Project(Aggregate(Scan)) Project(Aggregate(Scan))))
            select 1 from (values (1)) v right join book on true      | Project(Join(Scan Values))
            with a as (values (1)) select * from a                    | Project(Values)
            with a as (values (1)) select 1                           | Project(Values)
            with a as (values (random())) select * from a             | With(Values SharedScan)
            with a as (values (1)) select * from a, a b               | With(Values Join(SharedScan SharedScan))
            """)
    void stacksOperators(String sql, String shape) {
        assertThat(shape((Relation) bind(sql).body())).isEqualTo(shape);
    }

    @Test
    void sharesAVolatileInputAmongGroupingSets() {
        assertThat(shape((Relation) bind("select 1 from book where random() < 0.5 group by rollup (id)")
                        .body()))
                .containsOnlyOnce("(Scan)")
                .contains("Aggregate(SharedScan)");
    }

    @Test
    void findsFragmentsAndCopies() {
        LeafRelation.Scan copy =
                (LeafRelation.Scan) bind("select book1.* from book1@north").body();
        assertThat(copy.fragment().map(Fragment::name)).contains("book1");
        assertThat(copy.site()).contains("north");
        assertThat(((Write) bind("delete from book1").body()).target().site()).isEmpty();
        assertFails("42P01", () -> bind("select * from book1@south"));
        assertFails("42P01", () -> bind("select * from book@north"));
        assertFails("42P01", () -> bind("select * from wide@north"));
    }

    @Test
    void acceptsTheFederationAsCatalog() {
        String table = schema.name() + ".public.shelf";
        assertThat(labels(bind("select " + table + ".room from " + table))).containsExactly("room");
    }

    @Test
    void comparesIntegersWithoutCasts() {
        Write write = (Write) bind("delete from book where pages = sold and id = ?", SqlType.BIGINT)
                .body();
        assertThat(Expressions.anyNode(write.condition(), Expression.Cast.class::isInstance))
                .isFalse();
    }

    @Test
    void keepsTheTypeOfATypedParameter() {
        assertThat(bind("select 1 from book where id = ?", SqlType.NUMERIC).parameters())
                .containsExactly(SqlType.NUMERIC);
        assertFails("42883", () -> bind("select 1 from book where id = ?", SqlType.VARCHAR));
        assertFails("42P02", () -> bind("select $2", SqlType.TEXT));
    }

    @Test
    void leavesAParameterUnknownIfItIsNeededInTwoTypes() {
        assertThat(bind(
                                "select ? between id and ratio, ? between id and id from book",
                                SqlType.UNKNOWN,
                                SqlType.UNKNOWN)
                        .parameters())
                .containsExactly(SqlType.UNKNOWN, SqlType.INTEGER);
    }

    @Test
    void asksASiteForAFunctionThatTheDriverLacks() {
        BoundStatement bound = bind("select at_site(?)", SqlType.UNKNOWN);
        assertThat(TypeCoercions.types(bound.body().columns())).containsExactly(SqlType.DATE);
        assertThat(bound.parameters()).containsExactly(SqlType.NUMERIC);
    }

    @Test
    void returnsGeneratedKeysUnlessTheWriteSaysWhatItReturns() {
        Function<String, Function<List<String>, List<String>>> keys =
                sql -> names -> labels(Binder.bindReturning(Parser.command(sql), List.of(), schema, names));
        assertThat(keys.apply("insert into stamp default values").apply(List.of()))
                .containsExactly("id", "copy", "amount", "twice");
        assertThat(keys.apply("update stamp set amount = 1").apply(List.of("copy")))
                .containsExactly("copy");
        assertThat(keys.apply("delete from stamp returning amount").apply(List.of("id")))
                .containsExactly("amount");
    }

    @Test
    void tellsWhichResultColumnsAreATables() {
        BoundStatement bound = bind("with s as (select room as r from shelf) select r as place, r || '' from s");
        assertThat(bound.origins()).containsOnlyKeys(bound.body().columns().get(0));
        assertThat(bound.origins().values())
                .extracting(origin -> origin.table() + "." + origin.column().name())
                .containsExactly("shelf.room");
    }

    @Test
    void bindsALoneExpression() {
        Column amount = new Column("amount", SqlType.NUMERIC);
        BiFunction<String, SqlType, Expression> bind =
                (text, type) -> Binder.expression(Parser.term(text), "sale", List.of(amount), type, schema);
        assertThat(bind.apply("sale.amount", SqlType.INTEGER))
                .isEqualTo(new Expression.Cast(amount, SqlType.INTEGER, false));
        assertThat(bind.apply("'7'", SqlType.INTEGER)).isEqualTo(new Expression.Literal(7L, SqlType.INTEGER));
        assertFails("42804", () -> bind.apply("amount", SqlType.BOOLEAN));
        assertFails("42803", () -> bind.apply("sum(amount)", SqlType.NUMERIC));
        assertFails("0A000", () -> bind.apply("(select 1)", SqlType.NUMERIC));
    }

    @Test
    void bindsLongListsWithoutDeepRecursion() {
        assertThat(labels(bind("select id in (" + repeated(100_000, ", ", String::valueOf) + ") from book")))
                .hasSize(1);
        assertThat(labels(bind("values " + repeated(10_000, ", ", row -> "(" + row + ", 'a')"))))
                .hasSize(2);
        assertThat(labels(bind(repeated(900, " union ", row -> "select " + row))))
                .hasSize(1);
        assertThat(labels(bind(
                        "select * from shelf " + repeated(63, " ", table -> "join shelf s" + table + " using (id)"))))
                .hasSize(1 + 64 * 4);
    }

    @Test
    void refusesViewsThatGrowWithoutBound() {
        schema.define("endless", "select * from endless");
        assertFails("42P17", () -> bind("select * from endless"));
        for (int level = 0; level < 40; level++) {
            String below = level == 0 ? "shelf" : "doubled" + (level - 1);
            schema.define("doubled" + level, "select from " + below + " a, " + below + " b");
        }
        assertFails("54001", () -> bind("select from doubled39"));
    }

    private static BoundStatement bind(String sql, SqlType... arguments) {
        return Binder.bind(Parser.command(sql), List.of(arguments), schema);
    }

    private static void assertFails(String state, Supplier<Object> binding) {
        assertThatThrownBy(binding::get)
                .isInstanceOfSatisfying(
                        SqlError.class, error -> assertThat(error.code()).isEqualTo(state));
    }

    private static List<String> labels(BoundStatement statement) {
        return statement.body().columns().stream().map(Column::name).toList();
    }

    private static String repeated(int count, String separator, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
    }

    private static String shape(Relation relation) {
        String inputs = relation.inputs().stream().map(BinderTest::shape).collect(Collectors.joining(" "));
        return relation.getClass().getSimpleName() + (inputs.isEmpty() ? "" : "(" + inputs + ")");
    }
}
