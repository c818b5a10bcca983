package io.intarsia.rewriter.simplify;

import static io.intarsia.rewriter.simplify.FilterPushdown.filter;
import static io.intarsia.rewriter.simplify.FilterPushdown.matching;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Condition.Or;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Join;
import io.intarsia.rewriter.algebra.Relation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Hands the conjuncts of and above a join to its inputs, along with what they imply for the other inputs. */
final class JoinPushdown {
    private JoinPushdown() {}

    static Relation push(Join written, Collection<Expression> conjuncts) {
        Join join = narrowed(written, Expressions.and(conjuncts));
        if (JoinRegion.starts(join)) {
            return inner(JoinRegion.of(join), conjuncts);
        }
        if (join.kind() == Join.Kind.FULL) {
            return filter(join.mapInputs(input -> FilterPushdown.push(input, List.of())), List.copyOf(conjuncts));
        }
        return oneSided(join, conjuncts);
    }

    /** An outer join whose padded rows are all filtered out afterwards is a plainer join. */
    private static Join narrowed(Join join, Expression above) {
        if (join.kind() != Join.Kind.LEFT && join.kind() != Join.Kind.FULL) {
            return join;
        }
        boolean padsRight =
                !PredicateLogic.rejectsNulls(above, new HashSet<>(join.right().columns()));
        boolean padsLeft = join.kind() == Join.Kind.FULL
                && !PredicateLogic.rejectsNulls(above, new HashSet<>(join.left().columns()));
        if (padsLeft) {
            return padsRight
                    ? join
                    : new Join(Join.Kind.LEFT, /* left= */ join.right(), /* right= */ join.left(), join.condition());
        }
        return new Join(padsRight ? Join.Kind.LEFT : Join.Kind.INNER, join.left(), join.right(), join.condition());
    }

    /** A join that keeps its left rows apart: a left, semi, anti or lateral one. */
    private static Relation oneSided(Join join, Collection<Expression> above) {
        Set<Column> left = new HashSet<>(join.left().columns());
        Set<Column> right = new HashSet<>(join.right().columns());
        List<Expression> own = Expressions.conjuncts(PredicateLogic.normalize(join.condition()));
        Predicate<Expression> aboutLeft = conjunct -> Collections.disjoint(Expressions.columns(conjunct), right);
        Predicate<Expression> aboutRight = conjunct ->
                Collections.disjoint(Expressions.columns(conjunct), left) && !Expressions.isVolatile(conjunct);
        Set<Expression> toRight = new LinkedHashSet<>(matching(own, aboutRight));
        EquivalenceClasses equalities = new EquivalenceClasses(own);
        Set<Column> both = new HashSet<>(left);
        both.addAll(right);
        for (Expression conjunct : matching(above, aboutLeft)) {
            toRight.addAll(matching(equalities.transfer(conjunct, both), aboutRight));
        }
        Join pushed = new Join(
                join.kind(),
                FilterPushdown.push(join.left(), matching(above, aboutLeft)),
                FilterPushdown.push(join.right(), toRight),
                Expressions.and(matching(own, aboutRight.negate())));
        return filter(pushed, matching(above, aboutLeft.negate()));
    }

    private static Relation inner(JoinRegion region, Collection<Expression> above) {
        Map<Column, Integer> owners = region.owners();
        Set<Expression> conjuncts = new LinkedHashSet<>();
        region.conjuncts()
                .forEach(conjunct -> conjuncts.addAll(Expressions.conjuncts(PredicateLogic.normalize(conjunct))));
        conjuncts.addAll(above);
        addImplied(conjuncts, owners);

        Map<Integer, List<Expression>> atInput = new HashMap<>();
        Map<Integer, List<Expression>> atJoin = new HashMap<>();
        List<Expression> last = new ArrayList<>();
        for (Expression conjunct : conjuncts) {
            Set<Integer> read = inputsOf(conjunct, owners);
            if (read.size() > 1 && Expressions.hasQuery(conjunct)) {
                last.add(conjunct);
            } else {
                (read.size() > 1 ? atJoin : atInput)
                        .computeIfAbsent(read.isEmpty() ? 0 : Collections.max(read), unused -> new ArrayList<>())
                        .add(conjunct);
            }
        }
        Relation joined = FilterPushdown.push(region.inputs().get(0), atInput.getOrDefault(0, List.of()));
        for (int next = 1; next < region.inputs().size(); next++) {
            Relation input = FilterPushdown.push(region.inputs().get(next), atInput.getOrDefault(next, List.of()));
            joined = new Join(Join.Kind.INNER, joined, input, Expressions.and(atJoin.getOrDefault(next, List.of())));
        }
        return filter(joined, last);
    }

    private static void addImplied(Set<Expression> conjuncts, Map<Column, Integer> owners) {
        EquivalenceClasses equalities = new EquivalenceClasses(conjuncts);
        for (Expression conjunct : List.copyOf(conjuncts)) {
            conjuncts.addAll(equalities.transfer(conjunct, owners.keySet()));
            Set<Integer> read = inputsOf(conjunct, owners);
            if (conjunct instanceof Or && read.size() > 1) {
                for (int input : read) {
                    conjuncts.addAll(Expressions.conjuncts(PredicateLogic.implied(
                            conjunct,
                            part -> inputsOf(part, owners).equals(Set.of(input)) && !Expressions.hasQuery(part))));
                }
            }
        }
    }

    private static Set<Integer> inputsOf(Expression conjunct, Map<Column, Integer> owners) {
        return Expressions.columns(conjunct).stream()
                .map(owners::get)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
