package io.intarsia.benchmarks;

import static java.util.Objects.requireNonNull;

import io.intarsia.testing.Servers;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;

/** The tables and queries of TPC-H, from Trino's generator. */
final class TpchData {
    private static final String KEYS = """
            alter table region add primary key (r_regionkey);
            alter table nation add primary key (n_nationkey);
            alter table supplier add primary key (s_suppkey);
            alter table customer add primary key (c_custkey);
            alter table part add primary key (p_partkey);
            alter table partsupp add primary key (ps_partkey, ps_suppkey);
            alter table orders add primary key (o_orderkey);
            alter table lineitem add primary key (l_orderkey, l_linenumber);
            create index on supplier (s_nationkey);
            create index on customer (c_nationkey);
            create index on partsupp (ps_suppkey);
            create index on orders (o_custkey);
            create index on lineitem (l_suppkey);
            create index on lineitem (l_partkey, l_suppkey);
            """;

    private TpchData() {}

    /** Orders lie with their lines and parts with their supplies, so every other join of large tables crosses sites. */
    static Sharding layout(Cluster cluster, List<String> sites, double scale) {
        long orders = Math.round(6_000_000 * scale / sites.size());
        long parts = Math.round(200_000 * scale / sites.size());
        return new Sharding(
                cluster,
                sites,
                Map.of(
                        "orders", new Sharding.Range("o_orderkey", orders),
                        "lineitem", new Sharding.Range("l_orderkey", orders),
                        "part", new Sharding.Range("p_partkey", parts),
                        "partsupp", new Sharding.Range("ps_partkey", parts),
                        "customer", new Sharding.Range("c_custkey", Math.round(150_000 * scale / sites.size()))),
                List.of("region", "nation", "supplier"));
    }

    /** Fills a database with the rows of each table for which the predicate is true. */
    static void load(String url, double scale, UnaryOperator<String> predicate) throws IOException, SQLException {
        try (Connection connection = Servers.connect(url)) {
            for (TpchTable<?> table : TpchTable.getTables()) {
                String name = table.getTableName();
                Servers.execute(
                        url,
                        table.getColumns().stream()
                                .map(TpchData::definition)
                                .collect(Collectors.joining(", ", "create table " + name + " (", ")")));
                String copy = "copy " + name + " from stdin (delimiter '|') where " + predicate.apply(name);
                try (OutputStream out = new PGCopyOutputStream(connection.unwrap(PGConnection.class), copy)) {
                    for (TpchEntity row : table.createGenerator(scale, 1, 1)) {
                        String line = row.toLine();
                        out.write((line.substring(0, line.lastIndexOf('|')) + "\n").getBytes(StandardCharsets.UTF_8));
                    }
                }
            }
        }
        Servers.execute(url, KEYS, "vacuum analyze");
    }

    private static String definition(TpchColumn<?> column) {
        String type = switch (column.getType().getBase()) {
            case VARCHAR ->
                "varchar(%d)".formatted(column.getType().getPrecision().orElseThrow());
            case DOUBLE -> "numeric(15, 2)";
            case IDENTIFIER -> "bigint";
            case INTEGER, DATE -> column.getType().getBase().name();
        };
        return "%s %s not null".formatted(column.getColumnName(), type);
    }

    /** Query 15 creates a view, which becomes an item of WITH. */
    static String query(int number) throws IOException {
        try (InputStream in =
                requireNonNull(TpchTable.class.getResourceAsStream("queries/q%d.sql".formatted(number)))) {
            String[] statements = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .replaceAll("(?m)^--.*", "")
                    .strip()
                    .split(";\\s*", -1);
            return statements[0].startsWith("CREATE")
                    ? statements[0].replaceFirst("(?s).*?VIEW (\\w+) AS", "with $1 as (") + ") " + statements[1]
                    : statements[0];
        }
    }
}
