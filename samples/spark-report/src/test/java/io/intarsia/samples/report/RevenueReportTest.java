package io.intarsia.samples.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two sites are PostgreSQL, and the archive is embedded H2. The pom keeps Spark local. */
class RevenueReportTest {
    private static final Path SAMPLE = Path.of(System.getProperty("intarsia.root"), "samples/spark-report");
    private static final Pattern READ_OF_A_TASK = Pattern.compile("(?i)(.*task.*)\\|(\\w+): .*\\bsale_.*");

    @Test
    void eachPartitionAsksOneSiteAndTheResultIsWrittenBack(@TempDir Path directory) throws Exception {
        String recent = Servers.newPostgres() + "?user=" + Servers.USER;
        System.setProperty("RECENT_URL", recent);
        System.setProperty("CURRENT_URL", Servers.newPostgres() + "?user=" + Servers.USER);
        String url = "jdbc:intarsia:" + Files.copy(SAMPLE.resolve("sales.yaml"), directory.resolve("sales.yaml"));
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(Files.readString(SAMPLE.resolve("setup.sql")));
            statement.execute("create table revenue (stale integer)");
        }

        RevenueReport.main(new String[] {url});

        assertThat(revenueAt(recent)).containsExactly("ink 56062.50", "pad 56437.50", "pen 56812.50");
        assertThat(sitesByTask().values())
                .containsExactlyInAnyOrder(List.of("archive"), List.of("recent"), List.of("current"));
    }

    private static Map<String, List<String>> sitesByTask() throws IOException {
        return Files.readAllLines(SAMPLE.resolve("target/site-sql.log")).stream()
                .map(READ_OF_A_TASK::matcher)
                .filter(Matcher::matches)
                .collect(Collectors.groupingBy(
                        line -> line.group(1), Collectors.mapping(line -> line.group(2), Collectors.toList())));
    }

    private static List<String> revenueAt(String site) throws SQLException {
        try (Connection connection = Servers.connect(site);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select product || ' ' || total from revenue order by 1")) {
            List<String> lines = new ArrayList<>();
            while (rows.next()) {
                lines.add(rows.getString(1));
            }
            return lines;
        }
    }
}
