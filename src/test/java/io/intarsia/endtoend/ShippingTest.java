package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How many rows leave the sites, as EXPLAIN ANALYZE counts them, for answers that are also checked. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ShippingTest {
    private static final Pattern RECEIVED = Pattern.compile("Total at \\w+: (\\d+) rows? received");
    private static final String LAYOUT = """
            tables:
              employee:
                fragments:
                  employee1: {where: "id <= 200", at: a}
                  employee2: {where: "id > 200", at: b}
              assignment:
                fragments:
                  assignment1: {where: "employee <= 200", at: c}
                  assignment2: {where: "employee > 200", at: d}
              badge:
                fragments:
                  badge1: {where: "holder <= 200", at: a}
                  badge2: {where: "holder > 200", at: b}
              visit:
                follows: {table: employee, columns: [employee]}
                fragments:
                  visit1: {of: employee1}
                  visit2: {of: employee2}
              office: {at: [a, b, c, d]}
            """;

    private final Map<Engines, Testbed> beds = new EnumMap<>(Engines.class);

    @BeforeAll
    void fill() throws SQLException {
        for (Engines engines : List.of(Engines.POSTGRES, Engines.MIXED)) {
            Testbed bed = Testbed.open(engines, 4, LAYOUT);
            beds.put(engines, bed);
            bed.run(
                    "create table office (id int primary key, city text)",
                    "create table employee (id int primary key, name text, title text, office int)",
                    "create table assignment (employee int, project int, role text, hours int, primary key (employee, project))",
                    "create table badge (holder int primary key, colour text)",
                    "create table visit (employee int, seq int, primary key (employee, seq))",
                    "insert into office select n, 'city ' || n from generate_series(0, 4) n",
                    "insert into employee select n, 'name ' || n, case when n % 20 = 0 then 'manager' else 'staff' end, n % 5 from generate_series(1, 400) n",
                    "insert into assignment select n % 400 + 1, n, case when n % 50 = 0 then 'manager' else 'member' end, n % 7 from generate_series(1, 1000) n",
                    "insert into badge select n, 'colour ' || n % 3 from generate_series(1, 400) n",
                    "insert into visit select n % 400 + 1, n from generate_series(1, 800) n",
                    "analyze");
        }
    }

    @AfterAll
    void close() throws SQLException {
        for (Testbed bed : beds.values()) {
            bed.close();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            40;  select e.name from employee e join assignment a on a.employee = e.id where a.role = 'manager'
            80;  select e.name, a.project from employee e join assignment a on a.employee = e.id where e.title = 'manager'
            80;  select e.name, a.project from employee e left join assignment a on a.employee = e.id where e.title = 'manager'
            40;  select name from employee where id in (select employee from assignment where role = 'manager')
            80;  select name from employee e where title = 'manager' and not exists (select from assignment where employee = e.id and hours > 1)
            40;  select name, (select sum(hours) from assignment where employee = e.id) from employee e where title = 'manager'
            6;   select b.colour, count(*) from employee e join badge b on b.holder = e.id group by 1
            10;  select o.city, count(*) from employee e join office o on o.id = e.office group by 1
            2;   select count(*) from employee e join visit v on v.employee = e.id where e.title = 'manager'
            1;   select count(*) from employee e join visit v on v.employee = e.id where e.id < 50
            14;  select count(distinct hours), avg(project) from assignment
            10;  select id from employee order by id desc limit 3 offset 2
            0;   select * from employee where id < 5 and id > 300
            """)
    void shipsFewRows(int most, String query) throws SQLException {
        for (Testbed bed : beds.values()) {
            bed.same(query);
            String plan =
                    String.join("\n", bed.answer("explain analyze " + query).lines());
            assertThat(RECEIVED.matcher(plan)
                            .results()
                            .mapToInt(total -> Integer.parseInt(total.group(1)))
                            .sum())
                    .as(plan)
                    .isBetween(Math.min(1, most), most);
        }
    }

    @Test
    void fetchesInsteadWhenFarMoreRowsTurnUpThanExpected() throws SQLException {
        Testbed bed = beds.get(Engines.POSTGRES);
        String query = "select e.name, g from employee e join generate_series(1, 5000) g on g = e.id";

        bed.same(query);

        assertThat(bed.answer("explain analyze " + query).lines())
                .anyMatch(line -> line.contains("Too many rows to send"));
    }

    @Test
    void asksOneSiteForAKeyThatArrivesAsAParameter() throws SQLException {
        Testbed bed = beds.get(Engines.MIXED);

        assertThat(bed.answer("explain select name from employee where id = ?", 7)
                        .lines()
                        .get(0))
                .isEqualTo("Remote request: a");
        assertThat(bed.answer("explain select name from employee where id = ?", 207)
                        .lines()
                        .get(0))
                .isEqualTo("Remote request: b");
        assertThat(bed.answer("explain update employee set name = 'x' where id = ?", 7)
                        .lines()
                        .get(0))
                .isEqualTo("Remote transaction: a");
        assertThat(bed.answer("explain select name from employee").lines().get(0))
                .isEqualTo("Distributed request: a, b");
    }
}
