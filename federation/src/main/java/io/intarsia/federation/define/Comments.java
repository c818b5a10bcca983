package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Definitions.DefinedView;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaStatement.ObjectKind;
import java.util.Optional;

/** COMMENT ON. */
final class Comments {
    private final Work work;

    Comments(Work work) {
        this.work = work;
    }

    void set(SchemaStatement.Comment comment) {
        String name = comment.name();
        work.lock(name);
        Optional<DefinedView> view = work.definitions().view(name);
        if (view.isPresent()
                && (comment.kind() == ObjectKind.VIEW || comment.column().isPresent())) {
            new Views(work)
                    .save(new DefinedView(
                            commented(view.get().shape(), comment), view.get().query()));
        } else if (comment.kind() == ObjectKind.TABLE) {
            new Copies(work)
                    .change(
                            commented(work.table(name), comment),
                            copy -> copy.comment(comment.column(), comment.text()));
        } else {
            if (comment.kind() != ObjectKind.TYPE) {
                work.requireKind(name, comment.kind(), false);
            } else if (work.schema().type(name).isEmpty()) {
                throw SqlState.UNDEFINED_OBJECT.error("type \"" + name + "\" does not exist");
            }
            work.notice("the comment on " + comment.kind() + " \"" + name + "\" is not kept");
        }
    }

    private static TableDefinition commented(TableDefinition relation, SchemaStatement.Comment comment) {
        return comment.column()
                .map(column -> relation.with(relation.existingColumn(column).withComment(comment.text())))
                .orElseGet(() -> relation.withComment(comment.text()));
    }
}
