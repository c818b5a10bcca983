package io.intarsia.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the JSON Schema and the manual against the reader. */
class EditorSchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("intarsia.root"));

    private static Schema schema;
    private static String manual;

    @BeforeAll
    static void load() throws IOException {
        schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Files.readString(ROOT.resolve("docs/intarsia.schema.json")));
        manual = Files.readString(ROOT.resolve("docs/configuration.md"));
    }

    static List<Path> samples() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("samples"), 2)) {
            return files.filter(file -> file.toString().endsWith(".yaml")).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void acceptsTheSamples(Path sample) throws IOException {
        assertThat(schema.validate(Files.readString(sample), InputFormat.YAML)).isEmpty();
    }

    @Test
    void theManualsExampleIsValid(@TempDir Path directory) throws IOException {
        String example = manual.split("```(yaml)?", -1)[1];
        assertThat(schema.validate(example, InputFormat.YAML)).isEmpty();
        Path file = Files.writeString(directory.resolve("shop.yaml"), example);
        assertThat(LayoutFile.read(file.toString(), Map.of("SHOP_PASSWORD", "x"))
                        .layout()
                        .tables())
                .hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tabels: {}",
                "tables: {t: {}}",
                "transactions: {lock-timeout: 5}",
                "tables: {t: {fragments: {f: {where: x}}}}"
            })
    void refusesMistakes(String text) {
        assertThat(schema.validate("version: 1\nsites: {a: {url: 'jdbc:h2:mem:a'}}\n" + text, InputFormat.YAML))
                .isNotEmpty();
    }

    @Test
    void bothKnowExactlyTheReadersKeys() {
        Map.of(
                        "",
                        LayoutReader.KEYS,
                        "/properties/transactions",
                        LayoutReader.TRANSACTION_KEYS,
                        "/properties/queries",
                        LayoutReader.QUERY_KEYS,
                        "/definitions/site",
                        LayoutReader.SITE_KEYS,
                        "/definitions/table",
                        TableLayoutReader.TABLE_KEYS,
                        "/definitions/table/properties/follows",
                        TableLayoutReader.FOLLOWS_KEYS,
                        "/definitions/fragment",
                        TableLayoutReader.FRAGMENT_KEYS)
                .forEach((pointer, keys) -> {
                    assertThat(schema.getSchemaNode()
                                    .at(pointer + "/properties")
                                    .propertyNames())
                            .containsExactlyInAnyOrderElementsOf(keys);
                    keys.forEach(key -> assertThat(manual).contains("`" + key + "`"));
                });
    }
}
