package io.intarsia.endtoend.objects;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Views that the default site had before its tables were federated. */
class SiteViewsTest {
    private static Testbed shop(Engines engines) throws SQLException {
        Testbed bed = Testbed.open(engines, 2, Layouts.SHOP);
        bed.adopt(
                "a b",
                "create table item (id integer primary key, zone integer, name varchar(9) unique, stock integer default 7)",
                "create table rate (id integer primary key, percent integer)",
                "insert into rate values (1, 10)");
        return bed;
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aViewCoversTheWholeTable(Engines engines) throws SQLException {
        try (Testbed bed = shop(engines)) {
            bed.adopt(
                    "a",
                    "create view scarce as select id, zone, name as title from item where stock < 10",
                    "create view tally as select count(*) as items, max(title) as last from scarce",
                    "create view priced as select i.id, r.percent from item i join rate r on r.id = i.zone or i.id = 2",
                    "create view rates as select * from rate");
            bed.run(
                    "insert into item values (1, 1, 'nail', 3), (2, 2, 'screw', 4), (3, 2, 'bolt', 50)",
                    "select * from scarce",
                    "select items, last::text from tally",
                    "select * from priced",
                    "insert into scarce values (4, 2, 'nut') returning *",
                    "update scarce set zone = 3 - zone",
                    "delete from scarce where title = 'nail'",
                    "update rates set percent = 11",
                    "select * from rates");
            bed.sameFailure("23505", "insert into scarce values (5, 1, 'bolt')");
            bed.assertPlacement();
        }
    }

    @Test
    void aViewThatTheDriverCannotStandInForIsRefusedOnlyWhereItMust() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt(
                    "a",
                    "create view guarded as select * from item where stock > 0 with check option",
                    "create materialized view frozen as select count(*) from item",
                    "create materialized view frozen_rates as select count(*) from rate",
                    "create view sampled as select * from item tablesample system (100)",
                    "create view sampled_rates as select * from rate tablesample system (100)",
                    "create function items() returns bigint language sql as 'select count(*) from item'",
                    "create view counted as select items()",
                    "create schema annex",
                    "create view annex.inner_view as select * from item",
                    "create view outer_view as select * from annex.inner_view");
            bed.run(
                    "insert into item values (1, 1, 'nail', 3), (2, 2, 'screw', 4)",
                    "select * from guarded",
                    "select * from frozen_rates",
                    "select * from sampled_rates");
            bed.refuses("update guarded set stock = 0", "view \"guarded\"", "WITH CHECK OPTION");
            bed.refuses("select * from frozen", "view \"frozen\"", "materialized");
            bed.refuses("select * from sampled", "view \"sampled\"", "table \"item\"");
            bed.refuses("delete from sampled_rates", "view \"sampled_rates\"", "copies at other sites");
            bed.refuses("select * from counted", "function items()");
            bed.refuses("select * from outer_view", "another schema");
        }
    }

    @Test
    void aViewOfOneSitesTablesIsWrittenThere() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt(
                    "a",
                    "create table memo (id serial primary key, body text, state text default 'new')",
                    "create view memos as select id, body, state, length(body) as size from memo",
                    "create view shouts as select id, body from memo",
                    "create function shout() returns trigger language plpgsql as $$ begin"
                            + " insert into memo (body) values (upper(new.body)) returning id, body into new; return new; end $$",
                    "create trigger shout instead of insert on shouts for each row execute function shout()");
            bed.run(
                    "insert into memos (body) values ('one'), ('two') returning *",
                    "insert into shouts (body) values ('three') returning *",
                    "update memos set body = 'first' where id = 1",
                    "select * from memo");
            bed.refuses("insert into memos (body, state) values ('four', default)", "DEFAULT", "view \"memos\"");
        }
    }

    @Test
    void aViewFollowsChangesOfItsTable() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt("a", "create view names as select name from item");
            bed.run(
                    "insert into item values (1, 1, 'nail', 3), (2, 2, 'screw', 4)",
                    "begin",
                    "alter table item rename name to title",
                    "select * from names",
                    "commit",
                    "select * from names",
                    "create view lengths as select length(name) from names",
                    "select * from lengths");
            bed.sameFailure("2BP01", "drop table item");
        }
    }
}
