package io.intarsia.federation.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.FunctionCatalog.Overload;
import io.intarsia.federation.connector.Connector;
import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.ScalarFunction.Volatility;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.parse.SqlDependencyScanner;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Resolves the functions and operators that the driver lacks, at the sites that have a {@link FunctionCatalog}. */
final class SiteFunctions {
    private static final int REMEMBERED = 1000;

    private record Signature(String name, List<SqlType> arguments, boolean inPublic) {}

    private final Sites sites;
    private final SchemaDefinitions definitions;
    private final Cache<Signature, ScalarFunction> known = Caffeine.newBuilder()
            .maximumSize(REMEMBERED)
            .executor(Runnable::run)
            .build();

    SiteFunctions(Sites sites, SchemaDefinitions definitions) {
        this.sites = sites;
        this.definitions = definitions;
    }

    Optional<Site> site() {
        String defaultSite = definitions.locations().layout().defaultSite();
        return candidates()
                .min(Comparator.comparing((Site site) -> !site.isUp())
                        .thenComparing(site ->
                                !definitions.traits(site.name()).locale().countsCharacters())
                        .thenComparing(site -> !site.name().equals(defaultSite)));
    }

    Optional<ScalarFunction> resolve(String name, List<SqlType> arguments, boolean inPublic) {
        Signature signature = new Signature(name, List.copyOf(arguments), inPublic);
        try {
            return site().map(site ->
                    known.get(signature, any -> site.aside(connection -> describe(site, connection, signature))));
        } catch (SqlError failure) {
            if (failure.is(SqlState.UNDEFINED_FUNCTION)) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    private ScalarFunction describe(Site site, Connection connection, Signature signature) throws SQLException {
        FunctionCatalog catalog = catalog(site).orElseThrow();
        FunctionCatalog.CallTypes call =
                catalog.describe(connection, signature.name(), signature.arguments(), definitions::resolve);
        List<SqlType> parameters = call.parameters();
        if (parameters.stream().anyMatch(type -> Types.isIdentifierType(type.name()))) {
            throw SqlError.unsupported("function " + signature.name() + ", which would describe one site's objects,");
        }
        List<Overload> overloads = catalog.overloads(connection, signature.name(), call);
        if (!overloads.stream().allMatch(Overload::scalar)) {
            throw SqlError.unsupported("the aggregate or set-returning function " + signature.name());
        }
        // The call is sent by its bare name, under which the site prefers PostgreSQL's own function.
        if (signature.inPublic()
                && overloads.stream().anyMatch(overload -> overload.signature().isEmpty())) {
            throw definitions.objects(site.name()).routines(signature.name()).isEmpty()
                    ? SqlState.UNDEFINED_FUNCTION.error("function public." + signature.name() + " does not exist")
                    : SqlState.FEATURE_NOT_SUPPORTED.error("function public." + signature.name()
                            + " is not supported, since pg_catalog has one just like it; rename it");
        }
        return new SiteFunction(
                signature.name(),
                parameters,
                call.result(),
                overloads.stream()
                        .map(Overload::volatility)
                        .max(Comparator.naturalOrder())
                        .orElse(Volatility.VOLATILE),
                !overloads.isEmpty() && overloads.stream().allMatch(Overload::strict),
                ableSites(site.name(), signature.name(), overloads));
    }

    /** The sites that have the function as it was described, and all that it uses; none if that is true of every site. */
    private List<String> ableSites(String describing, String name, List<Overload> overloads) {
        List<Overload> own = overloads.stream()
                .filter(overload -> !overload.signature().isEmpty())
                .toList();
        if (!has(describing, own)) {
            // This state has the session read the catalogs again, and try once more.
            throw SqlState.UNDEFINED_OBJECT.error(
                    "function " + name + " has only just been changed at site \"" + describing + "\"; try again");
        }
        List<Dependencies> uses = Stream.concat(
                        Stream.of(SqlDependencyScanner.ofBuiltIn(name)),
                        own.stream().map(overload -> Dependencies.onRoutine(overload.signature())))
                .toList();
        Set<String> described = sources(describing, uses);
        List<String> able = candidates()
                .map(Site::name)
                .filter(site -> sources(site, uses).equals(described)
                        && fault(site, uses).isEmpty())
                .toList();
        if (able.isEmpty()) {
            throw restriction(
                            "function " + name,
                            describing,
                            fault(describing, uses).orElseThrow())
                    .error();
        }
        return able.size() == candidates().count() ? List.of() : able;
    }

    private boolean has(String site, List<Overload> overloads) {
        return overloads.stream()
                .allMatch(overload -> definitions.objects(site).routines(overload.signature()).stream()
                        .anyMatch(routine -> routine.digest().equals(overload.digest())));
    }

    private Set<String> sources(String site, List<Dependencies> uses) {
        return uses.stream()
                .flatMap(each -> new DependencyClosure(definitions, site, each).routines())
                .map(routine -> routine.signature() + routine.digest())
                .collect(Collectors.toSet());
    }

    private Optional<String> fault(String site, List<Dependencies> uses) {
        return uses.stream()
                .flatMap(each -> new DependencyClosure(definitions, site, each).fault().stream())
                .findFirst();
    }

    /** The functions that can be called at no site. */
    List<StatementRestriction> restrictions() {
        return site().map(Site::name).stream()
                .flatMap(site -> definitions.objects(site).callable().flatMap(routine -> {
                    List<Dependencies> uses = List.of(Dependencies.onRoutine(routine.signature()));
                    boolean somewhere = candidates()
                            .map(Site::name)
                            .anyMatch(other -> !definitions
                                            .objects(other)
                                            .routines(routine.signature())
                                            .isEmpty()
                                    && fault(other, uses).isEmpty());
                    return fault(site, uses)
                            .filter(fault -> !somewhere)
                            .map(fault -> restriction(routine.signature(), site, fault))
                            .stream();
                }))
                .toList();
    }

    private static StatementRestriction restriction(String function, String site, String fault) {
        return new StatementRestriction(
                "calling " + function,
                "at site \"" + site + "\" the call " + fault,
                "write its work as SQL for the driver, or keep the tables that it uses whole at one site",
                true);
    }

    private Stream<Site> candidates() {
        return sites.all().stream().filter(site -> catalog(site).isPresent());
    }

    private static Optional<FunctionCatalog> catalog(Site site) {
        return Connector.of(site).metadata().functions();
    }
}
