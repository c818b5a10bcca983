package io.intarsia.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.intarsia.testing.Servers;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs in JVMs of their own, which have the all-in-one jar and no other part of the driver. */
class ToolsTest {
    private static final Path ROOT = Path.of(System.getProperty("intarsia.root"));
    private static final Path JAR = ROOT.resolve("driver/target/intarsia-jdbc-all.jar");
    private static final String TOOLS = ROOT.resolve("src/tools/target/lib") + File.separator + "*";

    @TempDir
    Path directory;

    @BeforeAll
    static void needsTheJar() {
        assumeTrue(Files.exists(JAR), "the jar is built by mvn verify, not by mvn test");
    }

    @Test
    void sqlLineBrowsesQueriesAndCommits() throws Exception {
        Shop shop = Shop.filled(Shop.Head.H2, directory);
        Files.writeString(directory.resolve("script.sql"), """
                !dbinfo
                !tables
                !columns product
                !importedkeys purchase
                !indexes purchase
                !autocommit off
                update customer set region = 'S' where name = 'Ada';
                !commit
                delete from customer;
                !rollback
                select * from spending order by name;
                """);

        String output = run(
                TOOLS + File.pathSeparator + JAR,
                "sqlline.SqlLine",
                List.of("-u", shop.url(), "-n", Servers.USER, "-p", Servers.PASSWORD),
                List.of("--outputformat=csv", "--run=script.sql"));

        assertThat(output)
                .containsSubsequence(
                        "'customer','TABLE','Who buys'",
                        "'spending','VIEW'",
                        "'price','2','numeric','8'",
                        "purchase_customer_id_fkey",
                        "purchase_by_customer",
                        "'Ada','16.50'",
                        "'Bo','11.00'")
                .doesNotContain("customer_north", "intarsia_", "Error:");
        assertThat(shop.namesInTheSouth()).containsExactly("Ada", "Bo");
    }

    @Test
    void schemaSpyDescribesTheVirtualSchemaWithItsPostgresQueries() throws Exception {
        Shop.filled(Shop.Head.H2, directory);
        Files.writeString(directory.resolve("intarsia.properties"), """
                extends=pgsql11
                driver=io.intarsia.jdbc.IntarsiaDriver
                connectionSpec=jdbc:intarsia:<db>.yaml
                """);

        String output = run(
                TOOLS,
                "org.schemaspy.Main",
                List.of("-t", "intarsia.properties", "-dp", JAR.toString(), "-db", "shop", "-s", "public"),
                List.of("-u", Servers.USER, "-p", Servers.PASSWORD, "-o", "report", "-nohtml"));

        assertThat(output).doesNotContain("WARN", "ERROR");
        assertThat(directory.resolve("report/shop.public.xml"))
                .content()
                .contains(
                        "remarks=\"Who buys\"",
                        "foreignKey=\"purchase_customer_id_fkey\"",
                        "name=\"product_price_check\"",
                        "name=\"purchase_by_customer\"",
                        "name=\"invoice_number\"",
                        "viewSql=")
                .doesNotContain("customer_north", "intarsia_");
    }

    /** Runs a program to its end, with the test's directory as its working and home directory, and gives its output. */
    private String run(String classPath, String main, List<String> connection, List<String> options)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.home=" + directory,
                "-cp",
                classPath,
                main));
        command.addAll(connection);
        command.addAll(options);
        Path output = directory.resolve("output");
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the tool ends").isTrue();
            assertThat(process.exitValue()).as(Files.readString(output)).isZero();
            return Files.readString(output);
        } finally {
            process.destroyForcibly();
        }
    }
}
