package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitCommandTest {
    @Test
    void proposesAFileUnderWhichTheDataIsSound(@TempDir Path directory) throws SQLException, IOException {
        String north = Servers.newPostgres();
        String south = Servers.newH2();
        String shared = """
                create table product (id int primary key, name varchar(20));
                insert into product values (1, 'tea'), (2, 'rice');
                create table sale (id int primary key, cents int check (cents > 0));
                create table visit (id int primary key, shop varchar(5) not null);
                create table note (body varchar(9));
                insert into note values ('same');
                """;
        Servers.execute(
                north,
                shared,
                "create table client1 (id int primary key, region int not null check (region = 1), age int not null check (age > 0))",
                "insert into sale values (1, 5), (7, 6); insert into visit values (1, 'N'), (3, 'N')",
                "create table \"Only Here\" (x int); insert into note values ('more')");
        Servers.execute(
                south,
                shared,
                "create table client2 (id int primary key, region int not null check (region in (2, 3)), age int not null check (age > 0))",
                "insert into sale values (100, 5), (101, 6); insert into visit values (2, 'S'); insert into client2 values (5, 3, 40)");

        String proposed = Run.of(
                        "init",
                        "--name",
                        "shop",
                        "-U",
                        Servers.USER,
                        "--password=" + Servers.PASSWORD,
                        "no=" + north + "?password=" + Servers.PASSWORD,
                        "south=" + south)
                .output(0);

        assertThat(proposed)
                .doesNotContain(Servers.PASSWORD)
                .contains("?password=${NO_PASSWORD}", "product: {at: [no, south]}")
                .contains(
                        "sale_no: {where: \"id < 100\", at: no, table: sale}",
                        "sale_south: {where: \"id >= 100\", at: south, table: sale}")
                .contains("visit_south: {where: \"shop = 'S'\", at: south, table: visit}")
                .contains("  client:\n", "CHECK constraints", "note_south: {at: south, table: note}")
                .doesNotContain("age");
        Path file = Files.writeString(directory.resolve("shop.yaml"), proposed);
        String[] login = {"-DNO_PASSWORD=" + Servers.PASSWORD, "-DSOUTH_PASSWORD=" + Servers.PASSWORD};
        assertThat(Run.of("check", file, "--data", login[0], login[1]).out())
                .doesNotContain("holds rows", "more than once", "could not be checked");
        assertThat(Run.of(
                                "sql",
                                file,
                                login[0],
                                login[1],
                                "--format",
                                "csv",
                                "-e",
                                "select (select count(*) from sale) s, (select count(*) from product) p, (select max(region) from client) r, (select count(*) from \"Only Here\") o")
                        .output(0))
                .isEqualTo("s,p,r,o\n4,2,3,0\n");
    }

    @Test
    void failsForADatabaseThatDoesNotAnswer(@TempDir Path directory) {
        assertThat(Run.of("init", "jdbc:h2:" + directory.resolve("absent") + ";IFEXISTS=TRUE")
                        .output(1))
                .isEmpty();
        assertThat(Run.of("init", "jdbc:mysql://localhost/x").exit()).isEqualTo(2);
    }
}
