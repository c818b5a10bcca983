package io.intarsia.endtoend.differential;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The tables of the test. Each of the first three owns the next, and the last has no key. */
enum Subject {
    SHOP(
            1,
            "id integer primary key, region varchar(8), size smallint check (size <> 9), opened date, active boolean, code char(3)"),
    ITEM(
            1,
            "id integer primary key, shop integer not null references shop on delete cascade on update cascade, name text,"
                    + " price numeric(8,2) default 1, stock bigint, added timestamp"),
    PART(
            2,
            "item integer not null references item on delete cascade on update cascade, seq integer, amount integer,"
                    + " note varchar(20), weight float8, primary key (item, seq)"),
    TAG(
            1,
            "id integer primary key, label text unique, shop integer references shop on delete set null, score numeric(8,2)"),
    EVENT(0, "item integer, topic varchar(8), cost numeric(8,2), due date");

    private static final Pattern COLUMN = Pattern.compile("(?:^|, )(?!primary)(\\w+) (\\w+)");

    private final int keyLength;
    private final String definition;

    Subject(int keyLength, String definition) {
        this.keyLength = keyLength;
        this.definition = definition;
    }

    static Subject any(Dice dice) {
        return dice.pick(List.of(values()));
    }

    String create() {
        return "create table " + this + " (" + definition + ")";
    }

    List<Field> columns() {
        return COLUMN.matcher(definition)
                .results()
                .map(column -> new Field(column.group(1), kindOf(column.group(2))))
                .toList();
    }

    List<Field> key() {
        return columns().subList(0, keyLength);
    }

    List<Field> others() {
        return columns().subList(keyLength, columns().size());
    }

    /** The table that this one may be derived from; the column that refers to it bears its name. */
    Optional<Subject> owner() {
        return this == ITEM ? Optional.of(SHOP) : this == PART ? Optional.of(ITEM) : Optional.empty();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static Kind kindOf(String type) {
        return switch (type) {
            case "smallint", "integer", "bigint" -> Kind.WHOLE;
            case "varchar", "text" -> Kind.TEXT;
            case "char" -> Kind.CODE;
            default ->
                Arrays.stream(Kind.values())
                        .filter(kind -> kind.type().startsWith(type))
                        .findAny()
                        .orElseThrow();
        };
    }
}
