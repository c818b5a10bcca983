package io.intarsia.federation.define;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaDefinitions.DefinedView;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaStatement.ObjectKind;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Optional;

/** COMMENT ON. */
final class CommentCommand {
    private final DdlContext context;

    CommentCommand(DdlContext context) {
        this.context = context;
    }

    void set(SchemaStatement.Comment comment) {
        SchemaTableName name = comment.name();
        context.lock(name);
        Optional<DefinedView> view = context.definitions().view(name);
        if (view.isPresent()
                && (comment.kind() == ObjectKind.VIEW || comment.column().isPresent())) {
            new ViewChanges(context)
                    .save(new DefinedView(
                            commented(view.get().shape(), comment), view.get().query()));
        } else if (comment.kind() == ObjectKind.TABLE) {
            new CopyDdlRunner(context)
                    .change(
                            commented(context.table(name), comment),
                            copy -> copy.comment(comment.column(), comment.text()));
        } else {
            if (comment.kind() != ObjectKind.TYPE) {
                context.requireKind(name, comment.kind(), false);
            } else if (context.schema().type(name.name()).isEmpty()) {
                throw SqlState.UNDEFINED_OBJECT.error("type \"" + name + "\" does not exist");
            }
            context.notice("the comment on " + comment.kind() + " \"" + name + "\" is not kept");
        }
    }

    private static TableDefinition commented(TableDefinition relation, SchemaStatement.Comment comment) {
        return comment.column()
                .map(column -> relation.with(relation.existingColumn(column).withComment(comment.text())))
                .orElseGet(() -> relation.withComment(comment.text()));
    }
}
