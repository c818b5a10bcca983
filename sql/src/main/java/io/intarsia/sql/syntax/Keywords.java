package io.intarsia.sql.syntax;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that PostgreSQL 17 does not allow as names everywhere, and the quotes that make any text a name. */
public final class Keywords {
    private static final Set<String> RESERVED = words("""
            all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
            current_catalog current_date current_role current_time current_timestamp current_user default deferrable
            desc distinct do else end except false fetch for foreign from grant group having in initially intersect
            into lateral leading limit localtime localtimestamp not null offset on only or order placing primary
            references returning select session_user some symmetric system_user table then to trailing true union
            unique user using variadic when where window with""");

    private static final Set<String> FUNCTION_NAMES = words("""
            authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join
            left like natural notnull outer overlaps right similar tablesample verbose""");

    private static final Set<String> LABELS_AFTER_AS = words("""
            array as char character create day except fetch filter for from grant group having hour intersect into
            isnull limit minute month notnull offset on order over overlaps precision returning second to union
            varying where window with within without year""");

    /** The keywords that may name a column, but which PostgreSQL quotes all the same. */
    private static final Set<String> QUOTED_KEYWORDS = words("""
            between bigint bit boolean char character coalesce dec decimal exists extract float greatest grouping inout
            int integer interval json json_array json_arrayagg json_exists json_object json_objectagg json_query
            json_scalar json_serialize json_table json_value least merge_action national nchar none normalize nullif
            numeric out overlay position precision real row setof smallint substring time timestamp treat trim values
            varchar xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot
            xmlserialize xmltable""");

    private static final Pattern PLAIN_NAME = Pattern.compile("[a-z_][a-z0-9_]*");

    private static final int MAX_NAME_BYTES = 63;

    private Keywords() {}

    /** Whether the word needs quotes to name a table or a column. */
    public static boolean isReserved(String word) {
        return RESERVED.contains(word) || FUNCTION_NAMES.contains(word);
    }

    /** Whether the word can name a function or a type. */
    public static boolean isFunctionName(String word) {
        return !RESERVED.contains(word);
    }

    /** Whether the word can label an item of a select list without AS. */
    public static boolean isBareLabel(String word) {
        return !LABELS_AFTER_AS.contains(word);
    }

    public static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** The name as PostgreSQL shows it. */
    public static String quoteIfNeeded(String name) {
        return PLAIN_NAME.matcher(name).matches() && !isReserved(name) && !QUOTED_KEYWORDS.contains(name)
                ? name
                : quote(name);
    }

    /** As much of a name as PostgreSQL keeps. */
    public static String truncate(String name) {
        if (name.length() <= MAX_NAME_BYTES / 3) {
            return name;
        }
        CharBuffer characters = CharBuffer.wrap(name);
        boolean tooLong = StandardCharsets.UTF_8
                .newEncoder()
                .encode(characters, ByteBuffer.allocate(MAX_NAME_BYTES), true)
                .isOverflow();
        return tooLong ? name.substring(0, characters.position()) : name;
    }

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+"));
    }
}
