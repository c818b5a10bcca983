package io.intarsia.endtoend.objects;

/** Layouts in which every site calls its part of a table by the table's name, as existing shards do. */
final class Layouts {
    /** Table {@code item} is divided by {@code zone}, and {@code rate} is copied. */
    static final String SHOP = "tables:\n" + split("item") + "  rate: {at: [a, b]}\n";

    private Layouts() {}

    static String split(String table) {
        return """
                  T:
                    fragments:
                      T_near: {where: "zone = 1", at: a, table: T}
                      T_far: {otherwise: true, at: b, table: T}
                """.replace("T", table);
    }
}
