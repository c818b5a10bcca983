package io.intarsia.config;

import io.intarsia.error.SqlError;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A node of the file. A scalar is text until its key says what it is, so {@code no} can name a site and {@code 0123}
 * can be a password.
 *
 * @param label what to call it in an error
 */
record YamlValue(YamlDocument document, String label, Node node, FilePosition position) {
    private static final int MAX_NAME_BYTES = 63;
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,12}) ?([a-z]*)");
    private static final Pattern ODD_SPACE = Pattern.compile("[\\p{Zs}\\p{Cf}&&[^ ]]");

    /** A key with its value. */
    record Entry(YamlValue key, YamlValue value) {}

    SqlError error(String message) {
        return position.error(message);
    }

    /** Whether nothing, or YAML's null, was written. */
    boolean isBlank() {
        return node instanceof ScalarNode scalar
                && scalar.isPlain()
                && scalar.getValue().matches("(?i)|~|null");
    }

    /** The text with its variables replaced. It may be empty, and may be a secret. */
    String verbatim() {
        if (!(node instanceof ScalarNode scalar)) {
            throw error(label + " takes a single value; put quotes around one that starts with { or [");
        } else if (!scalar.getTag().getValue().matches("tag:yaml.org.*|!ENV_VARIABLE")
                || (scalar.getAnchor().isPresent() && scalar.getValue().isEmpty())) {
            throw error("put quotes around a value that starts with ! or &");
        } else if (scalar.isPlain() && scalar.getValue().matches("(?s)[‘’“”„].*")) {
            throw error("typographic quotes; use \" or '");
        }
        return document.variables().expand(scalar.getValue(), position);
    }

    String text() {
        String text = verbatim().strip();
        if (text.isEmpty()) {
            throw error(label + " has no value");
        }
        return text;
    }

    /** Text that holds no data, where a space that cannot be seen is surely a mistake. */
    String word() {
        String text = text();
        if (ODD_SPACE.matcher(text).find()) {
            throw error("a no-break or invisible space; remove it or replace it with a blank");
        }
        return text;
    }

    String keyword() {
        return word().toLowerCase(Locale.ROOT);
    }

    /** An SQL name: its ASCII letters are folded to lower case unless it stands in double quotes of its own. */
    String name() {
        String written = Normalizer.normalize(word(), Normalizer.Form.NFC);
        StringBuilder folded = new StringBuilder();
        written.chars().forEach(next -> folded.append((char) (next < 128 ? Character.toLowerCase(next) : next)));
        String name = written.matches("\".+\"")
                ? written.substring(1, written.length() - 1).replace("\"\"", "\"")
                : folded.toString();
        if (name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
            throw error("a name has at most " + MAX_NAME_BYTES + " bytes");
        }
        return name;
    }

    /** A name that must be one of the given ones. */
    String reference(String kind, Collection<String> known) {
        String name = name();
        if (!known.contains(name)) {
            throw error("there is no " + kind + " \"" + name + "\"" + SpellingSuggestions.advice(name, known));
        }
        return name;
    }

    String choice(String... choices) {
        String word = keyword();
        if (!List.of(choices).contains(word)) {
            throw error(label + " cannot be \"" + word + "\"" + SpellingSuggestions.advice(word, List.of(choices)));
        }
        return word;
    }

    boolean flag() {
        return switch (keyword()) {
            case "yes", "on" -> true;
            case "no", "off" -> false;
            default -> choice("true", "false").equals("true");
        };
    }

    int integer(int least, int most) {
        String text = word();
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
            throw error(label + " takes a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }

    /** A whole number times one of the units. Only zero needs none. */
    long quantity(Map<String, Long> units, long least, long most, String expected) {
        Matcher parts = QUANTITY.matcher(keyword());
        if (parts.matches()) {
            long number = Long.parseLong(parts.group(1));
            Long unit = number == 0 && parts.group(2).isEmpty() ? Long.valueOf(1) : units.get(parts.group(2));
            if (unit != null && number <= most / unit && number * unit >= least) {
                return number * unit;
            }
        }
        throw error(label + " takes " + expected);
    }

    /** One name or a list of different ones, each read by the given function. */
    List<String> names(Function<YamlValue, String> reading) {
        List<Node> items = node instanceof SequenceNode sequence ? sequence.getValue() : List.of(node);
        Set<String> names = new LinkedHashSet<>();
        for (Node item : items) {
            YamlValue value = document.value(label, item);
            String name = reading.apply(value);
            if (name.contains(",")) {
                throw value.error("a list is written in brackets: [" + name + "]");
            } else if (!names.add(name)) {
                throw value.error("\"" + name + "\" is listed twice");
            }
        }
        if (names.isEmpty()) {
            throw error(label + " is an empty list");
        }
        return List.copyOf(names);
    }

    /** A mapping's entries in their order, by the given reading of their keys, with those of a {@code <<} merged in. */
    Map<String, Entry> entries(Function<YamlValue, String> reading) {
        return entries(reading, 0);
    }

    private Map<String, Entry> entries(Function<YamlValue, String> reading, int merges) {
        if (isBlank()) {
            return Map.of();
        }
        if (!(node instanceof MappingNode mapping)) {
            throw error(label + " takes \"key: value\" pairs, with a blank after each colon");
        }
        Map<String, Entry> entries = new LinkedHashMap<>();
        Map<String, Entry> merged = new LinkedHashMap<>();
        for (NodeTuple pair : mapping.getValue()) {
            YamlValue key = document.value("a key", pair.getKeyNode());
            if (pair.getKeyNode() instanceof ScalarNode scalar
                    && scalar.getValue().equals("<<")) {
                key.merge(pair.getValueNode(), reading, merges).forEach(merged::putIfAbsent);
                continue;
            }
            String name = reading.apply(key);
            Entry first = entries.put(name, new Entry(key, document.value('"' + name + '"', pair.getValueNode())));
            if (first != null) {
                throw key.error("duplicate key \"" + name + "\"; the first is on line " + first.key.position.line());
            }
        }
        merged.forEach(entries::putIfAbsent);
        return entries;
    }

    private Map<String, Entry> merge(Node source, Function<YamlValue, String> reading, int merges) {
        if (merges == YamlDocument.MAX_DEPTH) {
            throw error("merges nested more than " + YamlDocument.MAX_DEPTH + " levels deep");
        }
        Map<String, Entry> merged = new LinkedHashMap<>();
        for (Node each : source instanceof SequenceNode sequence ? sequence.getValue() : List.of(source)) {
            document.value("\"<<\"", each).entries(reading, merges + 1).forEach(merged::putIfAbsent);
        }
        return merged;
    }
}
