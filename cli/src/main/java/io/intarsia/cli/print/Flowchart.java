package io.intarsia.cli.print;

import java.util.regex.Pattern;

/** A Mermaid flowchart under construction. */
public final class Flowchart {
    private final StringBuilder text = new StringBuilder();
    private int nodes;

    /** Takes Mermaid's name of a direction, such as {@code LR}. */
    public Flowchart(String direction) {
        text.append("flowchart ").append(direction).append('\n');
    }

    /** Adds a box, and gives its id. */
    public String node(String label) {
        return add("[\"%s\"]", label);
    }

    /** Adds a cylinder, and gives its id. */
    public String database(String label) {
        return add("[(\"%s\")]", label);
    }

    public void edge(String from, String to) {
        text.append("  ").append(from).append(" --> ").append(to).append('\n');
    }

    private String add(String shape, String label) {
        String id = "n" + ++nodes;
        String escaped = Pattern.compile("[#\"<>&`]")
                .matcher(label)
                .replaceAll(symbol -> "#" + symbol.group().codePointAt(0) + ";")
                .replace("\n", "<br>");
        text.append("  ").append(id).append(shape.formatted(escaped)).append('\n');
        return id;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
