package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlState;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.Query;
import java.util.List;
import java.util.function.Function;

/** Reads a view's definition, which is bound wherever the view is named. */
final class ViewBinder {
    private ViewBinder() {}

    /** Binds the view's query in some way, and refuses it if that leads back to the view. */
    static <T> T open(View view, BindContext analysis, Function<Query, T> binding) {
        if (!analysis.openViews().add(view.name())) {
            throw SqlState.INVALID_OBJECT_DEFINITION.error("view \"" + view.name() + "\" is defined by way of itself");
        }
        T result = binding.apply(analysis.definition(view));
        analysis.openViews().remove(view.name());
        return result;
    }

    /** A view keeps the columns that it was created with, also when its star has since come to mean more. */
    static RangeVariable range(FromItem.Named item, View view, List<NamedValue> selected) {
        List<NamedValue> fields =
                NamedValue.renamed(selected, view.columns(), view.name().name());
        List<NamedValue> kept = view.columns().isEmpty()
                ? fields
                : fields.subList(0, view.columns().size());
        return RangeVariable.inSchema(item.name().name(), kept, null).aliased(item.alias());
    }
}
