package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A federation over new, empty sites a, b, c and so on, with one PostgreSQL beside it as the reference.
 *
 * <pre>{@code
 * try (Testbed bed = Testbed.open(Engines.MIXED, "tables: {t: {at: [a, b]}}")) {
 *     bed.run("create table t (k int primary key)", "insert into t values (1), (2)");
 *     bed.same("select * from t where k = ?", 2);
 *     bed.sameFailure("23505", "insert into t values (1)");
 *     assertThat(bed.at("b", "select count(*) from t").value()).isEqualTo("2");
 * }
 * }</pre>
 *
 * The federation opens on first use, so a test can fill the sites before that.
 */
public final class Testbed implements AutoCloseable {
    /** Strings, quoted names and comments. */
    private static final Pattern UNSTRUCTURED = Pattern.compile(
            "(?is)\\be'(?:[^'\\\\]++|\\\\.|'')*+'|'[^']*+'|\"[^\"]*+\"|(\\$(?:[a-z_]\\w*)?\\$).*?\\1|--[^\\n]*|/\\*.*?\\*/");

    private static final Pattern ORDER_BY = Pattern.compile("(?i)\\border\\s+by\\b");

    private final Map<String, String> sites = new LinkedHashMap<>();
    private final List<Connection> connections = new ArrayList<>();
    private final Path file;
    private final String referenceUrl;
    private final Connection reference;
    private @Nullable Connection connection;

    private Testbed(Engines engines, int siteCount, String yaml) throws IOException, SQLException {
        StringBuilder text = new StringBuilder("version: 1\nname: testbed\nsites:\n");
        for (int i = 0; i < siteCount; i++) {
            String name = siteName(i);
            sites.put(name, Databases.borrow(engines.isH2(i)));
            text.append("  %s: {url: \"%s\", user: %s, password: %s}\n"
                    .formatted(name, siteUrl(name), Servers.USER, Servers.PASSWORD));
        }
        file = Files.writeString(Files.createTempDirectory("intarsia-testbed").resolve("testbed.yaml"), text + yaml);
        referenceUrl = Databases.borrowReference();
        // Without a threshold of zero, pgjdbc would switch to binary transfer, in which getString formats values
        // otherwise.
        reference = Servers.connect(referenceUrl + "?prepareThreshold=0");
    }

    /** Three sites. The YAML is the rest of the file: {@code tables}, and other top-level keys if wanted. */
    public static Testbed open(Engines engines, String yaml) throws SQLException {
        return open(engines, 3, yaml);
    }

    public static Testbed open(Engines engines, int siteCount, String yaml) throws SQLException {
        try {
            return new Testbed(engines, siteCount, yaml);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static String siteName(int index) {
        return Character.toString('a' + index);
    }

    public Path file() {
        return file;
    }

    public String url() {
        return "jdbc:intarsia:" + file;
    }

    public String siteUrl(String site) {
        return Objects.requireNonNull(sites.get(site), site);
    }

    /** The connection to the federation on which this class runs statements. */
    public Connection connection() throws SQLException {
        if (connection == null) {
            connection = connect();
        }
        return connection;
    }

    /** A further connection to the federation, which is closed with the testbed. */
    public Connection connect() throws SQLException {
        Connection opened = DriverManager.getConnection(url());
        connections.add(opened);
        return opened;
    }

    public Connection reference() {
        return reference;
    }

    public String referenceUrl() {
        return referenceUrl;
    }

    /** Runs a statement on the federation alone. */
    public Answer answer(String sql, Object... parameters) throws SQLException {
        return Answer.of(connection(), sql, parameters);
    }

    /** Runs a statement directly at a site, where it must succeed. */
    public Answer at(String site, String sql, Object... parameters) throws SQLException {
        try (Connection direct = Servers.connect(siteUrl(site))) {
            return Answer.of(direct, sql, parameters).orFail();
        }
    }

    /** Runs statements directly at some sites, given as in {@code "a c"}, and once on the reference. */
    public void adopt(String at, String... statements) throws SQLException {
        for (String site : at.split(" ", -1)) {
            Servers.execute(siteUrl(site), statements);
        }
        Servers.execute(referenceUrl, statements);
    }

    /** Runs a statement on the federation alone, which must refuse it with 0A000 and a message that has these words. */
    public void refuses(String sql, String... words) throws SQLException {
        Answer answer = answer(sql);
        assertThat(answer.state()).as("%s gave %s", sql, answer).isEqualTo("0A000");
        assertThat(answer.failure().getMessage()).contains(words);
    }

    /** Does {@link #same} for each statement. */
    public void run(String... statements) throws SQLException {
        for (String sql : statements) {
            same(sql);
        }
    }

    /**
     * Runs a statement on the federation and on the reference. Both must succeed, with the same update count, or the same labels,
     * types and rows. If it ends in ORDER BY the order must be the same too, so that should leave no ties.
     */
    public Answer same(String sql, Object... parameters) throws SQLException {
        return sameAs(sql, sql, parameters);
    }

    /** Like {@link #same} for a statement that the reference needs in other words, such as one that names a fragment. */
    public Answer sameAs(String sql, String referenceSql, Object... parameters) throws SQLException {
        return compare(sql, referenceSql, parameters).orFail();
    }

    /** Runs a statement on the federation and on the reference. Both must fail with the given SQLState. */
    public SQLException sameFailure(String state, String sql, Object... parameters) throws SQLException {
        Answer answer = compare(sql, sql, parameters);
        assertThat(answer.state()).as("%s gave %s", sql, answer).isEqualTo(state);
        return answer.failure();
    }

    /** Runs a statement on the federation and on the reference, which must succeed alike or fail alike. */
    public Answer compare(String sql, String referenceSql, Object... parameters) throws SQLException {
        Answer expected = Answer.of(reference, referenceSql, parameters);
        Answer actual = answer(sql, parameters);
        Optional<String> difference = actual.differenceFrom(expected, expected.succeeded() && isOrdered(referenceSql));
        if (difference.isPresent()) {
            String given = parameters.length == 0 ? "" : " with " + Arrays.deepToString(parameters);
            throw new AssertionError(sql + given + "\n" + difference.get(), actual.failure());
        }
        return actual;
    }

    /** Reads each copy of each listed table directly at its site. It must hold just the rows of the reference that belong there. */
    public void assertPlacement() throws SQLException {
        new Placement(this).check();
    }

    /** Gives the reference a view for each fragment of the tables so far, so that queries may name fragments on both sides. */
    public void defineFragmentsAtReference() {
        new Placement(this).defineViews();
    }

    @Override
    public void close() throws SQLException {
        for (Connection opened : connections) {
            opened.close();
        }
        Federations.closeIdle();
        reference.close();
        for (String url : sites.values()) {
            Databases.giveBack(url);
        }
        Databases.giveBackReference(referenceUrl);
        try (Stream<Path> files = Files.walk(file.getParent())) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Whether the statement has an ORDER BY outside all parentheses. */
    public static boolean isOrdered(String sql) {
        String outer = UNSTRUCTURED.matcher(sql).replaceAll(" ");
        for (String before = ""; !outer.equals(before); outer = outer.replaceAll("\\([^()]*\\)", " ")) {
            before = outer;
        }
        return ORDER_BY.matcher(outer).find()
                && !sql.stripLeading().regionMatches(true, 0, "insert", 0, "insert".length());
    }
}
