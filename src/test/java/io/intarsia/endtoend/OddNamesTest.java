package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.sql.parse.SqlText;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A name stays a name, whatever marks of templates, of JDBC or of SQL it holds. */
class OddNamesTest {
    private static final String MARKS = "{0}?{order}%s from %s\"'\\$1;--/*.[]{d ";

    /** Each {@code <x>} is an odd name, and each {@code <<x>>} the same as a string. */
    private static final String SCRIPT = """
            create type <e> as enum (<<yes>>, <<no>>)
            alter type <e> add value <<maybe>> before <<no>>
            create sequence <s>
            create table <p> (<k> int primary key, <n> text constraint <u> unique)
            create table <t> (id int primary key, <k> int constraint <f> references <p>, <m> <e> default <<yes>>, <a> <e>[], \
              <n> varchar(70) constraint <c> check (<n> <> <<no>>), <i> bigint default nextval(<<<s>>>), <z> serial, \
              <g> int generated always as (<k> + 1) stored)
            insert into <p> values (1, <<yes>>), (2, <<no>>)
            insert into <t> (id, <k>, <a>, <n>) values (1, 1, array[<<no>>::<e>], <<yes>>), (11, 2, null, <<maybe>>)
            create unique index <x> on <t> (<n>, <k>)
            create unique index <y> on <t> (lower(<n>)) where <k> > 0
            alter table <t> add constraint <h> foreign key (<k>) references <p> on delete cascade
            alter table <t> add constraint <j> check (<m> is not null), alter <n> set not null
            select id from <t> where <m> = <<yes>> and <m> < <<no>> order by id
            select id, <n>::<e>, <m>::text, <a>, <a>[1], array[<m>, <<no>>] from <t> order by id
            select id from <t> where <m> in (<<yes>>, <<no>>) or <m> = any(<a>) order by <m>, id
            select <m>, max(<m>), count(distinct <n>), array_agg(<m> order by id) from <t> group by <m>
            select id, coalesce(<a>[1], <m>), greatest(<m>, <<maybe>>), rank() over (order by <m>, id) from <t> order by id
            select <t>.id, <p>.<n> from <t> join <p> on <p>.<n>::<e> = <t>.<m> order by 1
            select to_json(<t>)::text from <t> order by id
            update <t> set <m> = <<maybe>>, <a> = <a> || <m> where <m> = <<yes>> returning <m>, <g>
            update <t> set id = id + 20 where id = 1
            insert into <t> (id, <k>, <n>) values (11, 2, 'x') on conflict (id) do update set <m> = excluded.<m>
            insert into <t> (id, <k>, <n>) values (3, 2, <<maybe>>)
            insert into <t> (id, <k>, <n>) values (13, 2, <<no>>)
            insert into <t> (id, <k>, <n>) values (13, 7, 'y')
            select id, <m> from <t> where <m> <> <<no>> order by id for update
            create view <v> as select id, <m>, <n> as <w> from <t>
            comment on column <t>.<m> is <<yes>>
            alter table <t> rename <n> to <o>
            alter table <t> rename constraint <c> to <d>
            alter index <x> rename to <q>
            alter sequence <s> rename to <r>
            alter table <t> add <b> <e> default <<no>>, alter <i> type numeric(20)
            alter table <t> alter <b> type text
            update <v> set <w> = 'z' where id = 11
            select * from <v> order by id
            select id, <b>, <o>, <g> from <t> order by id
            select pg_typeof(<m>), pg_typeof(<a>) from <t>
            select format_type(atttypid, atttypmod) from pg_attribute where attrelid = <<<t>>>::regclass and attnum > 0 order by attnum
            select setval(<<<r>>>, 40), nextval(pg_get_serial_sequence(<<<t>>>, <<z>>)) > 0
            alter table <t> drop constraint <f>, drop constraint <d>
            delete from <p> where <k> = 1
            select id from <t>
            truncate <t>
            drop type <e> cascade
            drop table <t>, <p> cascade
            """;

    @ParameterizedTest
    @CsvSource({"POSTGRES, _", "MIXED, É", "H2, a"})
    void passThroughEveryStatement(Engines engines, String start) throws SQLException {
        String table = "'" + (start + MARKS + "t").replace("'", "''") + "'";
        String layout = """
                tables:
                  %s:
                    fragments:
                      low: {where: "id < 10", at: a}
                      high: {otherwise: true, at: b}
                """.formatted(table);
        List<String> faults = new ArrayList<>();
        List<String> states = new ArrayList<>();
        try (Testbed bed = Testbed.open(engines, layout)) {
            for (String line : SCRIPT.lines().toList()) {
                String sql = spelled(line, start + MARKS);
                try {
                    states.add(bed.compare(sql, sql).state());
                } catch (AssertionError fault) {
                    faults.add(line + "\n" + fault.getMessage());
                }
            }
        }
        assertThat(faults).withFailMessage(() -> String.join("\n\n", faults)).isEmpty();
        assertThat(states).filteredOn(state -> !state.equals("00000")).containsExactly("23505", "23514", "23503");
    }

    @Test
    void ofFunctionsAndTypesAreNotTakenForSyntax() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            List<String> usable = List.of(MARKS, "select", "row", "trim");
            List<String> refused = List.of("cast", "coalesce", "+", "[]", "array[]");
            for (String name : Stream.concat(usable.stream(), refused.stream()).toList()) {
                String create =
                        "create function " + SqlText.quote(name) + "(int) returns int language sql as 'select $1 + 7'";
                bed.at("a", create);
                Answer.of(bed.reference(), create).orFail();
            }
            bed.run("create table t (id int)", "insert into t values (1)");
            for (String name : usable) {
                bed.same("select " + SqlText.quote(name) + "(id), " + SqlText.quote(name) + "(5) from t");
            }
            for (String name : refused) {
                assertThat(bed.answer("select " + SqlText.quote(name) + "(id) from t")
                                .state())
                        .as(name)
                        .isEqualTo("0A000");
            }
            assertThat(bed.answer("create type \"integer\" as enum ('one')").state())
                    .isEqualTo("0A000");
        }
    }

    private static String spelled(String line, String stem) {
        return Pattern.compile("(<{1,3})([a-z]+)>{1,3}").matcher(line).replaceAll(found -> {
            String name = stem + found.group(2);
            return Matcher.quoteReplacement(
                    switch (found.group(1).length()) {
                        case 1 -> SqlText.quote(name);
                        case 2 -> SqlText.literal(name);
                        default -> SqlText.literal(SqlText.quote(name));
                    });
        });
    }
}
