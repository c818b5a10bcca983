package io.intarsia.endtoend.isolation;

import static java.sql.Connection.TRANSACTION_READ_COMMITTED;
import static java.sql.Connection.TRANSACTION_REPEATABLE_READ;
import static java.sql.Connection.TRANSACTION_SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.sql.Connection;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each classic anomaly at each level, over rows 1 and 2 at different sites, beside one PostgreSQL. */
class AnomalyTest {
    static final String LAYOUT = """
            tables:
              item:
                fragments:
                  odd: {where: "id % 2 = 1", at: a}
                  even: {otherwise: true, at: b}
            """;

    private static final int NEVER = Connection.TRANSACTION_NONE;

    /** Both rows start at 10. {@code lastPossibleAt} is the strictest level that allows the anomaly. */
    private record Anomaly(String name, int lastPossibleAt, Predicate<Schedule.Outcome> occurred, String steps) {}

    private static final List<Anomaly> ANOMALIES = List.of(
            new Anomaly("dirty read", NEVER, outcome -> read(outcome, '2').contains(22), """
                    1 update item set amount = 11
                    2 select sum(amount) from item
                    1 rollback
                    2 commit"""),
            new Anomaly(
                    "non-repeatable read",
                    TRANSACTION_READ_COMMITTED,
                    outcome -> read(outcome, '1').contains(22),
                    """
                    1 select sum(amount) from item
                    2 update item set amount = 11
                    2 commit
                    1 select sum(amount) from item
                    1 commit"""),
            new Anomaly(
                    "read skew",
                    TRANSACTION_READ_COMMITTED,
                    outcome -> read(outcome, '1').contains(15),
                    """
                    1 select amount from item where id = 1
                    2 update item set amount = 5 where id = 1
                    2 update item set amount = 15 where id = 2
                    2 commit
                    1 select amount from item where id = 2
                    1 commit"""),
            new Anomaly(
                    "phantom",
                    TRANSACTION_READ_COMMITTED,
                    outcome -> read(outcome, '1').contains(3),
                    """
                    1 select count(*) from item where amount = 10
                    2 insert into item values (4, 10)
                    2 commit
                    1 select count(*) from item where amount = 10
                    1 commit"""),
            new Anomaly(
                    "moving row seen twice",
                    TRANSACTION_READ_COMMITTED,
                    outcome -> read(outcome, '1').contains(2),
                    """
                    1 select count(*) from item where id = 1
                    2 update item set id = 4 where id = 1
                    2 commit
                    1 select count(*) from item where id in (2, 4)
                    1 commit"""),
            new Anomaly("lost update", TRANSACTION_READ_COMMITTED, AnomalyTest::allCommitted, """
                    1 select sum(amount) from item
                    2 select sum(amount) from item
                    1 update item set amount = 11
                    2+ update item set amount = 12
                    1 commit
                    2 commit"""),
            new Anomaly("write skew", TRANSACTION_REPEATABLE_READ, AnomalyTest::allCommitted, """
                    1 select sum(amount) from item
                    2 select sum(amount) from item
                    1 update item set amount = 0 where id = 1
                    2 update item set amount = 0 where id = 2
                    1 commit
                    2 commit"""),
            new Anomaly("write skew on absent rows", TRANSACTION_REPEATABLE_READ, AnomalyTest::allCommitted, """
                    1 select count(*) from item where amount = 7
                    2 select count(*) from item where amount = 7
                    1 insert into item values (3, 7)
                    2 insert into item values (4, 7)
                    1 commit
                    2 commit"""),
            new Anomaly(
                    "a reader that sees no serial order", TRANSACTION_REPEATABLE_READ, AnomalyTest::allCommitted, """
                    1 select sum(amount) from item
                    2 update item set amount = 30 where id = 2
                    2 commit
                    3 select sum(amount) from item
                    3 commit
                    1 update item set amount = 0 where id = 1
                    1 commit"""));

    private static List<Integer> read(Schedule.Outcome outcome, char transaction) {
        return outcome.reads().get(transaction);
    }

    private static boolean allCommitted(Schedule.Outcome outcome) {
        return outcome.failures().isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void eachLevelAllowsWhatPostgresAllows(Engines engines) throws Exception {
        try (Testbed bed = Testbed.open(engines, 2, LAYOUT)) {
            bed.run("create table item (id int primary key, amount int not null)");
            for (Anomaly anomaly : ANOMALIES) {
                for (int level :
                        List.of(TRANSACTION_READ_COMMITTED, TRANSACTION_REPEATABLE_READ, TRANSACTION_SERIALIZABLE)) {
                    bed.run("delete from item", "insert into item values (1, 10), (2, 10)");
                    Schedule schedule = new Schedule(anomaly.steps().lines().toList());
                    Schedule.Outcome outcome = schedule.run(bed::connect, level);
                    String name = anomaly.name() + " at JDBC level " + level;
                    assertThat(outcome)
                            .as(name)
                            .isEqualTo(schedule.run(() -> Servers.connect(bed.referenceUrl()), level));
                    assertThat(anomaly.occurred().test(outcome)).as(name).isEqualTo(level <= anomaly.lastPossibleAt());
                    bed.same("select * from item");
                }
            }
        }
    }
}
