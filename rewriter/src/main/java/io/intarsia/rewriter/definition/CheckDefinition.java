package io.intarsia.rewriter.definition;

import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A CHECK constraint. */
public record CheckDefinition(String name, String condition) {
    /** The condition without what the two engines print differently. */
    public List<String> outline() {
        List<String> words = new ArrayList<>();
        for (Tokens tokens = new Tokens(condition); !tokens.atEnd(); ) {
            Token token = tokens.next();
            if (token.is("::") || token.is("as")) {
                tokens.typeName();
            } else if (Stream.of("(", ")", "cast").noneMatch(token::is)) {
                words.add(token.text());
            }
        }
        return words;
    }
}
