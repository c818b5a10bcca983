package io.intarsia.sql.type;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;

/** The order of jsonb values: by kind, then by size, then part by part. */
record JsonOrder(Comparator<String> strings) implements Comparator<Object> {
    @Override
    public int compare(Object first, Object second) {
        return Comparator.comparingInt(JsonOrder::rank)
                .thenComparing(this::compareParts)
                .compare((String) first, (String) second);
    }

    /** PostgreSQL stores a lone scalar as an array of one, so an empty array comes before every scalar. */
    private static int rank(String json) {
        return json.equals("[]") ? 0 : 1;
    }

    private int compareParts(String first, String second) {
        Json.Kind kind = Json.kind(first);
        if (kind != Json.kind(second)) {
            return kind.compareTo(Json.kind(second));
        }
        return switch (kind) {
            case NULL, BOOLEAN -> first.compareTo(second);
            case NUMBER -> new BigDecimal(first).compareTo(new BigDecimal(second));
            case STRING -> strings.compare(Json.unquote(first), Json.unquote(second));
            case ARRAY, OBJECT -> compareLists(JsonScanner.parts(first), JsonScanner.parts(second));
        };
    }

    private int compareLists(List<String> first, List<String> second) {
        int order = Integer.compare(first.size(), second.size());
        for (int index = 0; order == 0 && index < first.size(); index++) {
            order = compareParts(first.get(index), second.get(index));
        }
        return order;
    }
}
