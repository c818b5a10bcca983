package io.intarsia.endtoend;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the modules' dependencies pointing one way, and each library where it belongs. */
class DependenciesTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPackages("io.intarsia")
            .that(DescribedPredicate.not(
                    JavaClass.Predicates.resideInAnyPackage("io.intarsia.endtoend..", "io.intarsia.testing..")));

    @ParameterizedTest
    @CsvSource({
        "config, rewriter xa federation jdbc cli",
        "error, config rewriter xa federation jdbc cli",
        "rewriter, xa federation jdbc cli",
        "xa, rewriter federation jdbc cli",
        "federation, jdbc cli"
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
        "net.sf.jsqlparser.., io.intarsia.rewriter.parse",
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
    void theRewriterUsesNeitherJdbcNorInputAndOutputNorThreads() {
        // JDBCType is no more than a list of type codes.
        String databases = "(java\\.sql|javax\\.sql|org\\.postgresql|org\\.h2)\\.(?!JDBCType).*";
        String inputAndOutput =
                "java\\.(net|nio\\.file|nio\\.channels)\\..*|java\\.io\\.(File.*|RandomAccessFile|PrintStream|Console)";
        String threads =
                "java\\.lang\\.Thread|java\\.util\\.Timer|java\\.util\\.concurrent\\..*(Executor|Future|ForkJoin).*";

        noClasses()
                .that()
                .resideInAPackage("io.intarsia.rewriter..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(String.join("|", databases, inputAndOutput, threads))
                .check(PRODUCT);
    }
}
