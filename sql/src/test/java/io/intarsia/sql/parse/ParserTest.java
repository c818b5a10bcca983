package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WithClause;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " is read as ", quoteCharacter = '`', textBlock = """
            select 1 union select 2 intersect select 3 except select 4 is read as (select 1 union (select 2 intersect select 3)) except select 4
            select 1 union all select 2 order by 1 limit 3 is read as ((select 1) union all (select 2)) order by 1 limit 3
            (select a from t limit 1) order by a is read as select a from t order by a limit 1
            select from a join b join c using (x) on y is read as select from a join (b join c using (x)) on y
            select from a left join b cross join c on y is read as select from a left join (b cross join c) on y
            select from a cross join b full join c on y, d is read as select from ((a cross join b) full join c on y), d
            table t offset 1 rows fetch first row only is read as select * from t limit 1 offset 1
            select a from t order by a desc, b is read as select a from t order by a desc nulls first, b asc nulls last
            select TOP, Minus qualify from Connect Prior is read as select "top", "minus" as "qualify" from "connect" as "prior"
            select trim(leading a from b), position(a in b) is read as select ltrim(b, a), "position"(b, a)
            select substring(a for 2), substring(a for 2 from 3) is read as select substring(a, 1, 2::int), substring(a, 3, 2)
            select extract(YEAR from a), a at time zone b is read as select "extract"('year', a), timezone(b, a)
            select interval '1' day, char 'ab', -(-(5)) is read as select '1'::interval day, 'ab'::bpchar, 5
            select a and (b and c) and d, ?, ? is read as select a and b and c and d, $1, $2
            """)
    void reducesSpellingsToOneTree(String written, String meant) {
        assertThat(Parser.command(written)).isEqualTo(Parser.command(meant));
    }

    @Test
    void keepsEveryClauseOfAQuery() {
        FromItem copy = new FromItem.Named(QualifiedName.of("f"), "turin", new FromItem.Alias("x", List.of("c")));
        FromItem join = new FromItem.Joined(FromItem.JoinType.RIGHT, copy, table("u"), true, List.of(), null, null);
        Query.Select select = new Query.Select(
                true,
                List.of(name("a")),
                List.of(new SelectItem(name("b"), "l")),
                List.of(join),
                name("w"),
                List.of(name("g")),
                true,
                name("h"),
                List.of());
        Query.Locking locking = new Query.Locking(Query.Strength.NO_KEY_UPDATE, List.of("x"), Query.WaitPolicy.NOWAIT);

        assertThat(
                        Parser.command(
                                "select distinct on (a) b l from f@turin x (c) natural right join u where w group by distinct g"
                                        + " having h order by o desc offset s fetch first n rows with ties for no key update of x nowait;"))
                .isEqualTo(new Query(
                        WithClause.NONE,
                        select,
                        List.of(new SortBy(name("o"), true, true)),
                        name("n"),
                        true,
                        name("s"),
                        List.of(locking)));
    }

    @Test
    void keepsEveryClauseOfAnInsert() {
        Command.ConflictClause conflict = new Command.ConflictClause(
                List.of(name("k")),
                name("p"),
                null,
                List.of(new Command.SetClause(List.of("a"), false, null, name("v"))),
                name("w"));
        Query source = Query.of(new Query.ValuesList(List.of(List.of(new Term.Default()))));

        assertThat(
                        Parser.command(
                                "insert into t (a) overriding user value values (default) on conflict (k) where p do update set a = v where w returning r"))
                .isEqualTo(new Command.InsertInto(
                        WithClause.NONE,
                        table("t"),
                        List.of("a"),
                        Command.Overriding.USER_VALUE,
                        source,
                        conflict,
                        List.of(new SelectItem(name("r"), null))));
    }

    @Test
    void keepsEveryClauseOfAMerge() {
        List<Command.MergeWhen> clauses = List.of(
                new Command.MergeWhen(Command.Match.NOT_MATCHED_BY_SOURCE, name("a"), new Command.ThenDelete()),
                new Command.MergeWhen(Command.Match.NOT_MATCHED_BY_TARGET, name("b"), new Command.ThenNothing()),
                new Command.MergeWhen(Command.Match.MATCHED, null, new Command.ThenDelete()));

        assertThat(
                        Parser.command(
                                "merge into t using u on c when not matched by source and a then delete when not matched and b then do nothing when matched then delete"))
                .isEqualTo(
                        new Command.MergeInto(WithClause.NONE, table("t"), table("u"), name("c"), clauses, List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            select a into b from t | SELECT INTO
            select a from t tablesample system (1) | TABLESAMPLE
            select * from f() as x (a int) | column definition list
            select a is json | IS JSON
            select xmlforest(a) | XMLFOREST
            update t set a[1:2] = b | slice of an array
            delete from t where current of c | CURRENT OF
            with a as (select 1) cycle b set c using d select 1 | CYCLE
            """)
    void refusesByNameWhatTheTreeHasNoPlaceFor(String sql, String construct) {
        assertThat(failure(sql))
                .hasMessageContaining(construct)
                .extracting("code")
                .isEqualTo("0A000");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select top 1 a from t",
                "select a from t limit 1, 2",
                "select a from t minus select b from u",
                "select a < b < c",
                "select a from t having b group by c",
                "select a from t join u",
                "update t set a = 1 returning a where b",
                "delete t",
                "select a in ?",
                "select 1; select 2",
                "select 1 order by 1 union select 2",
                ""
            })
    void rejectsOtherDialects(String sql) {
        assertThat(failure(sql).code()).isEqualTo("42601");
    }

    @Test
    void tellsWhereASyntaxErrorIs() {
        assertThat(failure("select a\n  from t wher b = 1"))
                .hasMessage("syntax error at or near \"b\" (line 2, column 15)");
        assertThat(failure("select a +")).hasMessage("syntax error at end of input");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        select a +                                 | 11
        select '😀', 1 1                           | 15
        select 'open                               | 8
        select 1 limit 1 limit 2                   | 16
        explain (costs off) select from where      | 33
        create table t (a int,)                    | 23
        begin isolation level high                 | 23
        set search_path public                     | 17
        do $x$ begin perform 1; selec 1; end $x$   | 25
        """)
    void givesThePositionOfASyntaxError(String sql, int position) {
        assertThat(assertThrows(SqlError.class, () -> Parser.statement(sql, "bank"))
                        .position())
                .isEqualTo(position);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " is read as ", quoteCharacter = '`', textBlock = """
        start transaction read only deferrable is read as begin work read only, deferrable
        abort and no chain is read as rollback
        rollback transaction to savepoint savepoint is read as rollback to savepoint
        set session time zone local is read as set timezone to default
        set schema 'a' is read as set search_path = a
        show transaction isolation level is read as show transaction_isolation
        explain analyse verbose table t is read as explain (analyze, verbose ON) select * from t
        do language plpgsql 'begin null; end' is read as do $$ declare begin end; $$
        """)
    void reducesSpellingsOfOtherStatementsToOneTree(String written, String meant) {
        assertThat(Parser.statement(written, "bank")).isEqualTo(Parser.statement(meant, "bank"));
    }

    @Test
    void readsLongAndDeepStatements() {
        Term.InItems list = (Term.InItems) Parser.term("a in (0" + ", 1".repeat(99_999) + ")");
        Term.Disjunction chain = (Term.Disjunction) Parser.term("a" + " or a = 1 and b".repeat(20_000));
        Query values = (Query) Parser.command("values (1, 'a')" + ", (2, 'b')".repeat(9_999));

        assertThat(list.items()).hasSize(100_000);
        assertThat(chain.operands()).hasSize(20_001);
        assertThat(((Query.ValuesList) values.body()).rows()).hasSize(10_000);
        assertThat(Parser.term("(".repeat(190) + "a" + ")".repeat(190))).isEqualTo(name("a"));
        assertThat(Parser.term("case when ".repeat(190) + "a" + " then 1 end".repeat(190)))
                .isInstanceOf(Term.CaseWhen.class);
        assertThat(Parser.command("select from " + "(".repeat(63) + "t" + " join u on a)".repeat(63)))
                .isEqualTo(Parser.command("select from t" + " join u on a".repeat(63)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ( | )
            - | ''
            not | ''
            '' | + 1
            '' | ::int
            '' | union select 1
            case when | then 1 end
            array[ | ]
            (select | )
            """)
    void refusesWhatIsTooDeep(String before, String after) {
        assertThat(failure("select " + (before + " ").repeat(20_000) + "a" + (" " + after).repeat(20_000)))
                .hasMessageContaining("levels deep")
                .extracting("code")
                .isEqualTo("54001");
    }

    @Test
    void refusesWhatIsTooLong() {
        assertThat(failure("select 1" + ",1".repeat(Lexer.MAX_TOKENS / 2)).code())
                .isEqualTo("54000");
    }

    private static SqlError failure(String sql) {
        return assertThrows(SqlError.class, () -> Parser.command(sql));
    }

    private static Term name(String name) {
        return new Term.Name(QualifiedName.of(name));
    }

    private static FromItem.Named table(String name) {
        return new FromItem.Named(QualifiedName.of(name), null, null);
    }
}
