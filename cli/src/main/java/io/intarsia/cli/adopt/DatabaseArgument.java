package io.intarsia.cli.adopt;

import io.intarsia.config.Engine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A database as the command line names it.
 *
 * @param url as given, perhaps with passwords
 */
public record DatabaseArgument(String site, String database, String url) {
    private static final Pattern ARGUMENT = Pattern.compile("(?:(\\w+)=)?(jdbc:[^:]+:.+)");
    private static final Pattern PASSWORD = Pattern.compile(
            "(?i)(?<=\\?)\\w*password=[^&]*|(?<=&)\\w*password=[^&]*|(?<=;)\\w*password=(?:\\\\.|[^;])*");

    /** Empty if an argument is no URL of a supported engine. */
    public static Optional<List<DatabaseArgument>> of(List<String> arguments) {
        Map<String, DatabaseArgument> addresses = new LinkedHashMap<>();
        for (String argument : arguments) {
            Matcher parts = ARGUMENT.matcher(argument);
            if (!parts.matches() || Engine.forUrl(parts.group(2)).isEmpty()) {
                return Optional.empty();
            }
            String database = database(parts.group(2));
            String site = LayoutFileNames.unused(
                    parts.group(1) == null ? database : parts.group(1).toLowerCase(Locale.ROOT), addresses.keySet());
            addresses.put(site, new DatabaseArgument(site, database, parts.group(2)));
        }
        return Optional.of(List.copyOf(addresses.values()));
    }

    private static String database(String url) {
        String name = url.replaceFirst("//[^/]*@", "//")
                .replaceAll("[?;&].*", "")
                .replaceAll(".*[/\\\\:]", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9_]", "_");
        return name.isEmpty() || Character.isDigit(name.charAt(0)) ? "site" + name : name;
    }

    /** The URL with a variable in place of each password. */
    String urlWithoutPasswords() {
        return PASSWORD.matcher(url).replaceAll(option -> {
            String key = option.group().substring(0, option.group().indexOf('='));
            return Matcher.quoteReplacement(key + "=${" + variable(key) + "}");
        });
    }

    String variable(String key) {
        return (site + "_" + key).toUpperCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return site;
    }
}
