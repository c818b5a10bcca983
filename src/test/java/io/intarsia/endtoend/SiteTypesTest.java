package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** Values of a type that only PostgreSQL sites know, where rows of two sites meet in the driver. */
class SiteTypesTest {
    @Test
    void aTypeWithTheNameOfABuiltInOneIsNotTakenForThat() throws SQLException {
        String layout =
                "tables: {t: {fragments: {t1: {where: id < 2, at: a, table: t}, t2: {otherwise: true, at: b, table: t}}}}";
        try (Testbed bed = Testbed.open(Engines.POSTGRES, layout)) {
            bed.adopt(
                    "a b",
                    "create type public.name as enum ('z', 'a')",
                    "create table t (id int primary key, n public.name)");
            bed.run("insert into t values (1, 'a'), (2, 'z')");
            assertThat(bed.answer("select * from t order by id").lines()).containsExactly("1|a", "2|z");
            bed.refuses("select id from t order by n", "public.name");
            bed.refuses("select 'a'::public.name < 'z'", "public.name");
        }
    }

    @Test
    void comparesThemAtASiteOrRefuses() throws SQLException {
        String layout = "tables: {t: {fragments: {t1: {where: \"id < 2\", at: a}, t2: {otherwise: true, at: c}}}}";
        String met = " from (select * from t order by id limit 9) s";
        try (Testbed bed = Testbed.open(Engines.MIXED, layout)) {
            bed.run(
                    "create table t (id int primary key, ip inet)",
                    "insert into t values (1, '10.0.0.2'), (2, '9.0.0.1/32'), (3, '10.0.0.2'), (4, null)",
                    "select ip, count(*) from t group by ip",
                    "select id from t where ip = any ('{9.0.0.1/32}')",
                    "select id, ip::text, ip < '10.0.0.1', ip in ('9.0.0.1/32', '1.1.1.1')" + met,
                    "select id, ip is distinct from '9.0.0.1/32', nullif(ip, '9.0.0.1/32')" + met,
                    "select pg_typeof('a'), pg_typeof(ip) from t");
            bed.sameFailure("22P02", "update t set ip = 'junk'");
            assertThat(bed.answer("select id from t order by ip").state()).isEqualTo("0A000");
            assertThat(bed.answer("select ip = any ('{9.0.0.1/32}')" + met).state())
                    .isEqualTo("0A000");
        }
    }
}
