package io.intarsia.cli.shell;

import io.intarsia.error.SqlError;
import io.intarsia.sql.parse.SqlScript;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.impl.DefaultParser;

/** Has JLine ask for further lines until a semicolon outside quotes and comments ends the input. */
final class ShellLineParser extends DefaultParser {
    ShellLineParser() {
        setEscapeChars(new char[0]);
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE && !isComplete(line)) {
            throw new EOFError(-1, cursor, "the statement has no end yet", ";");
        }
        return super.parse(line, cursor, context);
    }

    @Override
    public boolean isDelimiterChar(CharSequence buffer, int position) {
        char character = buffer.charAt(position);
        return Character.isWhitespace(character) || "(),.;=<>+*/".indexOf(character) >= 0;
    }

    static boolean isComplete(String input) {
        if (input.strip().startsWith("\\")) {
            return true;
        }
        try {
            return SqlScript.isTerminated(input);
        } catch (SqlError unreadable) {
            // Any other mistake is for the driver to report.
            return !unreadable.getMessage().contains("unterminated");
        }
    }
}
