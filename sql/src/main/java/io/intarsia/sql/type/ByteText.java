package io.intarsia.sql.type;

import io.intarsia.error.SqlState;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hex and escape forms of bytea. */
public final class ByteText {
    private static final Pattern HEX_PAIRS = Pattern.compile("(?:[ \\t\\r\\n]*+\\p{XDigit}{2})*+[ \\t\\r\\n]*+");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(\\\\|[0-3][0-7][0-7])?");

    private ByteText() {}

    public static byte[] parseHex(String digits) {
        if (!HEX_PAIRS.matcher(digits).matches()) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("invalid hexadecimal data: expected pairs of digits");
        }
        return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
    }

    public static byte[] parseEscapes(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher escape = ESCAPE.matcher(text);
        int position = 0;
        for (; escape.find(); position = escape.end()) {
            if (escape.group(1) == null) {
                throw TextForms.invalid(text, SqlType.BYTEA);
            }
            bytes.writeBytes(text.substring(position, escape.start()).getBytes(StandardCharsets.UTF_8));
            bytes.write(escape.group(1).length() == 1 ? '\\' : Integer.parseInt(escape.group(1), 8));
        }
        bytes.writeBytes(text.substring(position).getBytes(StandardCharsets.UTF_8));
        return bytes.toByteArray();
    }

    public static String formatEscapes(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        for (byte value : bytes) {
            if (value <= 0) {
                text.append(String.format(Locale.ROOT, "\\%03o", value & 0xff));
            } else {
                text.append(value == '\\' ? "\\\\" : Character.toString(value));
            }
        }
        return text.toString();
    }
}
