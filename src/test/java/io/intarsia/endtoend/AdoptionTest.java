package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opening a federation over databases that already have their tables. */
class AdoptionTest {
    private static final String SPLIT = """
            tables:
              item:
                fragments:
                  item_low: {where: "kind = 1", at: a, table: item}
                  item_high: {where: "kind = 2", at: b, table: stock.goods}
            """;

    @TempDir
    Path directory;

    @Test
    void readsBothEnginesAndCreatesNothing() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, SPLIT)) {
            String columns =
                    "(id integer generated always as identity primary key, kind integer not null check (kind = %d), name varchar(5) default 'x' unique,"
                            + " twice integer generated always as (kind * 2)%s, check (name <> 'no'))";
            bed.at("a", "create table item " + columns.formatted(1, " stored"));
            bed.at(
                    "a",
                    "create table memo (id serial primary key, item integer, host inet, made date default current_date)");
            bed.at("a", "create view memos as select count(*) as n from memo");
            bed.at("b", "create schema stock");
            bed.at("b", "create table stock.goods " + columns.formatted(2, ""));
            bed.at("a", "insert into item (kind) values (1)");
            bed.at("b", "insert into stock.goods (id, kind, name) overriding system value values (40, 2, 'y')");

            assertThat(value(bed, "select string_agg(concat_ws(' ', id, name, twice), ', ' order by id) from item"))
                    .isEqualTo("1 x 2, 40 y 4");
            assertThat(value(bed, "select n from memos")).isEqualTo("0");
            assertThat(
                            value(
                                    bed,
                                    "select string_agg(table_name, ' ' order by table_name) from information_schema.tables where table_schema = 'public'"))
                    .isEqualTo("item memo memos");
            assertThat(value(
                            bed,
                            "select string_agg(conname, ' ' order by conname) from pg_constraint where contype <> 'p'"))
                    .isEqualTo("item_name_check item_name_key");
            assertThat(bed.at("a", "select count(*) from pg_class where relname like 'intarsia%'")
                            .value())
                    .isEqualTo("0");

            assertThat(value(bed, "insert into item (kind, name) values (2, 'z') returning id || ' ' || twice"))
                    .isEqualTo("41 4");
            assertThat(bed.answer("insert into item (kind) values (2)").state()).isEqualTo("23505");
            assertThat(bed.answer("insert into item (kind, name) values (2, 'no')")
                            .state())
                    .isEqualTo("23514");
            bed.at("a", "insert into memo (item) values (1)");
            assertThat(value(bed, "insert into memo (item, host) values (40, '10.0.0.1/8') returning id"))
                    .isEqualTo("2");
            assertThat(value(bed, "select masklen(host) from memo where id = 2"))
                    .isEqualTo("8");

            bed.answer("alter table memo add foreign key (item) references item")
                    .orFail();
            bed.answer("alter table item rename name to title").orFail();
            bed.answer("alter table item drop constraint item_name_key, drop constraint item_name_check")
                    .orFail();
            assertThat(bed.answer("delete from item where id = 40").state()).isEqualTo("23503");
            bed.answer("update item set title = 'no'").orFail();
            bed.at("a", "create table late (id integer)");
            assertThat(value(bed, "select count(*) from late")).isEqualTo("0");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE",
                ";MODE=MySQL;DATABASE_TO_UPPER=FALSE",
                ";MODE=Oracle"
            })
    void readsAndChangesH2InAnyMode(String mode) throws SQLException, IOException {
        String url = Servers.newH2() + mode;
        Servers.execute(
                url,
                "create table thing (id integer primary key, small smallint, note clob, token uuid default random_uuid(),"
                        + " due timestamp default dateadd(day, 1, localtimestamp), doc json, check (bitand(id, 8) = 0))",
                "insert into thing (id, small, note, doc) values (1, 100, 'long', json '{\"a\":1}')");
        try (Connection connection = connect("a: " + site(url), "")) {
            assertThat(Answer.of(connection, "select concat_ws(' ', small + small, note, doc ->> 'a') from thing")
                            .value())
                    .isEqualTo("200 long 1");
            Answer needsDefault = Answer.of(connection, "insert into thing (id) values (2)");
            assertThat(needsDefault.failure().getMessage()).contains("default of column \"due\"");
            assertThat(Answer.of(connection, "insert into thing (id, due) values (2, null) returning token is not null")
                            .value())
                    .isEqualTo("t");
            assertThat(Answer.of(connection, "insert into thing (id, due) values (8, null)")
                            .state())
                    .isEqualTo("23514");
            Answer.of(
                            connection,
                            "create table \"Odd\" (\"value\" numeric primary key, \"ID\" serial, id2 integer references thing)")
                    .orFail();
            Answer.of(connection, "alter table thing add price numeric default 1.50")
                    .orFail();
            Answer.of(connection, "insert into \"Odd\" (\"value\") select price from thing where id = 1")
                    .orFail();
            assertThat(Answer.of(connection, "select \"value\" || ' ' || \"ID\" from \"Odd\"")
                            .value())
                    .isEqualTo("1.50 1");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t: {fragments: {p: {where: "k < 10", at: a}, q: {where: "k >= 9", at: a}}}                | would hold a row with k = 9
            t: {fragments: {p: {where: "k < random()", at: a}, q: {otherwise: true, at: a}}}          | random is not deterministic
            t: {fragments: {p: {where: "z < 1", at: a}, q: {otherwise: true, at: a}}}                 | column "z" does not exist
            t: {fragments: {p: {where: "k < 1", at: a}, narrow: {otherwise: true, at: a}}}            | lacks column "y"
            t: {fragments: {p: {where: "k < 1", at: a}, wide: {otherwise: true, at: a}}}              | column "x" as bigint
            t: {fragments: {p: {where: "k < 1", at: a}, loose: {otherwise: true, at: a}}}             | does not have the primary key
            t: {fragments: {p: {columns: [k, x], at: a}}}                                             | "y" of table "t" lies in no fragment
            t: {fragments: {p: {columns: [k, x], at: a}, q: {columns: [y], at: a}}}                   | must hold the primary key
            t: {fragments: {p: {columns: [k, x, y], at: a}, q: {columns: [k, z], at: a}}}             | has no column "z"
            t: {fragments: {p: {where: "k < 1", at: a}, q: {columns: [k, x], where: "k >= 1", at: a}}} | columns [y] for the rows of fragment "q"
            p: {at: a}, t: {follows: {table: p, columns: [y]}, fragments: {q: {of: p}}}               | the key "k" of its owner "p" is integer
            p: {at: a}, t: {follows: {table: p, columns: [k, x]}, fragments: {q: {of: p}}}            | primary key is [k]
            """)
    void refusesALayoutThatCannotBeRight(String tables, String fault) throws SQLException {
        String url = Servers.newH2();
        Servers.execute(
                url,
                "create table p (k integer primary key, x integer, y date)",
                "create table q (k integer primary key, x integer, y date)",
                "create table narrow (k integer primary key, x integer)",
                "create table wide (k integer primary key, x bigint, y date)",
                "create table loose (k integer, x integer, y date)");
        assertThatThrownBy(() -> connect("a: " + site(url), tables))
                .isInstanceOfSatisfying(
                        SQLException.class,
                        failure -> assertThat(failure.getSQLState()).isEqualTo("F0000"))
                .hasMessageContaining("federation.yaml:4:")
                .hasMessageContaining(fault);
    }

    @Test
    void copiesServeWhileTheDefaultSiteIsDown() throws SQLException, IOException {
        String tables = "price: {at: [a, b]}, shelf: {at: b}";
        String second = ", b: " + site(Servers.newH2());
        try (Connection connection = connect("a: " + site(Servers.newH2()) + second, tables)) {
            Answer.of(connection, "create table price (amount numeric)").orFail();
            Answer.of(connection, "create table shelf (id integer primary key check (id > 0))")
                    .orFail();
            Answer.of(connection, "create table box (shelf integer references shelf)")
                    .orFail();
            Answer.of(connection, "insert into price values (9.50)").orFail();
        }
        Federations.closeIdle();
        try (Connection connection =
                connect("a: " + site("jdbc:postgresql://127.0.0.1:" + closedPort() + "/gone") + second, tables)) {
            assertThat(Answer.of(connection, "select amount from price").value())
                    .isEqualTo("9.50");
            assertThat(Answer.of(connection, "insert into shelf values (0)").state())
                    .isEqualTo("23514");
            assertThat(Answer.of(connection, "insert into shelf values (1)").state())
                    .isEqualTo("00000");
            assertThat(Answer.of(connection, "delete from shelf").state()).startsWith("08");
            assertThat(Answer.of(connection, "select * from box").state()).startsWith("08");
        }
    }

    @Test
    void aUserWhoMayOnlyReadSeesWhatTheDriverCreated() throws SQLException, IOException {
        String url = Servers.newH2();
        try (Connection connection = connect("a: " + site(url), "")) {
            Answer.of(connection, "create table price as select 1.50 as amount").orFail();
        }
        Servers.execute(url, "create user reader password 'secret'", "grant select on price to reader");
        String reader = "a: {url: \"" + url.substring(0, url.indexOf(';')) + "\", user: reader, password: secret}";
        try (Connection connection = connect(reader, "")) {
            assertThat(Answer.of(connection, "select amount * 2 from price").value())
                    .isEqualTo("3.00");
            assertThat(Answer.of(connection, "drop table price").state()).isEqualTo("42501");
        }
    }

    @AfterEach
    void closeFederations() {
        Federations.closeIdle();
    }

    private static int closedPort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static String site(String url) {
        return "{url: \"%s\", user: %s, password: %s}".formatted(url, Servers.USER, Servers.PASSWORD);
    }

    private Connection connect(String sites, String tables) throws SQLException, IOException {
        Path file = Files.createTempDirectory(directory, "adopted").resolve("federation.yaml");
        Files.writeString(file, "version: 1\nname: adopted\nsites: {" + sites + "}\ntables: {" + tables + "}\n");
        return DriverManager.getConnection("jdbc:intarsia:" + file);
    }

    private static @Nullable String value(Testbed bed, String sql) throws SQLException {
        return bed.answer(sql).orFail().value();
    }
}
