package io.intarsia.xa.log;

import io.intarsia.error.SqlState;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The form of all that is stored: a line that gives the format, then lines of a name, a space and a value. */
record LogFields(Map<String, String> values) {
    private static final String FORMAT = "intarsia 1";

    static String format(String... namesAndValues) {
        StringBuilder text = new StringBuilder(FORMAT);
        for (int index = 0; index < namesAndValues.length; index += 2) {
            text.append('\n')
                    .append(namesAndValues[index])
                    .append(' ')
                    .append(namesAndValues[index + 1].replace('\n', ' '));
        }
        return text.append('\n').toString();
    }

    static LogFields parse(String name, String text) {
        List<String> lines = text.lines().toList();
        if (lines.isEmpty() || !lines.get(0).equals(FORMAT)) {
            throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(name
                    + " in the transaction log is in a format that this release does not know; upgrade the driver");
        }
        Map<String, String> values = new HashMap<>();
        for (String line : lines) {
            String[] parts = line.split(" ", 2);
            values.put(parts[0], parts.length > 1 ? parts[1] : "");
        }
        return new LogFields(values);
    }

    String get(String name) {
        return values.getOrDefault(name, "");
    }

    Stream<String> words(String name) {
        return Arrays.stream(get(name).split(" ", -1)).filter(word -> !word.isEmpty());
    }
}
