package prorata.ledger.clawback;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Share;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.platform.json.Json;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Reads each {@link Basis}, and keeps those that restatements change in the table restated. */
@Service
public class Bases {
    private static final String SELECT = """
            SELECT e.id, e.kind, e.asset, e.reference, e.occurred_at, d.payer,
                COALESCE((SELECT f.occurred_at FROM entries f WHERE f.id = d.follows), e.occurred_at) AS split_as_of,
                COALESCE(d.amount, c.amount) AS amount, COALESCE(d.quantity, c.quantity) AS quantity, COALESCE(d.item, c.item) AS item,
                COALESCE(d.rule_id, c.rule_id) AS rule_id, COALESCE(d.roles, c.roles) AS roles, COALESCE(d.tier_total, c.tier_total) AS tier_total,
                s.rule_id AS new_rule_id, s.roles AS new_roles, s.tier_total AS new_tier_total, s.parts,
                (SELECT u.kind FROM reversals r JOIN entries u ON u.id = r.id WHERE r.original = e.id) AS taken_back_by
            FROM entries e LEFT JOIN distributions d ON d.id = e.id LEFT JOIN clawbacks c ON c.id = e.id LEFT JOIN restated s ON s.id = e.id
            WHERE e.id IN (?)""";

    /** These are stored, so whatever a release adds must be nullable. */
    private record Kept(
            Name payee,
            long units,
            Part.Kind kind,
            @Nullable Name role) {}

    /** @param now the same, unless it has been restated */
    public record Found(Basis asPosted, Basis now) {}

    private final Assets assets;
    private final Rules rules;
    private final RuleTotals totals;
    private final Earnings earnings;

    Bases(Assets assets, Rules rules, RuleTotals totals, Earnings earnings) {
        this.assets = assets;
        this.rules = rules;
        this.totals = totals;
        this.earnings = earnings;
    }

    public Found of(View view, Id entry) {
        return view.listIn(SELECT, row -> read(view, row), List.of(entry)).get(0);
    }

    /** Of up to a page of entries, as they now are. */
    public Map<Id, Basis> of(View view, Collection<Id> entries) {
        return view.listIn(SELECT, row -> read(view, row).now(), entries).stream()
                .collect(Collectors.toMap(Basis::id, basis -> basis));
    }

    void save(Transaction tx, Basis basis) {
        tx.defer(
                """
                INSERT INTO restated (id, rule_id, roles, tier_total, parts) VALUES (?, ?, ?, ?, ?) ON CONFLICT (id)
                DO UPDATE SET rule_id = excluded.rule_id, roles = excluded.roles, tier_total = excluded.tier_total, parts = excluded.parts""",
                basis.id(),
                basis.version().id(),
                Roles.orNone(basis.roles()).toColumn(),
                basis.tierTotal(),
                Json.text(requireNonNull(basis.restatedParts()).stream()
                        .map(part -> new Kept(part.payee(), part.units(), part.kind(), part.role()))
                        .toList()));
    }

    private Found read(View view, Row row) {
        boolean isSale = row.word("kind", EntryKind.class) == EntryKind.DISTRIBUTION;
        RuleVersion version = rules.version(view, row.id("rule_id"));
        String roles = row.textOrNull("roles");
        Basis posted = tiered(
                view,
                new Basis(
                        row.id("id"),
                        isSale ? Splitter.Flow.SALES : Splitter.Flow.REFUNDS,
                        assets.get(view, row.text("asset")),
                        row.number("amount"),
                        row.decimalOrNull("quantity"),
                        row.nameOrNull("item"),
                        row.nameOrNull("payer"),
                        row.textOrNull("reference"),
                        row.time("occurred_at"),
                        row.time("split_as_of"),
                        row.textOrNull("taken_back_by") == null ? null : row.word("taken_back_by", EntryKind.class),
                        version,
                        isSale || roles != null || version.roles().isEmpty()
                                ? Roles.ofColumn(roles)
                                : rolesFromParts(view, row.id("id"), version),
                        row.decimalOrNull("tier_total"),
                        null));
        String parts = row.textOrNull("parts");
        if (parts == null) {
            return new Found(posted, posted);
        }
        return new Found(
                posted,
                tiered(
                        view,
                        posted.under(
                                rules.version(view, row.id("new_rule_id")),
                                Roles.ofColumn(row.textOrNull("new_roles")),
                                row.decimalOrNull("new_tier_total"),
                                Stream.of(Json.stored(parts, Kept[].class))
                                        .map(kept -> new Part(kept.payee(), kept.units(), kept.kind(), kept.role()))
                                        .toList())));
    }

    private Basis tiered(View view, Basis basis) {
        return basis.under(
                totals.at(view, basis.version(), basis.tierTotal(), basis.asset(), basis.count()),
                basis.roles(),
                basis.tierTotal(),
                basis.restatedParts());
    }

    /** A refund has one part for each payee, in the order of the shares. So its roles show unless a payee had two. */
    private @Nullable Roles rolesFromParts(View view, Id refund, RuleVersion version) {
        List<Name> takenFrom = earnings.partsOf(view, refund).stream()
                .map(stored -> stored.part().payee())
                .toList();
        List<Share> shares = version.shares();
        if (takenFrom.equals(shares.stream()
                .map(share -> share.role() == null ? share.payee() : share.fallback())
                .distinct()
                .toList())) {
            return Roles.NONE;
        }
        if (takenFrom.size() != shares.size()) {
            return null;
        }
        SortedMap<Name, Name> roles = new TreeMap<>();
        for (int i = 0; i < shares.size(); i++) {
            Name role = shares.get(i).role();
            if (role != null && !takenFrom.get(i).equals(shares.get(i).fallback())) {
                roles.put(role, takenFrom.get(i));
            }
        }
        return new Roles(roles);
    }
}
