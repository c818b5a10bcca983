package io.intarsia.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A mapping whose keys are fixed words. */
final class YamlSection {
    private final FilePosition position;
    private final String label;
    private final Map<String, YamlValue.Entry> entries;

    YamlSection(YamlValue mapping, List<String> keys) {
        this(mapping.position(), mapping.label(), mapping.entries(key -> known(key, keys)));
    }

    private YamlSection(FilePosition position, String label, Map<String, YamlValue.Entry> entries) {
        this.position = position;
        this.label = label;
        this.entries = entries;
    }

    /** A section within this one, which is empty if it is left out. */
    YamlSection section(String key, List<String> keys) {
        return optional(key)
                .map(value -> new YamlSection(value, keys))
                .orElse(new YamlSection(position, key, Map.of()));
    }

    Optional<YamlValue> optional(String key) {
        return Optional.ofNullable(entries.get(key)).map(YamlValue.Entry::value);
    }

    YamlValue required(String key) {
        return optional(key).orElseThrow(() -> position.error(label + " needs \"" + key + "\""));
    }

    /** Refuses a key that makes no sense beside the others. */
    void forbid(String key, String reason) {
        YamlValue.Entry entry = entries.get(key);
        if (entry != null) {
            throw entry.key().error("\"" + key + "\" " + reason);
        }
    }

    private static String known(YamlValue key, List<String> keys) {
        String word = key.keyword();
        if (keys.contains(word)) {
            return word;
        }
        // A comma or a missing blank turns part of a password or URL into a key, which must not be shown.
        if (word.contains(":") || (keys.contains("password") && !SpellingSuggestions.isNear(word, keys))) {
            throw key.error("unknown key (a colon needs a blank after it, and a value with a comma needs quotes)"
                    + SpellingSuggestions.advice(word.replaceFirst(":.*", ""), keys));
        }
        throw key.error("unknown key \"" + word + "\"" + SpellingSuggestions.advice(word, keys));
    }
}
