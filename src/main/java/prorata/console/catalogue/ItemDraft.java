package prorata.console.catalogue;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.rule.TermsDraft;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.governance.Roles;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * The item form's fields as text. It keeps those of every kind of splits, so that trying another loses nothing.
 *
 * @param aliases one on each line, as with {@code contains}
 */
record ItemDraft(
        String id,
        String title,
        String group,
        String aliases,
        Kind kind,
        TermsDraft terms,
        String rule,
        List<RoleRow> roles,
        String contains,
        String restateFrom) {
    private static final RoleRow NO_ROLE = new RoleRow("", "");

    enum Kind {
        SHARES,
        RULE,
        CONTAINS
    }

    record RoleRow(String role, String payee) {}

    ItemDraft {
        Limits.count("roles", roles, 0, Roles.MAX_ROLES);
    }

    static ItemDraft of(Item item) {
        List<RoleRow> roles = new ArrayList<>();
        Roles.orNone(item.roles())
                .payees()
                .forEach((role, payee) -> roles.add(new RoleRow(role.value(), payee.value())));
        return new ItemDraft(
                item.id().value(),
                requireNonNullElse(item.title(), ""),
                requireNonNullElse(item.group(), ""),
                lines(item.aliases()),
                item.shares() != null ? Kind.SHARES : (item.rule() != null ? Kind.RULE : Kind.CONTAINS),
                item.shares() == null
                        ? TermsDraft.BLANK
                        : TermsDraft.of(item.splits().terms()),
                Objects.toString(item.rule(), ""),
                roles,
                lines(item.contains()),
                "");
    }

    /** A link may fill in a new item's id, title and group. The button named paid_by overrides the kind that was shown. */
    static ItemDraft of(Form form) {
        return new ItemDraft(
                form.cell("id", 0),
                form.cell("title", 0),
                form.cell("group", 0),
                form.cell("aliases", 0),
                form.wordOr("paid_by", form.wordOr("shown", Kind.SHARES)),
                form.text("shown") == null ? TermsDraft.BLANK : TermsDraft.of(form),
                form.cell("rule", 0),
                IntStream.range(0, form.all("role").size())
                        .mapToObj(i -> new RoleRow(form.cell("role", i), form.cell("role_payee", i)))
                        .filter(row -> !row.equals(NO_ROLE))
                        .toList(),
                form.cell("contains", 0),
                form.cell("restate_from", 0));
    }

    ItemDraft withAnother(String row) {
        return new ItemDraft(
                id, title, group, aliases, kind, terms.withAnother(row), rule, roles, contains, restateFrom);
    }

    /** With an empty one to fill in. */
    public List<RoleRow> roleRows() {
        return Stream.concat(roles.stream(), Stream.of(NO_ROLE)).toList();
    }

    ChangeRequest toRequest() {
        Item item = Item.of(Form.at("Id", () -> new Name(id)), title, group, names("Aliases", aliases), splits());
        return new ChangeRequest(List.of(item), Days.startOfTyped("Correct past sales", restateFrom));
    }

    private Splits splits() {
        return switch (kind) {
            case SHARES -> terms.toSplits();
            case RULE -> Splits.byRule(Form.at("Rule", () -> new Name(rule)), Form.at("Roles", this::toRoles));
            case CONTAINS -> Splits.meanOf(names("Items", contains));
        };
    }

    private Roles toRoles() {
        SortedMap<Name, Name> payees = new TreeMap<>();
        for (RoleRow row : roles) {
            if (payees.put(new Name(row.role()), new Name(row.payee())) != null) {
                throw Refusal.malformed(Refusal.quote(row.role()) + " is repeated; give it once.");
            }
        }
        return new Roles(payees);
    }

    private static List<Name> names(String label, String lines) {
        return Form.at(
                label,
                () -> lines.lines()
                        .filter(line -> !line.isBlank())
                        .map(Name::new)
                        .toList());
    }

    private static String lines(@Nullable List<Name> names) {
        return requireNonNullElse(names, List.<Name>of()).stream()
                .map(Name::value)
                .collect(Collectors.joining("\n"));
    }
}
