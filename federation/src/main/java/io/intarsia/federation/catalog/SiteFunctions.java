package io.intarsia.federation.catalog;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.function.ScalarFunction;
import io.intarsia.rewriter.function.ScalarFunction.Volatility;
import io.intarsia.rewriter.function.SiteFunction;
import io.intarsia.rewriter.system.SystemCatalog;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import io.intarsia.xa.Site;
import io.intarsia.xa.Sites;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Asks a PostgreSQL site about the functions and operators that the driver lacks. The site describes a call without running it. */
final class SiteFunctions {
    private static final int REMEMBERED = 1000;
    private static final String OVERLOADS = """
            select p.prokind = 'f' and not p.proretset, p.provolatile, p.proisstrict,
                   case when l.lanname not in ('c', 'internal') and p.pronamespace <> 'pg_catalog'::regnamespace
                        then pg_get_functiondef(p.oid) else '' end
            from pg_proc p join pg_language l on l.oid = p.prolang
            where p.prorettype in (?::regtype, 'anyelement'::regtype, 'anyarray'::regtype, 'anycompatible'::regtype,
                     'anycompatiblearray'::regtype, 'anyrange'::regtype, 'anymultirange'::regtype, 'anyenum'::regtype, 'record'::regtype)
              and (p.proname = ? or p.oid in (select oprcode from pg_operator where oprname = ?))
              and ? between p.pronargs - p.pronargdefaults and case p.provariadic when 0 then p.pronargs else 100 end""";

    private record Signature(String name, List<SqlType> arguments) {}

    private record Overload(boolean scalar, Volatility volatility, boolean strict, String source) {}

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
        return sites.all().stream()
                .filter(site -> site.engine() == Engine.POSTGRESQL)
                .min(Comparator.comparing((Site site) -> !site.isUp())
                        .thenComparing(site -> !site.name().equals(defaultSite)));
    }

    Optional<ScalarFunction> resolve(String name, List<SqlType> arguments) {
        Signature signature = new Signature(name, List.copyOf(arguments));
        try {
            return site().map(site ->
                    known.get(signature, any -> site.aside(connection -> describe(connection, signature))));
        } catch (SqlError failure) {
            if (failure.is(SqlState.UNDEFINED_FUNCTION)) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    private ScalarFunction describe(Connection connection, Signature signature) throws SQLException {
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
        List<Overload> overloads = overloads(connection, signature, result);
        return new SiteFunction(
                signature.name(),
                parameters,
                result,
                overloads.stream()
                        .map(Overload::volatility)
                        .max(Comparator.naturalOrder())
                        .orElse(Volatility.VOLATILE),
                !overloads.isEmpty() && overloads.stream().allMatch(Overload::strict));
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
    private List<Overload> overloads(Connection connection, Signature signature, SqlType result) throws SQLException {
        List<Overload> overloads = new ArrayList<>();
        RowReader reader = row -> overloads.add(
                new Overload(row.getBoolean(1), volatility(row.getString(2)), row.getBoolean(3), row.getString(4)));
        reader.readAll(
                connection,
                OVERLOADS,
                Types.sql(result),
                signature.name(),
                signature.name(),
                signature.arguments().size());
        if (!overloads.stream().allMatch(Overload::scalar)) {
            throw SqlError.unsupported("the aggregate or set-returning function " + signature.name());
        }
        for (Overload overload : overloads) {
            for (String table : definitions.locations().layout().tables().keySet()) {
                if (Pattern.compile("(?i)\\b(from|join|into|update)\\s+(\\w+\\.)?\"?" + Pattern.quote(table) + "\\b")
                        .matcher(overload.source())
                        .find()) {
                    throw SqlError.unsupported("function " + signature.name()
                            + ", which would see only its own site's part of table \"" + table + "\",");
                }
            }
        }
        return overloads;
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
