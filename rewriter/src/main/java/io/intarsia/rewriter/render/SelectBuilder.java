package io.intarsia.rewriter.render;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.SortKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One SELECT under construction. Operators are merged into it for as long as SQL's order of clauses allows. */
final class SelectBuilder {
    /** PostgreSQL searches the orders of a longer list for seconds, while it keeps close to that of explicit joins. */
    private static final int LONGEST_FREE_LIST = 11;

    /** The last clause that has been set, in the order in which SQL applies them. */
    enum Stage {
        WHERE,
        GROUP,
        WINDOW,
        ORDER,
        LIMIT
    }

    final List<String> from = new ArrayList<>();
    final List<String> where = new ArrayList<>();
    final List<String> groups = new ArrayList<>();
    final List<String> having = new ArrayList<>();

    /** The SQL for each column that the block can give. */
    Map<Column, String> columns = new LinkedHashMap<>();

    /** The sort keys, which stay when a projection drops their columns. */
    Map<SortKey, String> order = new LinkedHashMap<>();

    String ending = "";
    Stage stage = Stage.WHERE;

    /** Whether some column is computed, and so is not null on the null side of an outer join. */
    boolean computes;

    /** Whether some column's SQL must not be repeated or moved into another clause. */
    boolean delicate;

    /** Whether further conditions and joins can be added. */
    boolean isOpen() {
        return stage == Stage.WHERE && !delicate;
    }

    String column(Column column) {
        return requireNonNull(columns.get(column), column.name());
    }

    /** The FROM list as a single item, which can be one side of a join. */
    String joinedFrom() {
        return String.join(" cross join ", from);
    }

    String select(List<String> selectList, List<String> orderBy) {
        return "select " + (selectList.isEmpty() ? "1" : String.join(", ", selectList))
                + clause(" from ", from, from.size() > LONGEST_FREE_LIST ? " cross join " : ", ")
                + clause(" where ", where, " and ")
                + clause(" group by ", groups, ", ")
                + clause(" having ", having, " and ")
                + clause(" order by ", orderBy, ", ")
                + ending;
    }

    static String clause(String keyword, List<String> items, String separator) {
        return items.isEmpty() ? "" : keyword + String.join(separator, items);
    }
}
