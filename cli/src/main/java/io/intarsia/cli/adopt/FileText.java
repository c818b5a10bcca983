package io.intarsia.cli.adopt;

import io.intarsia.sql.type.Json;
import io.intarsia.xa.site.Credentials;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the proposed file, with comments and without passwords. */
public final class FileText {
    private static final int COMMENT_WIDTH = 74;

    private final StringBuilder text = new StringBuilder();

    private FileText() {}

    public static String of(String name, List<Address> addresses, Credentials credentials, List<Proposal> proposals) {
        FileText file = new FileText();
        file.comment(
                "",
                "Proposed from the databases as they are now. Read it through, then run: intarsia check FILE --data");
        file.line("version: 1");
        file.line("name: " + Names.yaml(name));
        file.comment("", "Tables that are not listed below are found and created at this site.");
        file.line("default-site: " + Names.yaml(addresses.get(0).site()));
        file.comment("", "A value such as ${NAME} comes from the environment.");
        file.line("sites:");
        addresses.forEach(address -> file.site(address, credentials));
        file.line("tables:");
        proposals.forEach(file::table);
        return file.text.toString();
    }

    private void site(Address address, Credentials credentials) {
        line("  " + Names.yaml(address.site()) + ":");
        line("    url: " + Json.quote(address.urlWithoutPasswords()));
        credentials.user().ifPresent(user -> line("    user: " + Json.quote(user)));
        credentials.password().ifPresent(password -> line("    password: \"${" + address.variable("password") + "}\""));
    }

    private void table(Proposal proposal) {
        comment("  ", proposal.remark());
        if (proposal.parts().size() == 1) {
            line("  " + part(proposal.parts().get(0)));
            return;
        }
        line("  " + Names.yaml(proposal.table()) + ":");
        line("    fragments:");
        proposal.parts().forEach(part -> line("      " + part(part)));
    }

    private static String part(Proposal.Part part) {
        String sites = part.sites().stream().map(Names::yaml).collect(Collectors.joining(", "));
        return Names.yaml(part.name()) + ": {"
                + part.predicate()
                        .map(predicate -> "where: " + Json.quote(predicate) + ", ")
                        .orElse("")
                + "at: " + (part.sites().size() == 1 ? sites : "[" + sites + "]")
                + (part.physicalName().equals(part.name()) ? "" : ", table: " + Names.yaml(part.physicalName()))
                + "}";
    }

    private void comment(String indent, String remark) {
        Pattern.compile("\\S.{0," + COMMENT_WIDTH + "}(?=\\s|$)")
                .matcher(remark)
                .results()
                .forEach(piece -> line(indent + "# " + piece.group()));
    }

    private void line(String line) {
        text.append(line).append('\n');
    }
}
