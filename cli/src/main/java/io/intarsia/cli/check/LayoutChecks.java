package io.intarsia.cli.check;

import io.intarsia.cli.OpenFederation;
import io.intarsia.error.SqlError;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.localize.CoverageGap;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.TextForms;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Checks that each listed table exists in one shape, and that its predicates leave no row without a place. */
public record LayoutChecks(OpenFederation federation, Consumer<CheckFinding> report) {
    /** Gives the tables that can be read. Opening the federation has already refused predicates that overlap. */
    public List<Table> run() {
        SchemaSnapshot schema = federation.schema();
        Set<SchemaTableName> names =
                new LinkedHashSet<>(schema.definitions().locations().listed());
        schema.describe().stream()
                .filter(table -> !table.view())
                .forEach(table -> names.add(table.definition().name()));
        List<Table> tables = new ArrayList<>();
        for (SchemaTableName name : names) {
            try {
                schema.table(name)
                        .ifPresentOrElse(
                                tables::add,
                                () -> report.accept(CheckFinding.of(
                                        "table " + name + " is in the file, but at no site",
                                        List.of(),
                                        "create it through the driver, or correct its physical names in the file.")));
            } catch (SqlError failure) {
                report.accept(CheckFinding.of(failure.getMessage()));
            }
        }
        tables.forEach(table -> table.slices().stream()
                .flatMap(slice -> CoverageGap.find(table, slice, schema.collation()).stream())
                .findFirst()
                .ifPresent(gap -> report.accept(CheckFinding.of(
                        "table " + table.name() + " allows rows that fit no fragment, and would refuse them with 23514",
                        List.of("for example " + describe(gap.row())),
                        "add a fragment with otherwise: true, or rule such rows out by NOT NULL or a CHECK."))));
        return tables;
    }

    private static String describe(Map<Column, Expression.Literal> row) {
        return row.entrySet().stream()
                .map(field -> field.getKey() + " = "
                        + Optional.ofNullable(field.getValue().value())
                                .map(value ->
                                        TextForms.format(value, field.getKey().type(), ZoneOffset.UTC))
                                .orElse("null"))
                .collect(Collectors.joining(", "));
    }
}
