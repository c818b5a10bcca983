package io.intarsia.benchmarks;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sites that each have every table, under its own name, and the ways to present them as one database.
 *
 * @param ranges for each divided table, its column and how many values of it each site holds; the last holds the rest
 * @param replicated the tables of which each site has all rows
 */
record Sharding(Cluster cluster, List<String> sites, Map<String, Range> ranges, List<String> replicated) {
    static final int POOL_SIZE = 70;

    record Range(String column, long width) {}

    /** The rows of a table that a site holds. */
    String predicate(String table, int site) {
        Range range = ranges.get(table);
        if (range == null) {
            return "true";
        }
        String from = site == 0 ? "" : range.column() + " >= " + site * range.width();
        String to = site == sites.size() - 1 ? "" : range.column() + " < " + (site + 1) * range.width();
        return from + (from.isEmpty() || to.isEmpty() ? "" : " and ") + to;
    }

    /** Takes the file's {@code transactions} section, such as {@code manager: narayana}. */
    String intarsia(String transactions) throws IOException {
        StringBuilder file = new StringBuilder(
                "version: 1\nname: %s\ntransactions: {%s}\nsites:\n".formatted(cluster.newName(), transactions));
        file.append(eachSite(site -> "  s%d: {url: \"%s\", user: %s, pool-size: %d}\n"
                        .formatted(site, sites.get(site), Servers.USER, POOL_SIZE)))
                .append("tables:\n");
        for (String table : ranges.keySet()) {
            file.append("  %s:\n    fragments:\n".formatted(table));
            file.append(eachSite(site -> "      %1$s_%2$d: {where: \"%3$s\", at: s%2$d, table: %1$s}\n"
                    .formatted(table, site, predicate(table, site))));
        }
        replicated.forEach(table ->
                file.append("  %s: {at: [%s]}\n".formatted(table, eachSite(site -> "s" + site + ","))));
        return "jdbc:intarsia:" + cluster.newFile(file.toString());
    }

    /** Partitions that are foreign tables, with every option that makes them faster, and local replicated tables. */
    String foreignDataWrapper() throws SQLException {
        String url = cluster.newDatabase("create extension postgres_fdw; create schema shapes");
        StringBuilder script =
                new StringBuilder(eachSite(site -> """
                create server s%1$d foreign data wrapper postgres_fdw options (host '127.0.0.1', port '%2$d', dbname '%3$s',
                  async_capable 'true', fetch_size '10000', parallel_commit 'true');
                create user mapping for current_user server s%1$d options (user 'postgres');
                """.formatted(site, cluster.port(), database(sites.get(site)))));
        script.append("import foreign schema public from server s0 into shapes;");
        replicated.forEach(
                table -> script.append("create table %1$s as table shapes.%1$s; analyze %1$s;".formatted(table)));
        ranges.forEach((table, range) -> script.append("create table %1$s (like shapes.%1$s) partition by range (%2$s);"
                        .formatted(table, range.column()))
                .append(eachSite(site ->
                        "create foreign table %1$s_%2$d partition of %1$s for values from (%3$s) to (%4$s) server s%2$d options (table_name '%1$s');"
                                .formatted(
                                        table,
                                        site,
                                        site == 0 ? "minvalue" : site * range.width(),
                                        site == sites.size() - 1 ? "maxvalue" : (site + 1) * range.width())))
                .append("analyze %s;".formatted(table)));
        Stream.of("join", "aggregate")
                .forEach(step -> script.append(
                        "alter database %s set enable_partitionwise_%s = on;".formatted(database(url), step)));
        Servers.execute(url, script.toString());
        return url;
    }

    /** Its SQL federation engine is needed for joins across sites, and slows short statements down. */
    String shardingSphere(boolean federates) throws IOException {
        StringBuilder file = new StringBuilder("databaseName: %s\ndataSources:\n".formatted(cluster.newName()));
        file.append(eachSite(site -> """
                  s%d:
                    dataSourceClassName: com.zaxxer.hikari.HikariDataSource
                    jdbcUrl: "%s"
                    username: %s
                    maximumPoolSize: %d
                    minimumIdle: 1
                """.formatted(site, sites.get(site), Servers.USER, POOL_SIZE)));
        file.append("rules:\n- !SHARDING\n  tables:\n");
        ranges.forEach((table, range) -> file.append("""
                    %1$s:
                      actualDataNodes: s${0..%2$d}.%1$s
                      databaseStrategy: {standard: {shardingColumn: %3$s, shardingAlgorithmName: %1$s}}
                """.formatted(table, sites.size() - 1, range.column())));
        file.append("  shardingAlgorithms:\n");
        ranges.forEach(
                (table, range) -> file.append("""
                    %s:
                      type: INLINE
                      props:
                        algorithm-expression: s${Math.min((%s as long).intdiv(%d), %dL)}
                        allow-range-query-with-inline-sharding: true
                """.formatted(table, range.column(), range.width(), sites.size() - 1)));
        file.append(replicated.isEmpty() ? "" : "- !BROADCAST\n  tables: " + replicated + "\n");
        file.append(
                federates
                        ? "sqlFederation:\n  sqlFederationEnabled: true\n  executionPlanCache: {initialCapacity: 100, maximumSize: 1000}\n"
                        : "");
        return "jdbc:shardingsphere:absolutepath:" + cluster.newFile(file.toString());
    }

    private String eachSite(IntFunction<String> text) {
        return IntStream.range(0, sites.size()).mapToObj(text).collect(Collectors.joining());
    }

    private static String database(String url) {
        return url.substring(url.lastIndexOf('/') + 1);
    }
}
