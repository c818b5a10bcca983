package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows "From one database to three" block by block. Only the server's address and the directory are the test's own. */
class GuideTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+)\n(.*?)```");
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (.*)\n((?:[^$].*\n)*)");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    private final Map<String, String> exported = new HashMap<>();
    private final List<String> commands = new ArrayList<>();

    @TempDir
    Path directory;

    @Test
    void everyCommandDoesWhatTheGuideShows() throws IOException, SQLException {
        // A server that does not force its commits to disk would be a finding.
        try (EmbeddedPostgres server = Servers.postgres()
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .start()) {
            String address = "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/";
            Servers.execute(address + "postgres", "create database shop", "create database north");
            String guide = Files.readString(Path.of(System.getProperty("intarsia.root"), "docs", "one-to-three.md"))
                    .replace("jdbc:postgresql://localhost/", address);

            for (MatchResult block : BLOCK.matcher(guide).results().toList()) {
                String text = block.group(2);
                switch (block.group(1)) {
                    case "sql" -> Servers.execute(address + "shop", text);
                    case "yaml" ->
                        Files.writeString(
                                directory.resolve(
                                        text.lines().findFirst().orElseThrow().substring("# ".length())),
                                text);
                    default -> {
                        for (MatchResult command :
                                COMMAND.matcher(text).results().toList()) {
                            run(command.group(1), command.group(2));
                        }
                    }
                }
            }

            assertThat(commands).containsSubsequence("init", "relayout", "relayout", "check", "sql");
            Run old = Run.of("sql", directory.resolve("one.yaml"), "-DHEAD_PASSWORD=secret", "-e", "select 1");
            assertThat(old.output(1)).isEmpty();
            assertThat(old.err()).contains("F0000");
        }
    }

    private void run(String line, String shown) throws IOException {
        if (line.startsWith("export ")) {
            exported.put(line.substring("export ".length(), line.indexOf('=')), line.substring(line.indexOf('=') + 1));
            return;
        }
        String expanded =
                Pattern.compile("\\$(\\w+)").matcher(line).replaceAll(variable -> exported.get(variable.group(1)));
        List<String> words = WORD.matcher(expanded)
                .results()
                .skip(1)
                .map(word -> word.group(1) != null
                        ? word.group(1)
                        : word.group().endsWith(".yaml")
                                ? directory.resolve(word.group()).toString()
                                : word.group())
                .toList();
        int redirection = words.indexOf(">");
        List<String> arguments = new ArrayList<>(redirection < 0 ? words : words.subList(0, redirection));
        exported.forEach((name, value) -> arguments.add("-D" + name + "=" + value));
        commands.add(words.get(0));

        String output = Run.of(arguments.toArray()).output(0);

        if (redirection >= 0) {
            Files.writeString(Path.of(words.get(redirection + 1)), output);
        } else if (!shown.isEmpty()) {
            assertThat(output).as(line).isEqualTo(shown);
        }
    }
}
