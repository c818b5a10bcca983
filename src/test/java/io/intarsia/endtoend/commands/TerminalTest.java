package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What reaches a terminal: every letter, but no password and no command from the data. */
class TerminalTest {
    private static final String COMMANDS = "\033]0;title\007\u009b2J\r";

    @TempDir
    Path directory;

    @Test
    void dataSendsNoCommandsExceptThroughCsv() throws SQLException {
        try (Testbed bed = Testbed.open(
                Engines.H2, 2, "tables: {t: {fragments: {t1: {where: n = 1, at: a}, t2: {otherwise: true, at: b}}}}")) {
            bed.answer("create table t (k text primary key, n int)").orFail();
            bed.at("a", "insert into t1 values (?, 2)", COMMANDS);
            Run error = Run.of("sql", bed.file(), "-e", "select k::int from t");
            String json = Run.of("sql", bed.file(), "-e", "select k from t", "--format", "json")
                    .output(0);
            for (String shown : new String[] {
                error.err(), json, Run.of("check", bed.file(), "--data").output(1)
            }) {
                assertThat(shown).contains("\\u001b]0;title").doesNotContain("\033", "\007", "\u009b");
            }
            assertThat(Run.of("sql", bed.file(), "-e", "select k from t", "--format", "csv")
                            .out())
                    .contains(COMMANDS);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "//127.0.0.1:1?password=hush",
                "//127.0.0.1:1/a/b?password=hush",
                "//ann:hush@127.0.0.1:1/a",
                "//ann:hush@127.0.0.1",
                "//127.0.0.1:1;password=hush",
                "//127.0.0.1:1/a&password=hush",
                "//127.0.0.1:1/a?password=hush%zz",
                "//127.0.0.1:1/a?user=ann;password=hush",
                "//127.0.0.1:1/a?sslpassword=hush"
            })
    void pgjdbcLogsNoPassword(String url) {
        Logger pgjdbc = Logger.getLogger("org.postgresql");
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
        handler.setLevel(Level.ALL);
        pgjdbc.addHandler(handler);
        pgjdbc.setLevel(Level.ALL);
        try {
            Run run = Run.of("init", "jdbc:postgresql:" + url);
            handler.flush();
            assertThat(run.output(1) + run.err() + log.toString(StandardCharsets.UTF_8))
                    .contains("08001")
                    .doesNotContain("hush");
        } finally {
            pgjdbc.setLevel(null);
            pgjdbc.removeHandler(handler);
        }
    }

    @Test
    void aPasswordInTheUrlStillLogsIn() throws SQLException {
        String url = Servers.newPostgres() + "?user=" + Servers.USER + "&password=" + Servers.PASSWORD;
        assertThat(Run.of("init", url).output(0)).contains("_PASSWORD}");
    }

    /** The start script, with a Java that adds the tests' class path. The shell writes the bytes, whatever this JVM's locale. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void lettersSurviveWithoutALocale() throws IOException, InterruptedException {
        Path java = Files.createDirectories(directory.resolve("bin")).resolve("java");
        Files.writeString(java, """
                #!/bin/sh
                while [ "$1" != -cp ]; do shift; done; shift 2
                exec '%s/bin/java' -XX:TieredStopAtLevel=1 -cp '%s' "$@"
                """.formatted(System.getProperty("java.home"), System.getProperty("java.class.path")));
        assertThat(java.toFile().setExecutable(true)).isTrue();
        Path script = Files.writeString(directory.resolve("run.sh"), """
                echo 'version: 1
                sites: {a: {url: "jdbc:h2:mem:a"}}' > Müller.yaml
                bash "$1" sql Müller.yaml --format csv -e "select 'Müller' as ü, length('Müller')"
                """);
        ProcessBuilder shell = new ProcessBuilder(
                        "sh", script.toString(), System.getProperty("intarsia.root") + "/cli/src/main/sh/intarsia")
                .directory(directory.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        shell.environment().keySet().removeIf(name -> name.startsWith("LC_") || name.startsWith("LANG"));
        shell.environment().put("JAVA_HOME", directory.toString());
        Process process = shell.start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo("ü,length\nMüller,6\n");
        assertThat(process.waitFor()).isZero();
    }
}
