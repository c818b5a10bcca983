package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.intarsia.endtoend.Answer;
import io.intarsia.testing.Servers;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllInOneJarTest {
    private static final Path JAR = Path.of(System.getProperty("intarsia.root"), "driver/target/intarsia-jdbc-all.jar");

    @BeforeAll
    static void needsTheJar() {
        assumeTrue(Files.exists(JAR), "the jar is built by mvn verify, not by mvn test");
    }

    /** The H2 file is written by the stock H2 before, and read by it after. */
    @ParameterizedTest
    @ValueSource(strings = {"atomikos", "narayana"})
    void aProgramTransfersWithOnlyTheJar(String manager, @TempDir Path directory) throws Exception {
        String postgres = Servers.newPostgres();
        String h2 = "jdbc:h2:" + directory.resolve("south");
        String table = "create table account (id int primary key, owner varchar(9), balance int)";
        Servers.execute(postgres, table, "insert into account values (1, 'Zoe', 100)");
        Servers.execute(h2, table, "insert into account values (2, 'ada', 0)");
        Path file = Files.writeString(directory.resolve("bank.yaml"), """
                version: 1
                collation: en-US
                transactions: {manager: %s}
                sites:
                  north: {url: "%s?sslfactory=org.postgresql.ssl.NonValidatingFactory", user: postgres, password: secret}
                  south: {url: "jdbc:h2:./south", user: postgres, password: secret}
                tables:
                  account:
                    fragments:
                      account1: {where: id = 1, at: north, table: account}
                      account2: {otherwise: true, at: south, table: account}
                """.formatted(manager, postgres));
        assertThat(run(directory, "jdbc:intarsia:" + file))
                .containsExactly("ada 30", "Zoe 70", "io.intarsia.jdbc.IntarsiaDriver");
        try (Connection direct = Servers.connect(h2)) {
            assertThat(Answer.of(direct, "select balance from account").value()).isEqualTo("30");
        }
    }

    @Test
    void everyClassIsUnderOurOwnName() throws IOException {
        try (ZipFile jar = new ZipFile(JAR.toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("io/intarsia/"));
        }
    }

    private static List<String> run(Path directory, String url) throws IOException, InterruptedException {
        Path program = directory.resolve(Transfer.class.getName().replace('.', '/') + ".class");
        Files.createDirectories(program.getParent());
        try (InputStream code = Transfer.class.getResourceAsStream("Transfer.class")) {
            Files.copy(code, program);
        }
        Path output = directory.resolve("output");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        JAR + File.pathSeparator + directory,
                        Transfer.class.getName(),
                        url)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        Process process = builder.start();
        try {
            assertThat(process.waitFor(90, TimeUnit.SECONDS))
                    .as("the JVM exits by itself")
                    .isTrue();
            return Files.readAllLines(output);
        } finally {
            process.destroyForcibly();
        }
    }
}
