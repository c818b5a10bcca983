package io.intarsia.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.orderBy;
import static org.jooq.impl.DSL.rank;
import static org.jooq.impl.DSL.select;
import static org.jooq.impl.DSL.table;

import io.intarsia.testing.Servers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Record1;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.codegen.GenerationTool;
import org.jooq.exception.IntegrityConstraintViolationException;
import org.jooq.impl.DSL;
import org.jooq.meta.jaxb.Configuration;
import org.jooq.meta.jaxb.Database;
import org.jooq.meta.jaxb.Generator;
import org.jooq.meta.jaxb.Target;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JooqTest {
    private static final Table<?> CUSTOMER = table(name("customer"));
    private static final Field<Long> ID = field(name("customer", "id"), Long.class);
    private static final Field<String> NAME = field(name("customer", "name"), String.class);
    private static final Field<String> REGION = field(name("customer", "region"), String.class);
    private static final Table<?> PURCHASE = table(name("purchase"));
    private static final Field<Long> BUYER = field(name("purchase", "customer_id"), Long.class);
    private static final Field<Integer> PRODUCT = field(name("purchase", "product_id"), Integer.class);

    @TempDir
    static Path directory;

    private static Shop shop;
    private static Connection connection;
    private static DSLContext sql;

    @BeforeAll
    static void connect() throws Exception {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
        shop = Shop.filled(Shop.Head.H2, directory);
        connection = Servers.connect(shop.url());
        sql = DSL.using(connection, SQLDialect.POSTGRES);
    }

    @AfterAll
    static void disconnect() throws SQLException {
        connection.close();
    }

    @AfterEach
    void removeNewCustomers() {
        sql.deleteFrom(CUSTOMER).where(ID.gt(3L)).execute();
    }

    @Test
    void nestsCollectionsAndRanksAcrossSites() {
        List<String> found = sql.select(
                        NAME,
                        rank().over(orderBy(REGION)),
                        multiset(select(PRODUCT)
                                        .from(PURCHASE)
                                        .where(BUYER.eq(ID))
                                        .orderBy(PRODUCT.desc()))
                                .convertFrom(products -> products.map(Record1::value1)))
                .from(CUSTOMER)
                .orderBy(NAME)
                .fetch(row -> row.value1() + " " + row.value2() + " " + row.value3());

        assertThat(found).containsExactly("Ada 1 [2, 1]", "Bo 3 [2, 1]", "Cy 1 []");
    }

    @Test
    void pagesByKeyAndByOffset() {
        assertThat(sql.select(NAME)
                        .from(CUSTOMER)
                        .orderBy(REGION, NAME)
                        .seek("N", "Ada")
                        .limit(2)
                        .fetch(NAME))
                .containsExactly("Cy", "Bo");
        assertThat(sql.select(NAME)
                        .from(CUSTOMER)
                        .orderBy(NAME)
                        .limit(1)
                        .offset(1)
                        .fetch(NAME))
                .containsExactly("Bo");
    }

    @Test
    void anUpsertMovesTheRowThatAnInsertReturned() throws SQLException {
        Long id = sql.insertInto(CUSTOMER, NAME, REGION)
                .values("Di", "N")
                .returningResult(ID)
                .fetchSingle(ID);

        sql.insertInto(CUSTOMER, ID, NAME, REGION)
                .values(id, "Di", "S")
                .onConflict(ID)
                .doUpdate()
                .set(REGION, DSL.excluded(REGION))
                .execute();

        assertThat(shop.namesInTheNorth()).containsExactly("Ada", "Cy");
        assertThat(shop.namesInTheSouth()).containsExactly("Bo", "Di");
    }

    @Test
    void aNestedTransactionFailsAlone() throws SQLException {
        sql.transaction(outer -> {
            outer.dsl()
                    .batch(outer.dsl().insertInto(CUSTOMER, NAME, REGION).values((String) null, null))
                    .bind("Ed", "N")
                    .bind("Flo", "S")
                    .execute();
            assertThatThrownBy(() -> outer.dsl().transaction(inner -> {
                        inner.dsl()
                                .deleteFrom(CUSTOMER)
                                .where(NAME.in("Ed", "Flo"))
                                .execute();
                        inner.dsl()
                                .insertInto(CUSTOMER, ID, NAME, REGION)
                                .values(1L, "Twin", "S")
                                .execute();
                    }))
                    .isInstanceOf(IntegrityConstraintViolationException.class);
        });

        assertThat(shop.namesInTheNorth()).containsExactly("Ada", "Cy", "Ed");
        assertThat(shop.namesInTheSouth()).containsExactly("Bo", "Flo");
    }

    @Test
    void readsTheSchemaAtRunTime() {
        Table<?> purchase = sql.meta().getTables("purchase").get(0);

        assertThat(purchase.fields())
                .extracting(Field::getName)
                .containsExactly("id", "customer_id", "product_id", "quantity");
        assertThat(purchase.getPrimaryKey().getName()).isEqualTo("purchase_pkey");
        assertThat(purchase.getReferences())
                .extracting(key -> key.getKey().getTable().getName())
                .containsExactlyInAnyOrder("customer", "product");
    }

    @Test
    void generatesTheCodeThatOnePostgresGives() throws Exception {
        assertThat(generated(shop.url(), "federation"))
                .anyMatch(line -> line.contains("PURCHASE__PURCHASE_CUSTOMER_ID_FKEY"))
                .containsExactlyElementsOf(generated(Shop.reference(), "reference"));
    }

    /** Without the check and the view, whose texts PostgreSQL prints anew. */
    private static List<String> generated(String url, String name) throws Exception {
        Path target = directory.resolve(name);
        try (Connection source = Servers.connect(url)) {
            GenerationTool tool = new GenerationTool();
            tool.setConnection(source);
            tool.run(new Configuration()
                    .withGenerator(new Generator()
                            .withDatabase(new Database()
                                    .withName("org.jooq.meta.postgres.PostgresDatabase")
                                    .withInputSchema("public")
                                    .withIncludeCheckConstraints(false)
                                    .withExcludes("spending"))
                            .withTarget(new Target().withDirectory(target.toString()))));
        }
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(target)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                lines.addAll(Files.readAllLines(file));
            }
        }
        return lines;
    }
}
