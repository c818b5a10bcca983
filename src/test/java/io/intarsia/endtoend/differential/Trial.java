package io.intarsia.endtoend.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Testbed;
import io.intarsia.endtoend.differential.Draft.Drawn;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One seed's run: a layout, its data, and a series of queries and writes. */
final class Trial {
    private static final int ROWS_TRIED = 30;
    private static final int MOST_FAULTS = 3;
    private static final int SHRINKING_TRIES = 200;

    private final Testbed bed;
    private final RandomLayout layout;
    private final Random random;
    private final List<String> faults = new ArrayList<>();
    private int queries;
    private int queriesWithRows;

    Trial(Testbed bed, RandomLayout layout, Random random) {
        this.bed = bed;
        this.layout = layout;
        this.random = random;
    }

    /** The statements that were answered wrongly. A wrong write ends the run, since the two sides then hold different data. */
    List<String> run(int steps) throws SQLException {
        try {
            fill();
            for (int step = 0; step < steps && faults.size() < MOST_FAULTS; step++) {
                switch (random.nextInt(12)) {
                    case 0, 1, 2 -> write(step);
                    case 3 -> transaction(step);
                    default -> query();
                }
            }
            bed.assertPlacement();
            assertThat(queriesWithRows * 4)
                    .as("four times the queries that gave rows")
                    .isGreaterThanOrEqualTo(queries - ROWS_TRIED);
        } catch (AssertionError fault) {
            faults.add(fault.getMessage());
        }
        return faults;
    }

    private void fill() throws SQLException {
        for (Subject table : Subject.values()) {
            bed.run(table.create());
        }
        bed.defineFragmentsAtReference();
        // Now and then nested subqueries multiply into a query that would take even PostgreSQL many minutes.
        Answer.of(bed.reference(), "set statement_timeout = '5s'").orFail();
        for (Subject table : Subject.values()) {
            for (int i = 0; i < ROWS_TRIED; i++) {
                Drawn insert = new RandomWrites(Dice.of(random), layout, table, 0).filling();
                bed.compare(insert.sql(), insert.sql(), insert.parameters().toArray());
            }
        }
    }

    private void transaction(int step) throws SQLException {
        bed.run(
                "begin isolation level " + Dice.of(random).pick("read committed", "repeatable read", "serializable"),
                "savepoint s");
        if (!write(step) || random.nextInt(4) == 0) {
            bed.run("rollback to savepoint s");
        }
        bed.same(
                "select shop.id, item.id, seq from shop full join item on item.shop = shop.id left join part on part.item = item.id");
        bed.run(random.nextBoolean() ? "commit" : "rollback");
    }

    /** Whether it succeeded. Of several rows that are each wrong in their own way, any may be reported. */
    private boolean write(int step) throws SQLException {
        Dice dice = Dice.of(random);
        Subject table = Subject.any(dice);
        Drawn write = new RandomWrites(dice, layout, table, step).statement();
        Answer expected = expected(write);
        Answer actual = actual(write);
        boolean bothWrongData =
                Stream.of(expected, actual).allMatch(answer -> answer.state().matches("2[23].*"));
        Optional<String> difference = bothWrongData ? Optional.empty() : actual.differenceFrom(expected, false);
        if (difference.isEmpty() && actual.succeeded()) {
            Drawn all = new Drawn("select * from " + table, List.of());
            difference =
                    actual(all).differenceFrom(expected(all), false).map(found -> "left in " + table + ":\n" + found);
        }
        if (difference.isPresent()) {
            throw new AssertionError(write + "\n" + difference.get());
        }
        return actual.succeeded();
    }

    private void query() throws SQLException {
        Dice dice = Dice.of(random);
        Drawn query = RandomQueries.statement(dice, layout);
        Answer expected = expected(query);
        queries++;
        queriesWithRows += expected.rows().isEmpty() ? 0 : 1;
        if (fault(query, expected).isPresent()) {
            faults.add(shrunk(dice.thrown(), query));
        }
    }

    /** Draws the query again with stretches of its choices left out or set to zero, for as long as it stays wrong. */
    private String shrunk(List<Integer> choices, Drawn query) throws SQLException {
        List<Integer> best = choices;
        Drawn smallest = query;
        int tries = 0;
        for (int width : List.of(64, 16, 8, 4, 3, 2, 1, 1, 1)) {
            for (int at = 0; at < 2 * best.size() && tries < SHRINKING_TRIES; at++) {
                Dice dice = Dice.loaded(simplified(best, at / 2, width, at % 2 == 0));
                Drawn candidate = RandomQueries.statement(dice, layout);
                if (candidate.sql().length() < smallest.sql().length()) {
                    tries++;
                    if (fault(candidate, expected(candidate)).isPresent()) {
                        best = dice.thrown();
                        smallest = candidate;
                    }
                }
            }
        }
        Answer plan = actual(new Drawn("explain " + smallest.sql(), smallest.parameters()));
        return smallest + "\n" + fault(smallest, expected(smallest)).orElse("was answered wrongly only once")
                + plan.rows().stream().map(line -> "\n  | " + line.get(0)).collect(Collectors.joining());
    }

    private static List<Integer> simplified(List<Integer> choices, int from, int width, boolean leaveOut) {
        List<Integer> simpler = new ArrayList<>(choices);
        List<Integer> stretch = simpler.subList(from, Math.min(from + width, simpler.size()));
        if (leaveOut) {
            stretch.clear();
        } else {
            Collections.fill(stretch, 0);
        }
        return simpler;
    }

    /** The few queries that PostgreSQL itself turns down or gives up on prove nothing. */
    private Optional<String> fault(Drawn query, Answer expected) throws SQLException {
        return expected.succeeded()
                ? actual(query).differenceFrom(expected, Testbed.isOrdered(query.sql()))
                : Optional.empty();
    }

    private Answer expected(Drawn statement) {
        return Answer.of(
                bed.reference(),
                statement.referenceSql(),
                statement.parameters().toArray());
    }

    private Answer actual(Drawn statement) throws SQLException {
        return bed.answer(statement.sql(), statement.parameters().toArray());
    }
}
