package io.intarsia.rewriter.parse;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.statement.Statement;
import org.jspecify.annotations.Nullable;

/**
 * One level of a statement as JSqlParser gets it: PostgreSQL's keywords, with a mask in place of each table, expression and
 * subquery, as in {@code select m0 from m1 left join m2 on m3 where m4}. No name of the user's can thus be taken for a word
 * of another dialect.
 *
 * <p>The translation must take back every mask, in order. So a clause that JSqlParser allows where PostgreSQL does not is a
 * syntax error, and none is ever dropped.
 */
final class Outline {
    private final Input input;
    private final StringBuilder text = new StringBuilder();
    private final NavigableMap<Integer, Integer> tokenAtColumn = new TreeMap<>();
    private final List<Mask> masks = new ArrayList<>();
    private int taken;

    private record Mask(Object part, int token) {}

    Outline(Input input) {
        this.input = input;
    }

    /** Copies these keywords if they come next. */
    boolean copy(String... keywords) {
        if (!input.at(keywords)) {
            return false;
        }
        for (String keyword : keywords) {
            write(keyword);
            input.next();
        }
        return true;
    }

    /** Adds words that the statement does not have. */
    void write(String words) {
        tokenAtColumn.put(text.length(), input.position());
        text.append(words).append(' ');
    }

    /** Reads a part, and writes the template with the part's mask for each {@code ?}. */
    void mask(String template, Function<Input, Object> reader) {
        int token = input.position();
        write(template.replace("?", "m" + masks.size()));
        masks.add(new Mask(reader.apply(input), token));
    }

    /** If these keywords come next, copies them and masks the part after them. */
    boolean clause(Function<Input, Object> reader, String... keywords) {
        boolean found = copy(keywords);
        if (found) {
            mask("?", reader);
        }
        return found;
    }

    /** Has JSqlParser read the outline, and translates what it makes of it. */
    <T> T translate(Function<Statement, T> translation) {
        T result = translation.apply(parse());
        if (taken < masks.size()) {
            throw misplaced();
        }
        return result;
    }

    /** The part that a node of JSqlParser's stands for. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The keyword before a mask decides its type.
    <T> T take(Object node) {
        if (!node.toString().equals("m" + taken)) {
            throw misplaced();
        }
        return (T) masks.get(taken++).part();
    }

    /** The part of a clause that may be missing. */
    <T> T take(@Nullable Object node, T missing) {
        return node == null ? missing : take(node);
    }

    @Nullable
    Term condition(@Nullable Object node) {
        return node == null ? null : take(node);
    }

    /** The syntax error for the first clause that is not yet taken back. */
    private SqlError misplaced() {
        return errorAt(taken < masks.size() ? Math.max(masks.get(taken).token() - 1, 0) : input.position());
    }

    private Statement parse() {
        CCJSqlParser parser = new CCJSqlParser(new StringProvider(text.toString())).withAllowComplexParsing(false);
        try {
            Statement statement = parser.SingleStatement();
            if (parser.getToken(1).kind == CCJSqlParserConstants.EOF) {
                return statement;
            }
        } catch (ParseException failure) {
            SqlError error = stoppedAt(parser);
            error.addSuppressed(failure);
            throw error;
        }
        throw stoppedAt(parser);
    }

    private SqlError stoppedAt(CCJSqlParser parser) {
        boolean atEnd = parser.getToken(1).kind == CCJSqlParserConstants.EOF;
        return errorAt(
                atEnd
                        ? input.position()
                        : tokenAtColumn
                                .floorEntry(parser.getToken(1).beginColumn - 1)
                                .getValue());
    }

    private SqlError errorAt(int token) {
        input.moveTo(token);
        return input.unexpected();
    }
}
