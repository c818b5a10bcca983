package io.intarsia.sql.type;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import io.intarsia.error.SqlState;
import java.util.List;

/** A language's order and letter case. Only this class uses ICU4J, which a federation without a collation can do without. */
final class LanguageCollator {
    private final ULocale locale;
    private final Collator collator;

    LanguageCollator(String tag) {
        locale = ULocale.forLanguageTag(tag);
        if (!tag.startsWith("und") && !List.of(ULocale.getISOLanguages()).contains(locale.getLanguage())) {
            throw SqlState.CONFIG_FILE_ERROR.error("collation \"" + tag + "\" is not a language tag such as en-US");
        }
        collator = Collator.getInstance(locale).freeze();
    }

    /** Texts that the language does not tell apart go by code point, as under PostgreSQL's deterministic collations. */
    int compare(String first, String second) {
        int order = collator.compare(first, second);
        return order != 0 ? order : Collation.compareCodePoints(first, second);
    }

    String upper(String text) {
        return UCharacter.toUpperCase(locale, text);
    }

    String lower(String text) {
        return UCharacter.toLowerCase(locale, text);
    }

    String capitalized(String text) {
        return UCharacter.toTitleCase(locale, text, null);
    }
}
