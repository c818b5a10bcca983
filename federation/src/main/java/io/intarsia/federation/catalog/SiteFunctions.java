package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.objects.Dependencies;
import io.intarsia.federation.catalog.objects.RowReader;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.function.ScalarFunction.Volatility;
import io.intarsia.rewriter.function.SiteFunction;
import io.intarsia.rewriter.system.SystemCatalog;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks a PostgreSQL site about the functions and operators that the driver lacks. The site describes a call without running it. */
final class SiteFunctions {
    private static final int REMEMBERED = 1000;
    private static final String OVERLOADS = """
            select p.prokind = 'f' and not p.proretset, p.provolatile, p.proisstrict,
                   case when p.oid >= 16384 then 'function ' || p.oid::regprocedure else '' end, md5(concat(p.prosrc, p.prosqlbody)),
                   array_to_string(p.proargtypes::oid[], ' ') = array_to_string(?::text[]::regtype[]::oid[], ' ')
            from pg_proc p
            where p.prorettype in (?::regtype, 'anyelement'::regtype, 'anyarray'::regtype, 'anycompatible'::regtype,
                     'anycompatiblearray'::regtype, 'anyrange'::regtype, 'anymultirange'::regtype, 'anyenum'::regtype, 'record'::regtype)
              and ((p.proname = ? and pg_function_is_visible(p.oid)) or p.oid in (select oprcode from pg_operator where oprname = ?))
              and ? between p.pronargs - p.pronargdefaults and case p.provariadic when 0 then p.pronargs else 100 end""";

    private record Signature(String name, List<SqlType> arguments, boolean inPublic) {}

    /** One that PostgreSQL itself has comes without a signature. It is exact if it takes just the call's types. */
    private record Overload(
            boolean scalar, Volatility volatility, boolean strict, String signature, String digest, boolean exact) {}

    private final Sites sites;
    private final Definitions definitions;
    private final Cache<Signature, ScalarFunction> known = Caffeine.newBuilder()
            .maximumSize(REMEMBERED)
            .executor(Runnable::run)
            .build();

    SiteFunctions(Sites sites, Definitions definitions) {
        this.sites = sites;
        this.definitions = definitions;
    }

    Optional<Site> site() {
        String defaultSite = definitions.locations().layout().defaultSite();
        return postgresSites()
                .min(Comparator.comparing((Site site) -> !site.isUp())
                        .thenComparing(site ->
                                !definitions.traits(site.name()).locale().countsCharacters())
                        .thenComparing(site -> !site.name().equals(defaultSite)));
    }

    Optional<ScalarFunction> resolve(String name, List<SqlType> arguments, boolean inPublic) {
        Signature signature = new Signature(name, List.copyOf(arguments), inPublic);
        try {
            return site().map(site -> known.get(
                    signature, any -> site.aside(connection -> describe(site.name(), connection, signature))));
        } catch (SqlError failure) {
            if (failure.is(SqlState.UNDEFINED_FUNCTION)) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    private ScalarFunction describe(String site, Connection connection, Signature signature) throws SQLException {
        List<SqlType> parameters = new ArrayList<>(signature.arguments());
        SqlType result;
        try (PreparedStatement call = connection.prepareStatement("select " + call(signature))) {
            ParameterMetaData described = call.getParameterMetaData();
            for (int index = 0; index < parameters.size(); index++) {
                if (parameters.get(index).kind() == SqlType.Kind.UNKNOWN) {
                    parameters.set(index, type(described.getParameterTypeName(index + 1)));
                }
            }
            result = type(requireNonNull(call.getMetaData()).getColumnTypeName(1));
        }
        if (parameters.stream().anyMatch(type -> SystemCatalog.isIdentifierType(type.name()))) {
            throw SqlError.unsupported("function " + signature.name() + ", which would describe one site's objects,");
        }
        List<Overload> overloads = overloads(connection, signature.name(), parameters, result);
        // The call is sent by its bare name, under which the site prefers PostgreSQL's own function.
        if (signature.inPublic()
                && overloads.stream().anyMatch(overload -> overload.signature().isEmpty())) {
            throw definitions.objects(site).routines(signature.name()).isEmpty()
                    ? SqlState.UNDEFINED_FUNCTION.error("function public." + signature.name() + " does not exist")
                    : SqlState.FEATURE_NOT_SUPPORTED.error("function public." + signature.name()
                            + " is not supported, since pg_catalog has one just like it; rename it");
        }
        return new SiteFunction(
                signature.name(),
                parameters,
                result,
                overloads.stream()
                        .map(Overload::volatility)
                        .max(Comparator.naturalOrder())
                        .orElse(Volatility.VOLATILE),
                !overloads.isEmpty() && overloads.stream().allMatch(Overload::strict),
                ableSites(site, signature.name(), overloads));
    }

    private static String call(Signature signature) {
        List<String> operands = signature.arguments().stream()
                .map(type ->
                        type.kind() == SqlType.Kind.UNKNOWN ? "(?)" : "(?::" + Types.sql(type.withoutModifiers()) + ")")
                .toList();
        if (!ScalarFunction.isOperator(signature.name())) {
            return SqlText.quote(signature.name()) + "(" + String.join(", ", operands) + ")";
        }
        String operator = " " + signature.name().replace("?", "??") + " ";
        return operands.size() == 1 ? operator + operands.get(0) : String.join(operator, operands);
    }

    /** The overloads that the site may have chosen. What is said of the call must be true of them all. */
    private static List<Overload> overloads(
            Connection connection, String name, List<SqlType> parameters, SqlType result) throws SQLException {
        List<Overload> overloads = new ArrayList<>();
        RowReader reader = row -> overloads.add(new Overload(
                row.getBoolean(1),
                volatility(row.getString(2)),
                row.getBoolean(3),
                row.getString(4),
                row.getString(5),
                row.getBoolean(6)));
        String[] types = parameters.stream().map(Types::sql).toArray(String[]::new);
        reader.readAll(connection, OVERLOADS, types, Types.sql(result), name, name, parameters.size());
        if (overloads.stream().anyMatch(Overload::exact)) {
            overloads.removeIf(overload -> !overload.exact());
        }
        if (!overloads.stream().allMatch(Overload::scalar)) {
            throw SqlError.unsupported("the aggregate or set-returning function " + name);
        }
        return overloads;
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
                        Stream.of(Dependencies.ofBuiltIn(name)),
                        own.stream().map(overload -> Dependencies.onRoutine(overload.signature())))
                .toList();
        Set<String> described = sources(describing, uses);
        List<String> able = postgresSites()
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
        return able.size() == postgresSites().count() ? List.of() : able;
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
    List<Restriction> restrictions() {
        return site().map(Site::name).stream()
                .flatMap(site -> definitions.objects(site).callable().flatMap(routine -> {
                    List<Dependencies> uses = List.of(Dependencies.onRoutine(routine.signature()));
                    boolean somewhere = postgresSites()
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

    private static Restriction restriction(String function, String site, String fault) {
        return new Restriction(
                "calling " + function,
                "at site \"" + site + "\" the call " + fault,
                "write its work as SQL for the driver, or keep the tables that it uses whole at one site",
                true);
    }

    private Stream<Site> postgresSites() {
        return sites.all().stream().filter(site -> site.engine() == Engine.POSTGRESQL);
    }

    private static Volatility volatility(String code) {
        return code.equals("i") ? Volatility.IMMUTABLE : code.equals("s") ? Volatility.STABLE : Volatility.VOLATILE;
    }

    /** Reads pgjdbc's name of a type. */
    private SqlType type(String name) {
        String bare = name.substring(name.lastIndexOf('.') + 1).replace("\"", "");
        SqlType element = TypeTexts.parse(SqlText.quote(bare.startsWith("_") ? bare.substring(1) : bare));
        return definitions.resolve(bare.startsWith("_") ? element.array() : element);
    }
}
