package io.intarsia.sql.parse;

import static io.intarsia.sql.parse.SqlDependencyScanner.startsStatement;
import static io.intarsia.sql.parse.SqlDependencyScanner.word;

import io.intarsia.error.SqlError;
import io.intarsia.sql.dependency.TriggerRowEffect;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads from a trigger function in PL/pgSQL what it may do to its row. In doubt, it may do anything. */
public final class TriggerEffectScanner {
    private static final Set<String> BEFORE_TARGETS = Set.of("into", "call", "diagnostics", "for", "foreach");
    private static final Set<String> AFTER_TARGETS = Set.of(";", "from", "where", "using", "in");

    private TriggerEffectScanner() {}

    public static TriggerRowEffect effect(String source) {
        try {
            return effect(Lexer.tokens(source));
        } catch (SqlError unreadable) {
            return TriggerRowEffect.UNKNOWN;
        }
    }

    private static TriggerRowEffect effect(List<Token> tokens) {
        Set<String> assigned = new HashSet<>();
        Set<String> returned = new HashSet<>();
        boolean assignsAny = false;
        boolean amongTargets = false;
        for (int index = 0; index < tokens.size() - 1; index++) {
            String word = word(tokens, index);
            if (word.equals("return")) {
                returned.add(word(tokens, index + 2).equals(";") ? word(tokens, index + 1) : "");
            } else if (BEFORE_TARGETS.contains(word) || AFTER_TARGETS.contains(word)) {
                amongTargets = BEFORE_TARGETS.contains(word)
                        && !word(tokens, index - 1).equals("insert");
            } else if (tokens.get(index).isLabel() && tokens.get(index).text().equals("new")) {
                boolean field = word(tokens, index + 1).equals(".");
                String after = word(tokens, index + (field ? 3 : 1));
                boolean leading = startsStatement(tokens, index)
                        || word(tokens, index - 1).equals(".");
                if (amongTargets
                        || after.equals(":=")
                        || (leading && Set.of("=", "[", ".").contains(after))) {
                    assignsAny |= !field;
                    if (field) {
                        assigned.add(tokens.get(index + 2).text());
                    }
                }
            }
        }
        return new TriggerRowEffect(
                Set.copyOf(assigned),
                assignsAny || !Set.of("new", "null").containsAll(returned),
                Set.of("new").containsAll(returned),
                Set.of("old").containsAll(returned));
    }
}
