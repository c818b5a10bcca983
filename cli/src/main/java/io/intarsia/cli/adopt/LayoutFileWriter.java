package io.intarsia.cli.adopt;

import io.intarsia.sql.type.Json;
import io.intarsia.xa.site.Credentials;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the proposed file, with comments and without passwords. */
public final class LayoutFileWriter {
    private static final int COMMENT_WIDTH = 74;

    private final StringBuilder text = new StringBuilder();

    private LayoutFileWriter() {}

    public static String of(
            String name, List<DatabaseArgument> addresses, Credentials credentials, List<ProposedTable> proposals) {
        LayoutFileWriter file = new LayoutFileWriter();
        file.comment(
                "",
                "Proposed from the databases as they are now. Read it through, then run: intarsia check FILE --data");
        file.line("version: 1");
        file.line("name: " + LayoutFileNames.yaml(name));
        file.comment("", "Tables that are not listed below are found and created at this site.");
        file.line("default-site: " + LayoutFileNames.yaml(addresses.get(0).site()));
        file.comment("", "A value such as ${NAME} comes from the environment.");
        file.line("sites:");
        addresses.forEach(address -> file.site(address, credentials));
        file.line("tables:");
        proposals.forEach(file::table);
        return file.text.toString();
    }

    private void site(DatabaseArgument address, Credentials credentials) {
        line("  " + LayoutFileNames.yaml(address.site()) + ":");
        line("    url: " + Json.quote(address.urlWithoutPasswords()));
        credentials.user().ifPresent(user -> line("    user: " + Json.quote(user)));
        credentials.password().ifPresent(password -> line("    password: \"${" + address.variable("password") + "}\""));
    }

    private void table(ProposedTable proposal) {
        comment("  ", proposal.reason());
        if (proposal.parts().size() == 1) {
            line("  " + part(proposal.parts().get(0)));
            return;
        }
        line("  " + LayoutFileNames.yaml(proposal.table()) + ":");
        line("    fragments:");
        proposal.parts().forEach(part -> line("      " + part(part)));
    }

    private static String part(ProposedTable.Part part) {
        String sites = part.sites().stream().map(LayoutFileNames::yaml).collect(Collectors.joining(", "));
        return LayoutFileNames.yaml(part.name()) + ": {"
                + part.predicate()
                        .map(predicate -> "where: " + Json.quote(predicate) + ", ")
                        .orElse("")
                + "at: " + (part.sites().size() == 1 ? sites : "[" + sites + "]")
                + (part.physicalName().equals(part.name())
                        ? ""
                        : ", table: " + LayoutFileNames.yaml(part.physicalName()))
                + "}";
    }

    private void comment(String indent, String reason) {
        Pattern.compile("\\S.{0," + COMMENT_WIDTH + "}(?=\\s|$)")
                .matcher(reason)
                .results()
                .forEach(piece -> line(indent + "# " + piece.group()));
    }

    private void line(String line) {
        text.append(line).append('\n');
    }
}
