package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the driver keeps its own tables when several roles use the sites, and who may change them. */
class RolesTest {
    private static final String YAML = """
            transactions: {log-site: a}
            tables:
              card:
                fragments:
                  card_low: {where: "branch < 2", at: a, table: %1$s}
                  card_high: {otherwise: true, at: b, table: %1$s}
            """;
    private static final String CARD = "create table public.card (id serial primary key, branch int)";
    private static final String PUBLIC_SCHEMA =
            "grant usage on schema public to public; revoke create on schema public from public";
    private static final String[] OWN_SCHEMAS = {
        PUBLIC_SCHEMA, "create schema authorization ann", "create schema authorization bob"
    };
    private static final String[] USE_EVERY_TABLE = {
        "begin isolation level serializable", "insert into card (branch) values (1), (2)", "commit"
    };
    private static final String OWN_TABLES = " from pg_class where relkind = 'r' and starts_with(relname, 'intarsia_')";

    private final List<Connection> connections = new ArrayList<>();
    private Testbed bed;

    @BeforeAll
    static void createRoles() throws SQLException {
        Servers.execute(
                Servers.newPostgres(),
                "create role ann login",
                "create role bob login",
                "create role stranger login",
                "create role tellers",
                "create role carl login in role tellers");
    }

    @AfterEach
    void close() throws SQLException {
        closeConnections();
        bed.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"public.card", "card"})
    void rolesWithSchemasOfTheirOwnShareKeysSequencesAndViews(String table) throws Exception {
        open(Engines.POSTGRES, table, OWN_SCHEMAS);
        atBoth(CARD, "grant all on card, card_id_seq to ann, bob", "grant create on schema public to ann, bob");
        Connection ann = as("ann");
        Connection bob = as("bob");

        assertKeyIsKeptBetween(ann, bob);
        run(ann, USE_EVERY_TABLE);
        run(bob, USE_EVERY_TABLE);
        run(ann, "create view cards as select count(distinct id) from card");
        assertThat(Answer.of(bob, "select * from cards").value()).isEqualTo("5");
        assertThat(schemasOfOwnTables("a")).containsExactly("public");
        assertThat(schemasOfOwnTables("b")).containsExactly("public");
    }

    @ParameterizedTest
    @ValueSource(strings = {"public.card", "card"})
    void aRoleThatMayCreateOnlyInItsOwnSchemaWorksAloneAndAnotherIsToldWhatToDo(String table) throws Exception {
        open(Engines.POSTGRES, table, OWN_SCHEMAS);
        atBoth(CARD, "grant all on card to ann, bob");
        Connection ann = as("ann");
        Connection bob = as("bob");
        run(ann, "insert into card values (1, 1)");

        Answer refused = Answer.of(bob, "insert into card values (1, 2)");
        assertThat(refused.state()).isEqualTo("42501");
        assertThat(refused.failure().getMessage()).contains("GRANT USAGE ON SCHEMA \"ann\"");
        assertThat(Answer.of(bob, "select count(*) from card").value()).isEqualTo("1");

        Servers.execute(bed.siteUrl("a"), "grant usage on schema ann to bob");
        assertKeyIsKeptBetween(ann, bob);
    }

    @Test
    void rolesWhoseDataIsTheirOwnStayApart() throws Exception {
        open(Engines.POSTGRES, "card", OWN_SCHEMAS);
        atBoth("grant create on schema public to ann, bob");
        for (String role : List.of("ann", "bob")) {
            Connection tenant = as(role);
            run(
                    tenant,
                    "create table card (id serial primary key, branch int)",
                    "create view me as select '" + role + "'");
            run(tenant, USE_EVERY_TABLE);
            assertThat(Answer.of(tenant, "select max(id) from card").value()).isEqualTo("2");
            assertThat(Answer.of(tenant, "select * from me").value()).isEqualTo(role);
        }
        assertThat(schemasOfOwnTables("a")).containsExactly("ann", "bob");

        atBoth("create table public.rates (rate int)", "grant all on public.rates to ann");
        Connection admin = as(Servers.USER);
        run(admin, "insert into rates values (1)");
        assertThat(Answer.of(admin, "select * from me").state()).isEqualTo("42P01");
        assertThat(bed.at("a", "select count(*) from ann.intarsia_catalog where name = 'me'")
                        .value())
                .isEqualTo("1");
    }

    @Test
    void rolesThatReadOneCatalogDrawFromOneCounter() throws Exception {
        open(Engines.POSTGRES, "card", OWN_SCHEMAS);
        atBoth(
                "create table ann.scratch ()",
                "create table bob.scratch ()",
                "grant create on schema public to ann, bob");
        run(as(Servers.USER), "create sequence ticket");
        assertThat(Answer.of(as("ann"), "select nextval('ticket')").value()).isEqualTo("1");
        assertThat(Answer.of(as("bob"), "select nextval('ticket')").value()).isEqualTo("2");
    }

    @Test
    void rightsFollowThoseOnTheDataAlsoWhileTheOwnerIsAway() throws Exception {
        open(Engines.POSTGRES, "card", PUBLIC_SCHEMA);
        Connection owner = as(Servers.USER);
        run(owner, "create table card (id serial primary key, branch int)");
        run(owner, USE_EVERY_TABLE);
        closeConnections();
        atBoth("grant select on card to bob", "grant select, insert on card to tellers");

        run(as("carl"), USE_EVERY_TABLE);
        Connection reader = as("bob");
        run(reader, "begin isolation level serializable");
        assertThat(Answer.of(reader, "select count(*) from card").value()).isEqualTo("4");
        run(reader, "commit");
        Servers.execute(bed.siteUrl("a"), "grant select on intarsia_counters to bob");
        Answer.of(reader, "select pg_sequence_last_value('card_id_seq')").orFail();
        assertThat(writableBy("carl"))
                .containsExactly("intarsia_counters", "intarsia_locks", "intarsia_logs", "intarsia_tickets");
        assertThat(writableBy("bob")).isEmpty();
        assertThat(writableBy("stranger")).isEmpty();

        atBoth("revoke all on card from tellers");
        Servers.execute(bed.siteUrl("a"), "grant all on intarsia_logs to ann");
        run(as(Servers.USER), "delete from card");
        assertThat(writableBy("carl")).isEmpty();
        assertThat(writableBy("ann")).as("an administrator's own grant").containsExactly("intarsia_logs");
    }

    @Test
    void aRoleThatWritesOneFragmentLocksKeysAndTicketsWhereItOnlyReads() throws Exception {
        open(Engines.POSTGRES, "card", PUBLIC_SCHEMA);
        Connection owner = as(Servers.USER);
        run(owner, "create table card (id serial primary key, branch int)");
        run(owner, USE_EVERY_TABLE);
        atBoth("grant select on card to bob");
        Servers.execute(bed.siteUrl("a"), "grant all on intarsia_logs to bob");
        Servers.execute(bed.siteUrl("b"), "grant insert on card to bob");

        Connection bob = as("bob");
        run(bob, "begin", "insert into card values (7, 2)");
        run(owner, "set lock_timeout = 100");
        assertThat(Answer.of(owner, "insert into card values (7, 1)").state()).isEqualTo("55P03");
        run(bob, "commit");
        run(
                bob,
                "begin isolation level serializable",
                "select * from card",
                "insert into card values (8, 2)",
                "commit");
        assertThat(writableBy("bob")).containsExactly("intarsia_logs");
    }

    @Test
    void whatTheFirstReleaseLeftInTwoRolesSchemasIsMerged() throws Exception {
        open(Engines.POSTGRES, "public.card", OWN_SCHEMAS);
        atBoth(CARD, "grant all on card, card_id_seq to ann, bob", "grant create on schema public to ann, bob");
        for (String site : List.of("a", "b")) {
            try (InputStream dump = getClass().getResourceAsStream("/first-release/roles-" + site + ".sql")) {
                Servers.execute(bed.siteUrl(site), new String(dump.readAllBytes(), StandardCharsets.UTF_8));
            }
        }
        Connection ann = as("ann");
        assertThat(Answer.of(ann, "select id from low").value()).isEqualTo("1");
        assertThat(schemasOfOwnTables("a")).as("after mere reading").containsExactly("ann", "bob");
        run(ann, USE_EVERY_TABLE);
        assertThat(Answer.of(ann, "select nextval('ticket')").value()).isEqualTo("101");

        Connection bob = as("bob");
        assertThat(Answer.of(bob, "select min(id) from (table low union all table high) ids")
                        .value())
                .isEqualTo("1");
        run(bob, USE_EVERY_TABLE);
        assertThat(Answer.of(ann, "select count(*) from high where id > 52").value())
                .isEqualTo("1");
        assertKeyIsKeptBetween(ann, bob);
        assertThat(schemasOfOwnTables("a")).containsExactly("public");
        assertThat(schemasOfOwnTables("b")).containsExactly("public");
        assertThat(writableBy("stranger")).isEmpty();
    }

    @Test
    void aTableThatHasMovedStaysWithinReachOfOtherRolesThatRunTheFirstRelease() throws Exception {
        open(Engines.POSTGRES, "public.card", OWN_SCHEMAS);
        atBoth(
                CARD,
                "grant all on card to ann, bob",
                "grant create on schema public to ann",
                "grant usage on schema ann to bob");
        try (InputStream dump = getClass().getResourceAsStream("/first-release/roles-a.sql")) {
            Servers.execute(bed.siteUrl("a"), new String(dump.readAllBytes(), StandardCharsets.UTF_8));
        }
        String database = bed.at("a", "select current_database()").value();
        bed.at("a", "alter role ann in database " + database + " set search_path = ann, public");
        run(as("ann"), "insert into card values (9, 1)");
        String mayLock = "select has_table_privilege(?, 'ann.intarsia_locks', 'insert') from pg_views"
                + " where schemaname = 'ann' and viewname = 'intarsia_locks'";
        assertThat(bed.at("a", mayLock, "bob").value()).isEqualTo("t");
        assertThat(bed.at("a", mayLock, "stranger").value()).isEqualTo("f");
        bed.at("a", "alter role ann in database " + database + " reset all");
    }

    @Test
    void whatTheFirstReleaseLeftInTheSchemaOfAUrlStaysThere() throws Exception {
        open(Engines.POSTGRES, "public.card", OWN_SCHEMAS);
        atBoth(CARD, "grant usage on schema ann to public");
        try (InputStream dump = getClass().getResourceAsStream("/first-release/roles-a.sql")) {
            Servers.execute(bed.siteUrl("a"), new String(dump.readAllBytes(), StandardCharsets.UTF_8));
        }
        Files.writeString(
                bed.file(),
                Files.readString(bed.file())
                        .replace(bed.siteUrl("a") + '"', bed.siteUrl("a") + "?currentSchema=ann\""));

        Connection owner = as(Servers.USER);
        run(owner, "insert into card values (9, 1)");
        assertThat(Answer.of(owner, "select nextval('ticket') + count(*) from low")
                        .value())
                .isEqualTo("103");
        assertThat(bed.at(
                                "a",
                                "select count(*)" + OWN_TABLES + " and relnamespace = 'ann'::regnamespace"
                                        + " and not has_table_privilege('stranger', oid, 'insert, update, delete')")
                        .value())
                .isEqualTo("5");
        assertThat(schemasOfOwnTables("a")).containsExactly("ann", "bob");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void atH2OnlyUsersWithRightsOnTheDataGetPastTheGuard(boolean leftByFirstRelease) throws Exception {
        open(Engines.H2, "card", "create role readers");
        if (leftByFirstRelease) {
            atBoth(
                    "CREATE TABLE IF NOT EXISTS intarsia_locks (lock_key BIGINT PRIMARY KEY)",
                    "GRANT SELECT, INSERT, DELETE ON intarsia_locks TO PUBLIC",
                    "CREATE TABLE IF NOT EXISTS intarsia_tickets (table_name VARCHAR(500) PRIMARY KEY, ticket BIGINT NOT NULL)",
                    "GRANT SELECT, INSERT, UPDATE ON intarsia_tickets TO PUBLIC");
        }
        Connection admin = as(Servers.USER);
        run(admin, "create table card (id serial primary key, branch int)");
        run(admin, USE_EVERY_TABLE);
        closeConnections();
        for (String user : List.of("stranger", "ann", "bob", "carl")) {
            atBoth("create user " + user + " password '" + Servers.PASSWORD + "'");
        }
        atBoth(
                "grant select on card to readers",
                "grant readers to ann",
                "grant select on schema public to bob",
                "grant select, insert on card to carl");

        run(as("carl"), "insert into card values (7, 1)");
        run(as("carl"), "begin isolation level serializable", "delete from card where false", "commit");
        for (String reader : List.of("bob", "ann")) {
            assertThat(Answer.of(as(reader), "select count(*) from card").value())
                    .isEqualTo("3");
        }
        try (Connection stranger =
                DriverManager.getConnection(bed.siteUrl("a").replaceFirst(";.*", ""), "stranger", Servers.PASSWORD)) {
            for (String change : List.of(
                    "insert into intarsia_locks values (1)",
                    "insert into intarsia_tickets values ('x', 1)",
                    "update intarsia_tickets set ticket = 9",
                    "delete from intarsia_tickets",
                    "update intarsia_counters set last_value = 1",
                    "delete from intarsia_catalog",
                    "delete from intarsia_logs",
                    "delete from intarsia_preparers",
                    "select * from intarsia_pass")) {
                assertThat(Answer.of(stranger, change).state()).as(change).isIn("23513", "90096");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"select count(*) from card", "insert into card values (3, 1), (4, 2)"})
    void atH2CommittedRowsOfTheGateAreClearedAway(String sql) throws Exception {
        open(Engines.H2, "card");
        Connection admin = as(Servers.USER);
        run(admin, "create table card (id int primary key, branch int)", "insert into card values (1, 1), (2, 2)");
        for (String site : List.of("a", "b")) {
            bed.at(site, "insert into intarsia_locks select " + site.hashCode() * 16 + " + x from system_range(0, 15)");
        }
        run(admin, sql, "select count(*) from card");
        assertThat(bed.at("b", "select count(*) from intarsia_locks").value()).isEqualTo("0");
    }

    /** The second inserts at site b while the first has not yet committed the same key at site a. */
    private void assertKeyIsKeptBetween(Connection first, Connection second) throws Exception {
        run(first, "begin", "insert into card values (700, 1)");
        CompletableFuture<Answer> rival =
                CompletableFuture.supplyAsync(() -> Answer.of(second, "insert into card values (700, 2)"));
        String waiting =
                "select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'transactionid'";
        while (!rival.isDone() && bed.at("a", waiting).value().equals("0")) {
            Thread.sleep(20);
        }
        run(first, "commit");
        assertThat(rival.get().state()).as("%s", rival.get()).isEqualTo("23505");
    }

    private void open(Engines engines, String table, String... setUp) throws SQLException, IOException {
        bed = Testbed.open(engines, 2, YAML.formatted(table));
        // Only an admin may connect to H2 with that option.
        Files.writeString(
                bed.file(),
                Files.readString(bed.file())
                        .replace(", user: " + Servers.USER + ", password: " + Servers.PASSWORD, "")
                        .replace(";DB_CLOSE_DELAY=-1", ""));
        atBoth(setUp);
    }

    private void atBoth(String... statements) throws SQLException {
        Servers.execute(bed.siteUrl("a"), statements);
        Servers.execute(bed.siteUrl("b"), statements);
    }

    private Connection as(String role) throws SQLException {
        connections.add(DriverManager.getConnection(bed.url(), role, Servers.PASSWORD));
        return connections.get(connections.size() - 1);
    }

    private void closeConnections() throws SQLException {
        for (Connection connection : connections) {
            connection.close();
        }
        Federations.closeIdle();
    }

    private static void run(Connection connection, String... statements) throws SQLException {
        for (String sql : statements) {
            Answer.of(connection, sql).orFail();
        }
    }

    private List<String> schemasOfOwnTables(String site) throws SQLException {
        return column(bed.at(site, "select distinct relnamespace::regnamespace::text" + OWN_TABLES + " order by 1"));
    }

    private List<String> writableBy(String role) throws SQLException {
        return column(bed.at(
                "a",
                "select relname" + OWN_TABLES
                        + " and has_table_privilege(?, oid, 'insert, update, delete, truncate') order by 1",
                role));
    }

    private static List<String> column(Answer answer) {
        return answer.rows().stream().map(row -> row.get(0)).toList();
    }
}
