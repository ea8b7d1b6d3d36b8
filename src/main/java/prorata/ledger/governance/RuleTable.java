package prorata.ledger.governance;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.RowCache;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class RuleTable {
    /** A version's place in time: since when it has been in force, or when it is due to be. */
    record Slot(
            Id id,
            int version,
            Rule.State state,
            Instant from,
            @Nullable Instant restateFrom) {
        boolean covers(Instant time) {
            return !from.isAfter(time) || restates(time);
        }

        boolean restates(Instant time) {
            return restateFrom != null && !restateFrom.isAfter(time);
        }
    }

    /** The terms, only where they may restate: most need not be parsed. */
    private static final String IF_RESTATING = "CASE WHEN terms LIKE '%restate_from%' THEN terms END AS terms";

    private static final RowCache<Name, List<Slot>> SCHEDULES = RowCache.readOnly((view, name) -> view.list(
            "SELECT id, version, state, activates_at, " + IF_RESTATING
                    + " FROM rules WHERE name = ? AND activates_at IS NOT NULL ORDER BY activates_at, version",
            row -> new Slot(
                    row.id("id"),
                    row.integer("version"),
                    row.word("state", Rule.State.class),
                    row.time("activates_at"),
                    restateFrom(row)),
            name));
    private static final RowCache<Id, RuleVersion> VERSIONS = RowCache.readOnly((view, id) -> view.one(
                    "SELECT name, version, terms FROM rules WHERE id = ?",
                    row -> RuleVersion.of(
                            id, row.name("name"), row.integer("version"), Json.stored(row.text("terms"), Terms.class)),
                    id)
            .orElseThrow(() -> Refusal.notFound("rule", id)));

    private RuleTable() {}

    /** The approved, active and superseded versions, earliest first. */
    static List<Slot> schedule(View view, Name name) {
        return SCHEDULES.get(view, name);
    }

    static Optional<Slot> active(View view, Name name) {
        return schedule(view, name).stream()
                .filter(slot -> slot.state() == Rule.State.ACTIVE)
                .findFirst();
    }

    static RuleVersion version(View view, Id id) {
        return VERSIONS.get(view, id);
    }

    static Rule get(View view, Id id) {
        return view.one("SELECT * FROM rules WHERE id = ?", row -> read(view, row), id)
                .orElseThrow(() -> Refusal.notFound("rule", id));
    }

    static Page<Rule> page(View view, @Nullable Name name, Rule.@Nullable State state, Paging paging) {
        return new Select("SELECT * FROM rules")
                .where("name = ?", name)
                .where("state = ?", state)
                .where("state <> ?", name == null && state == null ? Rule.State.CATALOGUE : null)
                .pageById(view, paging, row -> read(view, row));
    }

    static List<Rule> open(View view, Name name) {
        return view.list(
                "SELECT * FROM rules WHERE name = ? AND state IN ('proposed', 'approved') ORDER BY version",
                row -> read(view, row),
                name);
    }

    static Rule insert(Transaction tx, RuleRequest request, Terms terms, Name proposer) {
        Id id = tx.nextId("rules");
        tx.update(
                """
                INSERT INTO rules (id, name, version, base_version, state, terms, effective_at, proposed_by, proposed_at)
                VALUES (?, ?, (SELECT COALESCE(MAX(version), 0) + 1 FROM rules WHERE name = ?), ?, 'proposed', ?, ?, ?, ?)""",
                id,
                request.name(),
                request.name(),
                active(tx, request.name()).map(Slot::version).orElse(null),
                Json.text(terms),
                request.effectiveAt(),
                proposer,
                tx.now());
        return get(tx, id);
    }

    static Hash termsHash(View view, Id id) {
        return view.one(
                        "SELECT name, version, terms FROM rules WHERE id = ?",
                        row -> Terms.hash(row.text("name"), row.number("version"), row.text("terms")),
                        id)
                .orElseThrow();
    }

    static void addApproval(Transaction tx, Rule rule, Name principal) {
        tx.defer(
                "INSERT INTO rule_approvals (rule_id, principal, approved_at) VALUES (?, ?, ?)",
                rule.id(),
                principal,
                tx.now());
    }

    static void setState(Transaction tx, Rule rule, Rule.State state, @Nullable Instant activatesAt) {
        tx.update("UPDATE rules SET state = ?, activates_at = ? WHERE id = ?", state, activatesAt, rule.id());
        SCHEDULES.forget(tx, rule.name());
    }

    static void supersede(Transaction tx, Rule rule, Instant at) {
        tx.update("UPDATE rules SET superseded_at = ? WHERE id = ?", at, rule.id());
        setState(tx, rule, Rule.State.SUPERSEDED, rule.activatesAt());
    }

    static void setDecision(Transaction tx, Rule rule, Name principal, String reason) {
        tx.update("UPDATE rules SET decided_by = ?, reason = ? WHERE id = ?", principal, reason, rule.id());
    }

    static List<Instant> startTimes(View view) {
        return view
                .list(
                        "SELECT activates_at, " + IF_RESTATING + " FROM rules WHERE activates_at IS NOT NULL",
                        row -> Stream.concat(Stream.of(row.time("activates_at")), Stream.ofNullable(restateFrom(row))))
                .stream()
                .flatMap(times -> times)
                .toList();
    }

    private static @Nullable Instant restateFrom(Row row) {
        String terms = row.textOrNull("terms");
        return terms == null ? null : Json.stored(terms, Terms.class).restateFrom();
    }

    private static Rule read(View view, Row row) {
        Id id = row.id("id");
        Long base = row.numberOrNull("base_version");
        List<Rule.Approval> approvals = view.list(
                "SELECT * FROM rule_approvals WHERE rule_id = ? ORDER BY approved_at, principal",
                approval -> new Rule.Approval(approval.name("principal"), approval.time("approved_at")),
                id);
        return new Rule(
                id,
                row.name("name"),
                row.integer("version"),
                row.word("state", Rule.State.class),
                Json.stored(row.text("terms"), Terms.class),
                base == null ? null : base.intValue(),
                row.timeOrNull("effective_at"),
                row.name("proposed_by"),
                row.time("proposed_at"),
                approvals,
                row.timeOrNull("activates_at"),
                row.timeOrNull("superseded_at"),
                row.nameOrNull("decided_by"),
                row.textOrNull("reason"));
    }
}
