package io.intarsia.endtoend.objects;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** Row-level security that the sites already have, for a user to whom it applies. */
class SitePoliciesTest {
    private static final String OWN = "using (firm = current_setting('app.firm')::integer)";

    private static Testbed firms(String... definitions) throws SQLException, IOException {
        Testbed bed = Testbed.open(
                Engines.POSTGRES, 2, "tables:\n" + Layouts.split("deed") + Layouts.split("part") + "  kind: {at: a}\n");
        bed.adopt("a", "do $$ begin create role tenant login; exception when duplicate_object then null; end $$");
        bed.adopt(
                "a b",
                "grant all on schema public to tenant",
                "alter default privileges in schema public grant all on tables to tenant",
                "create table deed (id integer, zone integer, firm integer, code text, primary key (zone, id))",
                "create table part (id integer primary key, zone integer)",
                "alter table deed enable row level security");
        bed.adopt("a", "create table kind (id integer primary key)", "insert into deed values (1, 1, 1, 'own')");
        bed.adopt("b", "insert into deed values (2, 2, 1, 'own too'), (3, 2, 2, 'hidden')");
        bed.adopt("a b", definitions);
        Files.writeString(bed.file(), Files.readString(bed.file()).replace("user: " + Servers.USER, "user: tenant"));
        Answer.of(bed.reference(), "set role tenant").orFail();
        return bed;
    }

    @Test
    void eachSiteAppliesItsPolicies() throws SQLException, IOException {
        try (Testbed bed = firms("create policy own on deed " + OWN)) {
            bed.run(
                    "set app.firm = '1'",
                    "select * from deed",
                    "insert into deed values (4, 2, 1, 'new') returning *",
                    "update deed set code = code || '!'",
                    "delete from deed where id in (select max(id) from deed)",
                    "insert into deed values (1, 1, 1, 'x') on conflict (zone, id) do update set code = 'y'",
                    "select * from deed");
            bed.sameFailure("42501", "insert into deed values (5, 1, 2, 'foreign')");
            bed.sameFailure("23505", "insert into deed values (3, 2, 1, 'twin')");
            bed.refuses("insert into deed values (3, 2, 1, 'twin') on conflict do nothing", "policy \"own\"");
            bed.refuses("update deed set zone = 2 where id = 1", "moving a row", "policy \"own\"");
        }
    }

    @Test
    void keysAndForeignKeysAreNotCheckedAgainstVisibleRowsAlone() throws SQLException, IOException {
        try (Testbed bed = firms(
                "create policy own on deed " + OWN,
                "create unique index on deed (code)",
                "alter table deed add kind integer")) {
            bed.adopt("a", "alter table deed add foreign key (kind) references kind", "insert into kind values (1)");
            bed.adopt("b", "update deed set kind = 1 where id = 3");
            bed.run("set app.firm = '1'", "update deed set code = 'own', firm = 1 where id = 1 and zone = 1");
            bed.refuses("insert into deed values (4, 1, 1, 'hidden')", "deed_code_idx", "policy \"own\"");
            bed.refuses("update deed set code = 'hidden' where id = 1", "deed_code_idx");
            bed.refuses("delete from kind", "table \"deed\"", "policy \"own\"");
        }
    }

    @Test
    void policiesThatDifferByCommandAreNotMixedUp() throws SQLException, IOException {
        try (Testbed bed = firms(
                "create policy reads on deed for select " + OWN,
                "create policy adds on deed for insert with check (true)",
                "create policy changes on deed for update using (zone = 1)",
                "create policy drops on deed for delete using (true)")) {
            bed.run(
                    "set app.firm = '1'",
                    "insert into deed values (4, 1, 2, 'gift')",
                    "update deed set code = 'x' where zone = 2");
            bed.sameFailure("42501", "insert into deed values (5, 1, 2, 'gift') returning id");
            bed.refuses("delete from deed", "reads none of its columns");
            bed.refuses("update deed set code = 'y' where firm = 1", "may not lock");
            bed.same("select * from deed");
        }
    }

    @Test
    void aPolicyThatOneSiteCannotApplyStopsReads() throws SQLException, IOException {
        try (Testbed bed = firms("create policy own on deed using (id in (select id from part))")) {
            bed.refuses("select * from deed", "policy \"own\"", "table \"part\"");
        }
        try (Testbed bed = firms("create policy own on deed using (firm = 1)")) {
            bed.at("b", "alter table deed disable row level security");
            bed.refuses("select * from deed", "row-level security", "site \"b\"");
        }
    }

    @Test
    void aViewKeepsItsOwnersRightsAndItsOwnGrants() throws SQLException, IOException {
        try (Testbed bed = firms(
                "create policy own on deed using (firm = 1)",
                "create view all_deeds as select * from deed",
                "create view parts as select * from part",
                "revoke all on parts from tenant")) {
            bed.refuses("select * from all_deeds", "view \"all_deeds\"", "owner");
            bed.sameFailure("42501", "select * from parts");
        }
    }
}
