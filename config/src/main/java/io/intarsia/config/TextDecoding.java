package io.intarsia.config;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Turns a file's bytes into text, however an editor saved them. It never guesses a code page. */
public final class TextDecoding {
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END_OF_FILE = 0x1A;

    private TextDecoding() {}

    /**
     * Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Every line of the result ends in a line feed
     * alone.
     *
     * @param file the name to give in an error
     */
    public static String decode(byte[] bytes, String file) {
        Charset charset = charsetOf(bytes);
        ByteBuffer input = ByteBuffer.wrap(bytes);
        CharBuffer output = CharBuffer.allocate(bytes.length);
        boolean malformed = charset.newDecoder().decode(input, output, true).isError();
        String text = tidy(output.flip().toString());
        if (malformed) {
            throw FilePosition.at(file, text, text.length())
                    .error(
                            "this is not valid %s; the file is cut short or in a legacy code page such as Windows-1252. Save it as UTF-8"
                                    .formatted(charset.name()));
        }
        int zero = text.indexOf('\0');
        if (zero >= 0) {
            throw FilePosition.at(file, text, zero).error("a zero byte: this is not a text file. Save it as UTF-8");
        }
        return text;
    }

    /** Without a mark, the zero bytes of the first character, which is nearly always ASCII, tell the encoding. */
    private static Charset charsetOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000(feff|00..)")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("(feff|00..).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }

    private static String tidy(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        int end = text.length() > start && text.charAt(text.length() - 1) == DOS_END_OF_FILE
                ? text.length() - 1
                : text.length();
        return text.substring(start, end).replace("\r\n", "\n").replace('\r', '\n');
    }
}
