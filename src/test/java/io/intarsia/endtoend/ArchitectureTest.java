package io.intarsia.endtoend;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the modules' dependencies pointing one way, and each library and engine where it belongs. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPackages("io.intarsia")
            .that(DescribedPredicate.not(
                    JavaClass.Predicates.resideInAnyPackage("io.intarsia.endtoend..", "io.intarsia.testing..")));

    @ParameterizedTest
    @CsvSource({
        "error, config sql rewriter xa federation postgresql h2 jdbc cli",
        "config, sql rewriter xa federation postgresql h2 jdbc cli",
        "sql, config rewriter xa federation postgresql h2 jdbc cli",
        "rewriter, config xa federation postgresql h2 jdbc cli",
        "xa, sql rewriter federation postgresql h2 jdbc cli",
        "federation, postgresql h2 jdbc cli",
        "postgresql, h2 jdbc cli",
        "h2, postgresql jdbc cli",
        "jdbc, postgresql h2 cli",
        "cli, postgresql h2"
    })
    void aModuleKnowsNothingOfThoseAfterIt(String module, String later) {
        String[] packages = Arrays.stream(later.split(" ", -1))
                .map(name -> "io.intarsia." + name + "..")
                .toArray(String[]::new);

        noClasses()
                .that()
                .resideInAPackage("io.intarsia." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages)
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "org.h2.., io.intarsia.h2..",
        "org.postgresql.., io.intarsia.(postgresql|jdbc)..",
        "org.snakeyaml.., io.intarsia.config..",
        "com.atomikos.., io.intarsia.xa..",
        "com.arjuna.., io.intarsia.xa..",
        "com.zaxxer.hikari.., io.intarsia.xa..",
        "picocli.., io.intarsia.cli.."
    })
    void aLibraryStaysInItsPlace(String library, String place) {
        noClasses()
                .that()
                .resideOutsideOfPackage(place)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    /** The all-in-one jar loads H2 apart from all else, so such a reference would fail only there. */
    @Test
    void noClassNamesOneOfH2s() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.h2\\.(?!api\\.ErrorCode).*")
                .check(PRODUCT);
    }

    @Test
    void theLanguageAndTheRewriterUseNeitherJdbcNorInputAndOutputNorThreads() {
        // JDBCType is no more than a list of type codes.
        String databases = "(java\\.sql|javax\\.sql|org\\.postgresql|org\\.h2)\\.(?!JDBCType).*";
        String inputAndOutput =
                "java\\.(net|nio\\.file|nio\\.channels)\\..*|java\\.io\\.(File.*|RandomAccessFile|PrintStream|Console)";
        String threads =
                "java\\.lang\\.Thread|java\\.util\\.Timer|java\\.util\\.concurrent\\..*(Executor|Future|ForkJoin).*";

        noClasses()
                .that()
                .resideInAnyPackage("io.intarsia.sql..", "io.intarsia.rewriter..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(String.join("|", databases, inputAndOutput, threads))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sql", "rewriter"})
    void aModulesPackagesFormNoCycle(String module) {
        slices().matching("io.intarsia." + module + ".(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void onlyTheParserLooksAtTokens() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.intarsia.sql.parse")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("io\\.intarsia\\.sql\\.parse\\.(Lexer|Token.*)")
                .check(PRODUCT);
    }

    @Test
    void noClassNameIsUsedTwice() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .hasSizeGreaterThan(500)
                .doesNotHaveDuplicates();
    }

    /** PostgreSQL is also the language that the driver speaks, so only its URL gives it away. Comments and help texts may name one. */
    @ParameterizedTest
    @ValueSource(strings = {"error", "config", "sql", "rewriter", "xa", "federation", "driver", "cli"})
    void noEngineIsNamedOutsideItsConnector(String module) throws IOException {
        Pattern engine =
                Pattern.compile("(?<!H)H2(?! )|\\bh2|jdbc:postgresql|POSTGRESQL|(is|at)Postgres|\"PostgreSQL\"\\)");
        try (Stream<Path> files = Files.walk(Path.of(System.getProperty("intarsia.root"), module, "src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readAllLines(file))
                        .as(file.toString())
                        .filteredOn(line -> !line.matches("\\s*(/?\\*|//).*"))
                        .noneMatch(line -> engine.matcher(line).find());
            }
        }
    }
}
