package io.intarsia.cli.shell;

import io.intarsia.cli.OpenFederation;
import io.intarsia.cli.print.TerminalWriter;
import io.intarsia.federation.catalog.RelationDescription;
import io.intarsia.sql.parse.SqlText;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Offers keywords, tables, fragments, copies, and the columns of the tables that the statement names. */
record NameCompleter(OpenFederation federation) implements Completer {
    private static final List<String> KEYWORDS = List.of(
            ("alter analyze begin between commit create delete distinct drop exists explain from group having index insert into join left limit"
                            + " offset order returning rollback savepoint select table truncate union update using values view where with")
                    .split(" ", -1));

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        Set<String> words = new TreeSet<>(KEYWORDS);
        String text = line.line().toLowerCase(Locale.ROOT);
        for (RelationDescription table : federation.schema().describe()) {
            words.add(SqlText.quoteIfNeeded(table.definition().name().name()));
            if (text.contains(table.definition().name().name().toLowerCase(Locale.ROOT)) || !text.contains("from")) {
                table.definition().columnNames().forEach(column -> words.add(SqlText.quoteIfNeeded(column)));
            }
        }
        federation.layout().tables().values().stream()
                .flatMap(table -> table.fragments().stream())
                .forEach(fragment -> {
                    String name = SqlText.quoteIfNeeded(fragment.name());
                    words.add(name);
                    if (line.word().contains("@")) {
                        fragment.sites().forEach(site -> words.add(name + "@" + SqlText.quoteIfNeeded(site)));
                    }
                });
        words.removeIf(word -> !word.equals(TerminalWriter.escape(word)));
        words.forEach(word -> candidates.add(new Candidate(word)));
    }
}
