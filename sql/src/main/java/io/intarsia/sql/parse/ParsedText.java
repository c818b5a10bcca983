package io.intarsia.sql.parse;

import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A syntax tree that knows where its nodes stand in the text. A node can thus be changed while all else stays as it was
 * written. Nodes are told apart by identity.
 */
public final class ParsedText<T> {
    /** Where a node starts and ends, exclusive. */
    record Span(int start, int end) {}

    private final String text;
    private final T tree;
    private final IdentityHashMap<Object, Span> spans;
    private final Set<String> unreadNames;

    ParsedText(String text, T tree, IdentityHashMap<Object, Span> spans, Set<String> unreadNames) {
        this.text = text;
        this.tree = tree;
        this.spans = spans;
        this.unreadNames = unreadNames;
    }

    public T tree() {
        return tree;
    }

    /** The terms, items of select lists or named items of FROM that are of this class, from left to right. */
    public <N> List<N> nodes(Class<N> kind) {
        return spans.keySet().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .sorted(Comparator.comparingInt(node -> span(node).start()))
                .toList();
    }

    /** The names inside constructs that the tree has no place for, such as XMLELEMENT. Their role is not known. */
    public Set<String> unreadNames() {
        return unreadNames;
    }

    /** A node as it was written. Of a field's selection that is the dot and the field's name alone. */
    public String source(Object node) {
        return text.substring(span(node).start(), span(node).end());
    }

    public Editor edit() {
        return new Editor();
    }

    private Span span(Object node) {
        return Objects.requireNonNull(spans.get(node), "a node of another text");
    }

    /** Collects changes of nodes, none of which lies within another. */
    public final class Editor {
        private final Map<Span, String> changes = new HashMap<>();

        private Editor() {}

        public void replace(Object node, String sql) {
            changes.put(span(node), sql);
        }

        public void append(Object node, String sql) {
            changes.put(new Span(span(node).end(), span(node).end()), sql);
        }

        /** Whether some part of the node has been replaced. */
        public boolean touches(Object node) {
            Span whole = span(node);
            return changes.keySet().stream()
                    .anyMatch(span -> span.start() >= whole.start() && span.start() < whole.end());
        }

        public String text() {
            StringBuilder result = new StringBuilder();
            int copied = 0;
            for (Span span : changes.keySet().stream()
                    .sorted(Comparator.comparingInt(Span::start))
                    .toList()) {
                join(result, text.substring(copied, span.start()));
                join(result, Objects.requireNonNull(changes.get(span)));
                copied = span.end();
            }
            join(result, text.substring(copied));
            return result.toString();
        }

        /** A quoted name needs no blank beside a word, but the name that takes its place may. */
        private static void join(StringBuilder result, String part) {
            if (!result.isEmpty()
                    && !part.isEmpty()
                    && clings(result.charAt(result.length() - 1))
                    && clings(part.charAt(0))) {
                result.append(' ');
            }
            result.append(part);
        }

        private static boolean clings(char symbol) {
            return Character.isLetterOrDigit(symbol) || symbol > Byte.MAX_VALUE || "_$\"'".indexOf(symbol) >= 0;
        }
    }
}
