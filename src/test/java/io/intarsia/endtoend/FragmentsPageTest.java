package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Runs the examples of {@code docs/fragments.md}. */
class FragmentsPageTest {
    private static final Pattern BLOCK = Pattern.compile("```(yaml|sql)\\R(?:tables:\\R)?(.*?)```", Pattern.DOTALL);

    @Test
    void theExamplesGiveWhatThePageSays() throws IOException, SQLException {
        List<MatchResult> blocks = BLOCK.matcher(
                        Files.readString(Path.of(System.getProperty("intarsia.root"), "docs", "fragments.md")))
                .results()
                .toList();
        List<String> examples = text(blocks, "sql").lines().toList();
        assertThat(examples).isNotEmpty();
        try (Testbed bed = Testbed.open(Engines.MIXED, "tables:\n" + text(blocks, "yaml"))) {
            for (String example : examples) {
                String[] parts = example.split(";( +-- )?", 2);
                Answer answer = bed.answer(parts[0]);
                assertThat(answer.succeeded() ? String.join("; ", answer.lines()) : "error " + answer.state())
                        .as("%s gave %s", parts[0], answer)
                        .isEqualTo(parts[1]);
            }
        }
    }

    private static String text(List<MatchResult> blocks, String language) {
        return blocks.stream()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .collect(Collectors.joining());
    }
}
