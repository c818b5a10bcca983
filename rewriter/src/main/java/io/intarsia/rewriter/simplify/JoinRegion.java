package io.intarsia.rewriter.simplify;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Project;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Inputs that are joined by inner joins, and so may be joined in any order, with all of their conditions. */
public record JoinRegion(List<Relation> inputs, List<Expression> conjuncts) {
    public static boolean starts(Relation relation) {
        return relation instanceof Join join
                && join.kind() == Join.Kind.INNER
                && !join.isLateral()
                && !Expressions.isVolatile(join.condition());
    }

    public static JoinRegion of(Relation relation) {
        JoinRegion region = new JoinRegion(new ArrayList<>(), new ArrayList<>());
        region.add(relation);
        return region;
    }

    private void add(Relation relation) {
        Relation inner = relation;
        while (inner instanceof Project project
                && project.outputs().entrySet().stream()
                        .allMatch(output -> output.getKey().equals(output.getValue()))) {
            inner = project.input();
        }
        if (starts(inner)) {
            inner.inputs().forEach(this::add);
            conjuncts.addAll(Expressions.conjuncts(((Join) inner).condition()));
        } else {
            inputs.add(relation);
        }
    }

    /** The position of the input that gives each column. */
    public Map<Column, Integer> owners() {
        Map<Column, Integer> owners = new HashMap<>();
        for (int position = 0; position < inputs.size(); position++) {
            for (Column column : inputs.get(position).columns()) {
                owners.put(column, position);
            }
        }
        return owners;
    }
}
