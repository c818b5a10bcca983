package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.type.ByteText;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;

/** The functions of bytea: parts, encodings and digests. */
final class ByteFunctions {
    private static final int BASE64_LINE = 76;

    private ByteFunctions() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "||" ->
                scalars.binary("bytea bytea -> bytea", (byte[] left, byte[] right) -> bytes(text(left) + text(right)));
            case "length", "octet_length" -> scalars.unary("bytea -> int4", (byte[] bytes) -> (long) bytes.length);
            case "bit_length" -> scalars.unary("bytea -> int4", (byte[] bytes) -> (long) bytes.length * Byte.SIZE);
            case "position" ->
                scalars.binary(
                        "bytea bytea -> int4",
                        (byte[] bytes, byte[] sought) -> TextOperations.position(text(bytes), text(sought)));
            case "substr", "substring" -> {
                scalars.binary(
                        "bytea int4 -> bytea",
                        (byte[] bytes, Long start) ->
                                bytes(TextOperations.between(text(bytes), start - 1, bytes.length)));
                scalars.ternary(
                        "bytea int4 int4 -> bytea",
                        (byte[] bytes, Long start, Long count) ->
                                bytes(TextOperations.substring(text(bytes), start, count)));
            }
            case "get_byte" -> scalars.binary("bytea int4 -> int4", ByteFunctions::byteAt);
            case "encode" -> scalars.binary("bytea text -> text", ByteFunctions::encode);
            case "decode" -> scalars.binary("text text -> bytea", ByteFunctions::decode);
            case "convert_to" ->
                scalars.binary("text name -> bytea", (String text, String encoding) -> text.getBytes(utf8(encoding)));
            case "convert_from" -> scalars.binary("bytea name -> text", ByteFunctions::convertFrom);
            case "md5" -> {
                scalars.unary("bytea -> text", ByteFunctions::md5);
                scalars.unary("text -> text", (String text) -> md5(text.getBytes(StandardCharsets.UTF_8)));
            }
            case "sha224", "sha256", "sha384", "sha512" ->
                scalars.unary(
                        "bytea -> bytea",
                        (byte[] bytes) -> digest(scalars.name().replace("sha", "SHA-"), bytes));
            default -> {}
        }
    }

    /** Bytes as a string of one character each, so that the operations of text serve them too. */
    static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    private static long byteAt(byte[] bytes, long index) {
        if (index < 0 || index >= bytes.length) {
            throw SqlState.ARRAY_SUBSCRIPT_ERROR.error(
                    "index " + index + " out of valid range, 0.." + (bytes.length - 1));
        }
        return Byte.toUnsignedLong(bytes[(int) index]);
    }

    private static String encode(byte[] bytes, String format) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> HexFormat.of().formatHex(bytes);
            case "escape" -> ByteText.formatEscapes(bytes);
            case "base64" -> Base64.getEncoder().encodeToString(bytes).replaceAll("[^=]{" + BASE64_LINE + "}", "$0\n");
            default -> throw unknownFormat(format);
        };
    }

    private static byte[] decode(String text, String format) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> ByteText.parseHex(text);
            case "escape" -> ByteText.parseEscapes(text);
            case "base64" -> base64(text.replaceAll("[ \\t\\r\\n]", ""));
            default -> throw unknownFormat(format);
        };
    }

    private static byte[] base64(String digits) {
        if (digits.length() % 4 != 0 || !digits.matches("[A-Za-z0-9+/]*+={0,2}")) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("invalid base64 sequence");
        }
        return Base64.getDecoder().decode(digits);
    }

    private static SqlError unknownFormat(String format) {
        return SqlState.INVALID_PARAMETER_VALUE.error("unrecognized encoding: \"" + format + "\"");
    }

    private static Charset utf8(String encoding) {
        if (!encoding.replace("-", "").equalsIgnoreCase("utf8")) {
            throw SqlError.unsupported("conversion to or from the encoding " + encoding);
        }
        return StandardCharsets.UTF_8;
    }

    private static String convertFrom(byte[] bytes, String encoding) {
        try {
            String text =
                    utf8(encoding).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            if (text.indexOf(0) >= 0) {
                throw new CharacterCodingException();
            }
            return text;
        } catch (CharacterCodingException malformed) {
            throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error("invalid byte sequence for encoding \"UTF8\"", malformed);
        }
    }

    private static String md5(byte[] bytes) {
        return HexFormat.of().formatHex(digest("MD5", bytes));
    }

    private static byte[] digest(String algorithm, byte[] bytes) {
        try {
            return MessageDigest.getInstance(algorithm).digest(bytes);
        } catch (NoSuchAlgorithmException missing) {
            throw SqlError.unsupported(algorithm + " on this Java runtime");
        }
    }
}
