package io.intarsia.config;

import io.intarsia.error.SqlError;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** The file as a tree of YAML nodes, within fixed limits. Its errors never quote the file, which may hold passwords. */
final class YamlDocument {
    static final int MAX_DEPTH = 16;
    static final int MAX_ALIASES = 10_000;
    static final int MAX_VALUES = 1_000_000;

    /** A no-break or invisible space in the indentation or after a colon. */
    private static final Pattern SYNTAX_WITH_ODD_SPACE = Pattern.compile("(?m)(?<=^|[ :])[\\p{Zs}\\p{Cf}&&[^ ]]");

    private final String file;
    private final String text;
    private final FileVariables variables;
    private int valuesRead;

    YamlDocument(String file, String text, FileVariables variables) {
        this.file = file;
        this.text = text;
        this.variables = variables;
    }

    YamlValue root() {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .setBufferSize(text.length() + 1)
                .build();
        try {
            Node root = new Composer(settings, new BoundedParser(settings))
                    .getSingleNode()
                    .orElseThrow(() -> new FilePosition(file, 1, 1)
                            .error("the file is empty; it needs \"version\" and \"sites\""));
            return value("the file", root);
        } catch (MarkedYamlEngineException failure) {
            throw explain(failure);
        } catch (ReaderException failure) {
            throw FilePosition.at(file, text, Math.max(0, text.indexOf(failure.getCodePoint())))
                    .error("the control character U+%04X is not allowed".formatted(failure.getCodePoint()));
        } catch (YamlEngineException failure) {
            throw new FilePosition(file, 1, 1).error("this is not YAML 1.2");
        }
    }

    /** Counts every use of a node, so that aliases cannot multiply the work. */
    YamlValue value(String label, Node node) {
        FilePosition position = position(node.getStartMark());
        if (++valuesRead > MAX_VALUES) {
            throw position.error("with its aliases expanded, the file has more than " + MAX_VALUES + " values");
        }
        return new YamlValue(this, label, node, position);
    }

    FileVariables variables() {
        return variables;
    }

    private FilePosition position(Optional<Mark> mark) {
        return mark.map(at -> new FilePosition(file, at.getLine() + 1, at.getColumn() + 1))
                .orElse(new FilePosition(file, 1, 1));
    }

    private SqlError explain(MarkedYamlEngineException failure) {
        FilePosition position = position(failure.getProblemMark());
        String line = text.lines().skip(position.line() - 1).findFirst().orElse("");
        Matcher oddSpace = SYNTAX_WITH_ODD_SPACE.matcher(text);
        String problem = String.valueOf(failure.getProblem());
        if (line.matches(" *\t.*") || problem.contains("TAB")) {
            return position.error("a tab; YAML is indented and spaced with blanks only");
        } else if (oddSpace.find()
                && FilePosition.at(file, text, oddSpace.start()).line() <= position.line()) {
            return FilePosition.at(file, text, oddSpace.start())
                    .error("a no-break or invisible space; replace it with a blank");
        } else if (line.startsWith("```")) {
            return position.error("a Markdown fence; remove the lines with backticks");
        } else if (problem.contains("alias")) {
            return position.error("an alias with no anchor; put quotes around a value that starts with *");
        } else if (problem.contains("escape") || problem.contains("hexadecimal")) {
            return position.error(
                    "a backslash in double quotes starts an escape; use single quotes or forward slashes");
        } else if (problem.contains("another document")) {
            return position.error("a second YAML document; the file holds one");
        } else if (problem.contains("end of stream") || problem.contains("stream end")) {
            return position(failure.getContextMark()).error("the quote or bracket that opens here is never closed");
        }
        return position.error("not valid YAML; check the indentation and the brackets, and put quotes around a value"
                + " that holds ${...} or one of : , # { } [ ] @ % `");
    }

    /** Stops before the composer, which recurses, meets too much. */
    private final class BoundedParser implements org.snakeyaml.engine.v2.parser.Parser {
        private final ParserImpl events;
        private int depth;
        private int aliases;

        BoundedParser(LoadSettings settings) {
            events = new ParserImpl(settings, new StreamReader(settings, text));
        }

        @Override
        public Event next() {
            Event event = events.next();
            if (event instanceof CollectionStartEvent && ++depth > MAX_DEPTH) {
                throw position(event.getStartMark()).error("nested more than " + MAX_DEPTH + " levels deep");
            } else if (event instanceof AliasEvent && ++aliases > MAX_ALIASES) {
                throw position(event.getStartMark()).error("more than " + MAX_ALIASES + " aliases");
            } else if (event instanceof CollectionEndEvent) {
                depth--;
            }
            return event;
        }

        @Override
        public boolean checkEvent(Event.ID choice) {
            return events.checkEvent(choice);
        }

        @Override
        public Event peekEvent() {
            return events.peekEvent();
        }

        @Override
        public boolean hasNext() {
            return events.hasNext();
        }
    }
}
