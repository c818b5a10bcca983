package io.intarsia.endtoend.objects;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Triggers and rules that the sites already have. */
class SiteTriggersTest {
    private static Testbed shop(Engines engines) throws SQLException {
        Testbed bed = Testbed.open(engines, 2, Layouts.SHOP);
        bed.adopt(
                "a b",
                "create table item (id integer primary key, zone integer, name text not null, edits integer default 0)",
                "create table rate (id integer primary key, name text, changed timestamp)");
        return bed;
    }

    private static String[] trigger(String name, String when, String body) {
        return new String[] {
            "create function " + name + "() returns trigger language plpgsql as $$ begin " + body + "; end $$",
            "create trigger " + name + " " + when + " execute function " + name + "()"
        };
    }

    @Test
    void whatATriggerStoresIsReturned() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt(
                    "a b",
                    trigger(
                            "tidy",
                            "before insert or update on item for each row",
                            "new.name := coalesce(upper(new.name), 'NONE');"
                                    + " if tg_op = 'UPDATE' then select old.edits + 1 into new.edits; end if; return new"));
            assertThat(bed.same(
                                    "insert into item values (1, 2, 'a'), (2, 1, 'b'), (3, 1, null), (4, 2, 'd') returning id, name")
                            .lines())
                    .containsExactly("1|A", "2|B", "3|NONE", "4|D");
            bed.run(
                    "insert into item (id, zone) values (5, 1)",
                    "insert into item select 6, 2, min(name) || 'x' from item returning *",
                    "update item set name = 'e' where id = 5 returning *",
                    "update item set name = name || 'y' returning name, edits",
                    "update item set name = 'f' where id in (select max(id) from item)",
                    "insert into item values (1, 2, 'g'), (7, 1, 'h') on conflict (id) do update set name = 'i' returning *",
                    "with made as (insert into item values (8, 1, 'j') returning id) select * from made");
            bed.sameFailure("23505", "insert into item values (1, 1, 'twin') returning name");
            bed.refuses(
                    "with made as (insert into item values (9, 1, 'k') returning name) select * from made",
                    "trigger \"tidy\"");
            bed.refuses(
                    "insert into item values (1, 2, 'l') on conflict (id) do update set name = excluded.name",
                    "trigger \"tidy\"");
            bed.refuses("update item set zone = 1 where id = 1", "moving a row", "trigger \"tidy\"");
            bed.assertPlacement();
        }
    }

    @Test
    void generatedKeysOfABatchAreThoseThatATriggerGave() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt("a", "create sequence ticket start 100", "create table memo (id integer primary key, body text)");
            bed.adopt(
                    "a",
                    trigger(
                            "number",
                            "before insert on memo for each row",
                            "if new.body = '' then return null; end if; new.id = nextval('ticket'); return new"));
            try (PreparedStatement insert = bed.connection()
                    .prepareStatement("insert into memo (body) values (?)", Statement.RETURN_GENERATED_KEYS)) {
                for (String body : List.of("x", "", "y")) {
                    insert.setString(1, body);
                    insert.addBatch();
                }
                assertThat(insert.executeBatch()).containsExactly(1, 0, 1);
                assertThat(Answer.of(insert.getGeneratedKeys()).lines()).containsExactly("100|x", "101|y");
            }
            assertThat(bed.same("insert into memo (body) values (''), ('z'), ('')")
                            .count())
                    .isEqualTo(1);
        }
    }

    @Test
    void aTriggerMayNotUndoWhatTheDriverHasDecided() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt(
                    "a b",
                    trigger(
                            "meddle",
                            "before insert or update or delete on item for each row",
                            "if tg_op = 'DELETE' then return case old.name when 'kept' then null else old end; end if;"
                                    + " if new.name = 'skip' then return null; end if;"
                                    + " if new.name = 'stray' then new.zone := 3 - new.zone; end if;"
                                    + " if new.name = 'twin' then new.id := 2; end if; return new"));
            bed.run("insert into item values (1, 1, 'kept'), (2, 2, 'b'), (3, 2, 'c')", "update item set edits = 5");
            for (String name : List.of("skip", "stray", "twin")) {
                bed.refuses("insert into item values (9, 1, '" + name + "')", "trigger \"meddle\"");
                bed.refuses("update item set name = '" + name + "' where id = 1", "trigger \"meddle\"");
            }
            bed.refuses("delete from item", "trigger \"meddle\"");
            bed.run("delete from item where id = 3");
            bed.assertPlacement();
        }
    }

    @Test
    void copiesStayEqual() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt(
                    "a b",
                    trigger(
                            "stamp",
                            "before insert or update on rate for each row",
                            "new.name := lower(new.name); if new.id > 5 then new.changed := clock_timestamp(); end if; return new"));
            bed.run(
                    "insert into rate values (1, 'Low'), (2, 'HIGH')",
                    "update rate set name = 'MID' where id = 1 returning *");
            bed.refuses("insert into rate values (6, 'x')", "trigger \"stamp\"", "copies");
            bed.refuses("update rate set id = 7 where id = 2", "trigger \"stamp\"", "copies");
            bed.assertPlacement();

            bed.at("b", "drop trigger stamp on rate");
            bed.refuses("insert into rate values (3, 'X')", "trigger \"stamp\"", "no counterpart", "site \"b\"");
            bed.run("delete from rate where id = 2");
        }
    }

    @Test
    void aTriggerMayUseOnlyWhatItsSiteHoldsWhole() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt(
                    "a b",
                    "create table trail (id integer)",
                    "create schema own",
                    "create table own.trail (id integer)");
            bed.adopt(
                    "a b",
                    trigger(
                            "aside",
                            "after insert on item for each row",
                            "insert into own.trail select new.id from rate; return null"));
            bed.adopt(
                    "a b",
                    trigger(
                            "audit",
                            "after update of name on item for each row",
                            "insert into trail values (new.id); return null"));
            bed.adopt("a b", trigger("once", "after delete or truncate on item", "raise exception 'no'"));
            bed.adopt(
                    "a",
                    trigger(
                            "logged",
                            "after insert on rate for each row",
                            "insert into trail values (new.id); return null"));
            bed.run(
                    "insert into item values (1, 1, 'a'), (2, 2, 'b')",
                    "update item set edits = 1",
                    "insert into rate (id) values (4)",
                    "select * from trail");
            bed.refuses("update item set name = 'c'", "trigger \"audit\"");
            bed.refuses("delete from item", "trigger \"once\"", "once for each fragment");
            bed.refuses("truncate item", "trigger \"once\"");
        }
    }

    @Test
    void aStatementsTriggerRunsOnce() throws SQLException {
        try (Testbed bed = shop(Engines.POSTGRES)) {
            bed.adopt("a", "create table memo (id integer primary key, n integer)", "create table trail (what text)");
            bed.adopt(
                    "a",
                    trigger(
                            "tell",
                            "after insert or update or delete on memo",
                            "insert into trail values (tg_op); return null"));
            bed.adopt("a", "create rule spare as on delete to trail do instead nothing");
            bed.run(
                    "insert into item values (1, 1, 'a'), (2, 2, 'b')",
                    "insert into memo select n, n from generate_series(1, 200) n",
                    "update memo set n = 0 where id < 50",
                    "update memo set n = 0 where id < 0",
                    "update memo set n = 1 from item where item.id = memo.id and zone = 2",
                    "delete from memo where id in (select id + 10 from item)",
                    "delete from trail");
            bed.refuses(
                    "update memo set n = 1 from item where item.id = memo.id",
                    "trigger \"tell\"",
                    "several statements");
            bed.refuses("insert into memo select id, 0 from item where zone = 9", "trigger \"tell\"", "no row");
            bed.same("select * from trail");
        }
    }

    @Test
    void aTriggerOfAnotherOperationOrTableIsNotRunByTheWay() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, Layouts.SHOP + "  kind: {at: [a, b]}\n")) {
            bed.adopt(
                    "a b",
                    "create table item (id integer primary key, zone integer)",
                    "create table kind (id integer primary key)",
                    "create table rate (id integer primary key, kind integer references kind on delete set null, changed timestamp)",
                    "create rule soft as on delete to rate do instead update rate set kind = null where id = old.id");
            bed.adopt(
                    "a b",
                    trigger(
                            "stamp",
                            "before update on rate for each row",
                            "new.changed := clock_timestamp(); return new"));
            bed.adopt("a", "create table grave (id integer)");
            bed.adopt(
                    "a",
                    trigger(
                            "bury",
                            "after delete on item for each row",
                            "insert into grave values (old.id); return null"));
            bed.run(
                    "insert into item values (1, 1)",
                    "insert into kind values (1), (2)",
                    "insert into rate values (1, 1)",
                    "delete from kind where id = 2");
            bed.refuses("update item set zone = 2", "moving a row", "trigger \"bury\"");
            bed.refuses("delete from rate where id = 1", "rule \"soft\"");
            bed.refuses("delete from kind where id = 1", "trigger \"stamp\"");
            bed.assertPlacement();
        }
    }

    @Test
    void aTriggerMayWriteWhatNoKeyAcrossSitesConcerns() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, "tables: {author: {at: b}}")) {
            bed.run(
                    "create table author (id integer primary key)",
                    "create table post (id integer primary key, author integer references author, replies integer)",
                    "create table reply (post integer)",
                    "create table trail (what text)",
                    "insert into author values (1), (2)",
                    "insert into post values (1, 1, 0)");
            bed.adopt(
                    "a",
                    trigger(
                            "tally",
                            "after insert on reply for each row",
                            "update post p set replies = coalesce(replies, author) + 1 where id = new.post and author > 0; return null"));
            bed.adopt(
                    "a",
                    trigger(
                            "orphan",
                            "after delete on reply for each row",
                            "update post set (replies, author) = (0, 9); return null"));
            bed.adopt("a", trigger("tell", "after update on post", "insert into trail values (tg_op); return null"));
            bed.run(
                    "insert into reply values (1)",
                    "update post set author = 2 where id = 1",
                    "select * from post",
                    "select * from trail");
            bed.refuses("delete from reply", "trigger \"orphan\"", "table \"post\"");
        }
    }

    @Test
    void h2SetsAColumnOnUpdate() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 2, Layouts.SHOP)) {
            for (String site : List.of("a", "b")) {
                bed.at(
                        site,
                        "create table item (id integer primary key, zone integer, n integer, state integer on update 7)");
                bed.at(
                        site,
                        "create table rate (id integer primary key, n integer, token uuid on update random_uuid())");
            }
            bed.answer("insert into item values (1, 1, 0, 0), (2, 2, 0, 0)").orFail();
            bed.answer("insert into rate values (1, 0, null)").orFail();
            assertThat(bed.answer("update item set n = 1 returning state").lines())
                    .containsExactly("7", "7");
            bed.refuses("update rate set n = 1", "ON UPDATE of column \"token\"");
        }
    }
}
