package io.intarsia.federation.session;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.explain.TransparencyLevel;
import io.intarsia.rewriter.optimize.Planner;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.Statement;
import io.intarsia.sql.type.Argument;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs EXPLAIN. It plans anew for the given values, and leaves the cache alone. */
final class ExplainRunner {
    private static final List<String> LABEL = List.of("QUERY PLAN");

    /** PostgreSQL's options that only choose how much it prints. */
    private static final Set<String> WITHOUT_EFFECT =
            Set.of("verbose", "costs", "settings", "buffers", "wal", "timing", "summary", "memory");

    private final StatementRequest request;
    private final SessionTransaction transaction;
    private final PlanRunner runner;
    private final Argument[] arguments;
    private final Command command;
    private boolean analyze;
    private @Nullable TransparencyLevel level;

    ExplainRunner(
            Statement.Explain statement,
            Argument[] arguments,
            StatementRequest request,
            SessionTransaction transaction,
            PlanRunner runner) {
        this.request = request;
        this.transaction = transaction;
        this.runner = runner;
        this.arguments = arguments;
        this.command = statement.command();
        statement.options().forEach(option -> setOption(option.name(), option.value()));
        if (analyze && level != null) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("EXPLAIN options ANALYZE and LEVEL cannot be used together");
        }
    }

    /** Binds the statement, and gives the rest of the work, which unlike binding must not be repeated. */
    Supplier<StatementResult> bind(SchemaSnapshot schema) {
        ParameterBinding binding = new ParameterBinding(command, ParameterBinding.typesOf(arguments), null, schema);
        return () -> explain(binding, schema);
    }

    private StatementResult explain(ParameterBinding binding, SchemaSnapshot schema) {
        @Nullable Object[] values = binding.values(arguments, transaction.clock());
        List<String> lines = level == null
                ? describePlan(binding, schema, values)
                : List.of(level.rewrite(binding.statement(), Arrays.asList(values), schema, schema.statistics()));
        return StatementResult.text(LABEL, lines.stream().map(List::of).toList());
    }

    private List<String> describePlan(ParameterBinding binding, SchemaSnapshot schema, @Nullable Object[] values) {
        Planner planner = new Planner(schema, schema.statistics(), Arrays.asList(values));
        ExecutablePlan plan = ExecutablePlan.of(binding, schema, planner);
        try (StatementRun run = runner.start(request, schema, values, false)) {
            PlanReport report = new PlanReport(plan, planner, run.execution());
            return analyze ? report.measure(() -> runner.begin(run, plan)) : report.lines();
        }
    }

    private void setOption(String name, String value) {
        if (name.equals("analyze") || name.equals("analyse")) {
            analyze = flag(name, value);
        } else if (name.equals("level")) {
            level = Arrays.stream(TransparencyLevel.values())
                    .filter(known -> known.name().equalsIgnoreCase(value))
                    .findFirst()
                    .orElseThrow(() ->
                            SqlState.INVALID_PARAMETER_VALUE.error("the LEVEL of EXPLAIN is ALLOCATION or LANGUAGE"));
        } else if (name.equals("format")) {
            if (!value.equals("text")) {
                throw SqlError.unsupported("EXPLAIN in any format but TEXT");
            }
        } else if (WITHOUT_EFFECT.contains(name)) {
            flag(name, value);
        } else {
            throw SqlState.SYNTAX_ERROR.error("unrecognized EXPLAIN option \"" + name + "\"");
        }
    }

    private static boolean flag(String name, String value) {
        String flag = SettingValues.flag(value);
        if (flag == null) {
            throw SqlState.SYNTAX_ERROR.error(name + " requires a Boolean value");
        }
        return flag.equals("on");
    }
}
